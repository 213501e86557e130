package jbuild.event;

import java.util.List;

/** Short ways to make the events of a build. A job's rule is "pages". */
public final class Events {
  private Events() {}

  public static Event.JobName job(String target) {
    return new Event.JobName("pages", target, "");
  }

  /** The job is queued, and took so long last time; -1 if it has never run. */
  public static Event queued(String target, long millis) {
    return new Event.JobQueued(job(target), millis, 0);
  }

  public static Event started(String target) {
    return new Event.JobStarted(job(target), "a.md changed", List.of(), false, () -> "");
  }

  public static Event.JobFinished ran(String target, long millis, String output) {
    return new Event.JobFinished(
        job(target), false, Event.Status.RAN, false, millis, List.of("make"), output, "", 1000);
  }

  public static Event.JobFinished failed(String target, String output) {
    return new Event.JobFinished(
        job(target),
        false,
        Event.Status.FAILED,
        false,
        5,
        List.of("prepare", "make"),
        output,
        "the command ended with exit code 1",
        1000);
  }

  /** The end of a round of 20 ms. */
  public static Event round(int ran, Event.JobFinished... failures) {
    return new Event.RoundFinished(
        failures.length == 0, ran, 0, 0, failures.length, 20, List.of(failures));
  }
}
