package jbuild.event;

import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Something that happened in a build. */
public sealed interface Event {
  /**
   * A job, as users know it.
   *
   * @param target its first output, or a task's name
   * @param description what a Ninja file says of it, or nothing
   */
  record JobName(String rule, String target, String description) {
    // Written out: the generated methods are slow in a cold JVM.
    @Override
    public boolean equals(Object other) {
      return other instanceof JobName name
          && rule.equals(name.rule)
          && target.equals(name.target)
          && description.equals(name.description);
    }

    @Override
    public int hashCode() {
      return rule.hashCode() * 31 + target.hashCode();
    }
  }

  /** How a job ended. */
  enum Status {
    RAN,
    /** Its outputs came from a cache. */
    RESTORED,
    FAILED,
    CANCELLED;

    /** Whether its outputs are current. */
    public boolean succeeded() {
      return this == RAN || this == RESTORED;
    }
  }

  /** What has become of a service's process. */
  enum Health {
    STARTING,
    UP,
    STOPPED,
    ENDED,
    DIED
  }

  /**
   * A job has to run, and waits for a slot. It may never get one.
   *
   * @param millis how long it took last time, or -1
   * @param millisAfter how long the jobs that wait for it, one after another, took last time
   */
  record JobQueued(JobName job, long millis, long millisAfter) implements Event {}

  /**
   * A job has begun.
   *
   * @param ownsTerminal it uses jbuild's own streams: nothing else may be printed until it ends
   * @param ending gives the end of its output so far, to any thread
   */
  record JobStarted(JobName job, String reason, boolean ownsTerminal, Supplier<String> ending)
      implements Event {}

  /**
   * A job is about to write its outputs bit by bit. It waits until this has been dealt with.
   *
   * @param outputs a folder's name ends in a slash
   * @param whole the files that its last run left, if that succeeded
   * @param inPlace whether it may write into those, as opposed to removing them first
   */
  record Writing(JobName job, List<String> outputs, List<String> whole, boolean inPlace)
      implements Event {}

  /**
   * A job has ended.
   *
   * @param remote whether its outputs came from a cluster
   * @param commands those that it started
   * @param output what it wrote, unless it owned the terminal
   * @param error why it failed, or nothing
   * @param kept how much of its output may be held on to
   */
  record JobFinished(
      JobName job,
      boolean task,
      Status status,
      boolean remote,
      long millis,
      List<String> commands,
      String output,
      String error,
      int kept)
      implements Event {
    private static final String CUT = "\n[the rest was not kept]\n";

    /** The same, with only as much of the output as may be held on to. */
    public JobFinished forLater() {
      String shorter =
          output.length() <= kept
              ? output
              : output.substring(0, Math.max(0, kept - CUT.length())) + CUT;
      return new JobFinished(
          job, task, status, remote, millis, commands, shorter, error, shorter.length());
    }
  }

  /** A service has printed a line. */
  record ServiceOutput(String service, String line) implements Event {}

  /** A service's process has come or gone. */
  record ServiceChanged(String service, Health health) implements Event {}

  /** What the targets' jobs printed when they last succeeded, be that now or long ago. */
  record Printed(Map<JobName, String> outputs) implements Event {}

  /** A watcher has seen a change that matters to the build. */
  record Changed(String name) implements Event {}

  /** A watcher has done all that there was to do, which may have been nothing. */
  record Watching(int files) implements Event {}

  /** A folder is being served. */
  record Serving(String url) implements Event {}

  /** A dry run has found a job that would run. */
  record WouldRun(JobName job, String reason, List<String> commands) implements Event {}

  /** An output was removed or, in a dry run, would be. */
  record Removed(String name, boolean dryRun) implements Event {}

  /** Something that only a user who asked for details is told. */
  record Detail(String text) implements Event {}

  /** Something that the user should know, and that fails nothing. */
  record Warning(String text) implements Event {}

  /** A reason for the round's failure, other than a job that ran and failed. */
  record Trouble(String text) implements Event {}

  /** A reminder of a job that failed in an earlier round. */
  record StillFailed(String text) implements Event {}

  /**
   * A round has ended.
   *
   * @param remote how many of those that ran did so on a cluster
   * @param failed counts the jobs that failed in earlier rounds and are still failed, too
   * @param failures how those of them that got to run ended
   */
  record RoundFinished(
      boolean ok,
      int ran,
      int restored,
      int remote,
      int failed,
      long millis,
      List<JobFinished> failures)
      implements Event {
    /** A round in which no job had a part. */
    public static RoundFinished idle(boolean ok, long millis) {
      return new RoundFinished(ok, 0, 0, 0, 0, millis, List.of());
    }
  }
}
