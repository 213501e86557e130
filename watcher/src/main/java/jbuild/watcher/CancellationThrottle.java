package jbuild.watcher;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import jbuild.jvm.Clock;

/**
 * Keeps someone who goes on typing from cancelling the same work for ever. A name that has twice
 * interrupted the work that it caused is held back until that work has ended, and has been in view
 * for a moment.
 */
final class CancellationThrottle {
  private static final int MOST_INTERRUPTIONS = 2;
  private static final long IDLE_NANOS = TimeUnit.MILLISECONDS.toNanos(300);

  /** What is running now. Moments are on the scale of {@link Clock#nanoTime}. */
  interface RunningJobs {
    /** Whether a job is running that started after the moment. */
    boolean anyStartedAfter(long nanos);

    /** Whether a job that started after the moment is out of date, but has not ended yet. */
    boolean anyOutdatedStartedAfter(long nanos);
  }

  private static final class History {
    long firstAdmitted;
    long lastAdmitted;
    int interruptions;
    long lastBusy;

    void begin(long now) {
      firstAdmitted = now;
      lastAdmitted = now;
      interruptions = 0;
    }

    /** An interrupted job may take longer to end than the next save takes to come. */
    boolean hasWork(RunningJobs jobs) {
      return jobs.anyStartedAfter(lastAdmitted) || jobs.anyOutdatedStartedAfter(firstAdmitted);
    }
  }

  private final RunningJobs jobs;
  private final Clock clock;
  private final Map<String, History> histories = new HashMap<>();
  private final Set<String> held = new LinkedHashSet<>();

  CancellationThrottle(RunningJobs jobs, Clock clock) {
    this.jobs = jobs;
    this.clock = clock;
  }

  /** Whether a change of the name may take effect now. If not, {@link #release} will give it. */
  boolean admit(String name) {
    long now = clock.nanoTime();
    History history = histories.get(name);
    if (history != null && (held.contains(name) || history.hasWork(jobs))) {
      if (++history.interruptions > MOST_INTERRUPTIONS) {
        history.lastBusy = held.add(name) ? now : history.lastBusy;
        return false;
      }
    } else {
      history = new History();
      history.begin(now);
      histories.put(name, history);
    }
    history.lastAdmitted = now;
    return true;
  }

  /** The names that have been held long enough. */
  List<String> release() {
    long now = clock.nanoTime();
    List<String> due = new ArrayList<>();
    for (String name : held) {
      History history = requireNonNull(histories.get(name));
      if (history.hasWork(jobs)) {
        history.lastBusy = now;
      } else if (now - history.lastBusy >= IDLE_NANOS) {
        history.begin(now);
        due.add(name);
      }
    }
    due.forEach(held::remove);
    return due;
  }

  boolean holdsAny() {
    return !held.isEmpty();
  }

  /** Forgets the names whose work is over, since a round has ended. */
  void roundEnded() {
    histories.keySet().retainAll(held);
  }
}
