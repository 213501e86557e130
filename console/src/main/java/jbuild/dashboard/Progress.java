package jbuild.dashboard;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import jbuild.event.Event;
import jbuild.event.Listener;
import jbuild.jvm.Clock;
import org.jspecify.annotations.Nullable;

/**
 * Counts a round's jobs, and estimates the time left from how long they took before. Each event
 * costs the same, however many jobs there are.
 */
final class Progress implements Listener {
  /** A running job, and how long it has run so far. */
  record Running(Event.JobStarted start, long millis) {}

  private record Started(Event.JobStarted event, long nanos) {}

  /**
   * For one rule: how many waiting jobs have no recorded time, and the times of its finished jobs,
   * whose mean is assumed for them.
   */
  private static final class RuleTimes {
    int unknown;
    int finished;
    long millis;
  }

  private final int slots;
  private final Clock clock;
  private final Map<Event.JobName, Event.JobQueued> waiting = new HashMap<>();
  private final Map<Event.JobName, Started> running = new LinkedHashMap<>();
  private final Map<Event.JobName, Event.JobQueued> estimates = new HashMap<>();
  private final Map<String, RuleTimes> timesByRule = new HashMap<>();
  private long waitingMillis;
  private int finished;

  Progress(int slots, Clock clock) {
    this.clock = clock;
    this.slots = slots;
  }

  @Override
  public void on(Event event) {
    if (event instanceof Event.JobQueued queued) {
      count(waiting.put(queued.job(), queued), -1);
      count(queued, 1);
    } else if (event instanceof Event.JobStarted started) {
      Event.JobQueued queued = waiting.remove(started.job());
      count(queued, -1);
      estimates.compute(started.job(), (job, old) -> queued);
      running.put(started.job(), new Started(started, clock.nanoTime()));
    } else if (event instanceof Event.JobFinished job) {
      running.remove(job.job());
      estimates.remove(job.job());
      if (job.status() != Event.Status.CANCELLED) {
        finished++;
        timesOf(job.job()).finished++;
        timesOf(job.job()).millis += job.millis();
      }
    } else if (event instanceof Event.RoundFinished || event instanceof Event.Watching) {
      waiting.clear();
      timesByRule.clear();
      waitingMillis = 0;
      finished = 0;
    }
  }

  private RuleTimes timesOf(Event.JobName job) {
    return timesByRule.computeIfAbsent(job.rule(), rule -> new RuleTimes());
  }

  private void count(Event.@Nullable JobQueued job, int sign) {
    if (job != null && job.millis() < 0) {
      timesOf(job.job()).unknown += sign;
    } else if (job != null) {
      waitingMillis += sign * job.millis();
    }
  }

  int finished() {
    return finished;
  }

  int total() {
    return finished + running.size() + waiting.size();
  }

  List<Running> running(int most) {
    return running.values().stream()
        .limit(most)
        .map(job -> new Running(job.event, millisRun(job)))
        .toList();
  }

  private long millisRun(Started job) {
    return (clock.nanoTime() - job.nanos) / 1_000_000;
  }

  int runningCount() {
    return running.size();
  }

  /**
   * Estimates the time left, or returns -1 if some job has no time to go by. The estimate is the
   * larger of two: the longest chain that starts at a running job, and the remaining work divided
   * among the slots plus the shortest chain that waits for a running job.
   */
  long millisLeft() {
    long work = waitingMillis;
    for (RuleTimes timesOf : timesByRule.values()) {
      if (timesOf.unknown > 0 && timesOf.finished == 0) {
        return -1;
      }
      work += timesOf.unknown * timesOf.millis / Math.max(1, timesOf.finished);
    }
    long longest = 0;
    long tail = running.isEmpty() ? 0 : Long.MAX_VALUE;
    for (Map.Entry<Event.JobName, Started> job : running.entrySet()) {
      Event.JobQueued estimate = estimates.get(job.getKey());
      RuleTimes timesOf = timesOf(job.getKey());
      if (estimate == null || (estimate.millis() < 0 && timesOf.finished == 0)) {
        return -1;
      }
      long usual = estimate.millis() < 0 ? timesOf.millis / timesOf.finished : estimate.millis();
      long left = Math.max(0, usual - millisRun(job.getValue()));
      work += left;
      longest = Math.max(longest, left + estimate.millisAfter());
      tail = Math.min(tail, estimate.millisAfter());
    }
    return Math.max(longest, work / slots + tail);
  }
}
