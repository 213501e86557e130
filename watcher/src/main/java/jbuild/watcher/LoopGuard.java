package jbuild.watcher;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import jbuild.errors.Truncation;
import jbuild.event.Event;
import jbuild.event.Listener;
import jbuild.files.Stamp;
import jbuild.jvm.Clock;

/**
 * Stops a watch from running for ever when jobs keep changing one another's sources.
 *
 * <p>The system does not say who wrote a file. But jobs write only while they run, whereas a person
 * also saves while none does. So a file that has changed during jobs 50 times in a row is held
 * back, and the build pauses to see whether it still changes. If it does not, after three pauses,
 * the guard reports the loop and holds the file until the user's next edit.
 */
final class LoopGuard implements Listener {
  /** How often in a row a file may change while jobs run, before it is held back. */
  private static final int MOST_CHANGES = 50;

  /**
   * The pauses last one, two and four seconds. After each, the held changes are let through once.
   */
  private static final int MOST_PAUSES = 3;

  /**
   * How often in a row a name has changed during jobs, and how many jobs had started by the last
   * time.
   */
  private record Streak(int changes, long jobsStarted) {}

  private final Function<String, Stamp> stamps;
  private final Clock clock;
  private final Listener listener;
  private final Map<String, Streak> streaks = new HashMap<>();
  private final Set<String> held = new LinkedHashSet<>();
  private int pauses;

  /** How many jobs had started when it reported the loop, or -1 if it has not. */
  private long stoppedAt = -1;

  // Jobs' threads write these.
  private final AtomicLong jobsStarted = new AtomicLong();
  private final AtomicInteger running = new AtomicInteger();
  private volatile long lastJobEnd;

  LoopGuard(Function<String, Stamp> stamps, Clock clock, Listener listener) {
    this.stamps = stamps;
    this.clock = clock;
    this.listener = listener;
  }

  @Override
  public void on(Event event) {
    if (event instanceof Event.JobStarted) {
      running.incrementAndGet();
      jobsStarted.incrementAndGet();
    } else if (event instanceof Event.JobFinished) {
      lastJobEnd = clock.epochNanos();
      running.decrementAndGet();
    }
  }

  /**
   * Whether a change of a name that the build uses may take effect now. If not, {@link #release}
   * returns it later.
   */
  boolean admit(String name) {
    if (!changedInARun(name) || (hasStopped() && jobsStarted.get() > stoppedAt)) {
      streaks.clear();
      pauses = 0;
      stoppedAt = -1;
      return true;
    }
    Streak old = streaks.getOrDefault(name, new Streak(0, -1));
    Streak now =
        new Streak(old.changes + (old.jobsStarted == jobsStarted.get() ? 0 : 1), jobsStarted.get());
    streaks.put(name, now);
    if (now.changes > MOST_CHANGES) {
      held.add(name);
    }
    return now.changes <= MOST_CHANGES;
  }

  private boolean changedInARun(String name) {
    Stamp stamp = stamps.apply(name);
    return running.get() > 0 || (stamp.present() && stamp.changed() <= lastJobEnd);
  }

  /**
   * Returns the held names, and stops holding them, once a pause is over or the user has edited a
   * file.
   */
  List<String> release() {
    if (held.isEmpty()) {
      return List.of();
    }
    if (held.stream().anyMatch(streaks::containsKey)) {
      if (hasStopped() || running.get() > 0) {
        return List.of();
      } else if (pauses == MOST_PAUSES) {
        stop();
        return List.of();
      } else if (Math.abs(clock.epochNanos() - lastJobEnd)
          < TimeUnit.SECONDS.toNanos(1L << pauses)) {
        return List.of();
      }
      pauses++;
    }
    List<String> due = List.copyOf(held);
    held.clear();
    return due;
  }

  private void stop() {
    stoppedAt = jobsStarted.get();
    List<String> looping =
        streaks.entrySet().stream()
            .filter(entry -> entry.getValue().changes >= MOST_CHANGES)
            .map(Map.Entry::getKey)
            .sorted()
            .toList();
    listener.on(
        new Event.BuildError(
            "jobs feed one another without end: each time that they run, they change "
                + String.join(", ", Truncation.abridged(looping))
                + ". The build is not current, and waits for your next edit."));
  }

  /** Whether it holds a change that it will release without a further edit. */
  boolean holdsAny() {
    return !held.isEmpty() && !hasStopped();
  }

  /** Whether it has reported a loop, and holds changes until the next edit. */
  boolean hasStopped() {
    return stoppedAt >= 0;
  }
}
