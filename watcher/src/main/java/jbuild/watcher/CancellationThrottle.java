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
 * Keeps frequent saves of a file from cancelling the same jobs for ever, so that results still
 * appear while someone types. Changes of one name may interrupt the jobs that they caused twice. A
 * further change is held back until those jobs have ended and 300 ms have passed, in which the
 * result can be seen.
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

  /** When changes of one name were let through, and how often they have interrupted jobs. */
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

    /**
     * Whether jobs that the name may have caused are still running. That includes a cancelled job,
     * which may take longer to end than the next save takes to come.
     */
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

  /**
   * Whether a change of the name may take effect now. If not, {@link #release} returns it later.
   */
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

  /** Returns the held names whose changes may now take effect, and stops holding them. */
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

  /** Forgets the interruptions of all names that are not held, since their jobs are over. */
  void roundEnded() {
    histories.keySet().retainAll(held);
  }
}
