package jbuild.watcher;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Set;
import jbuild.jvm.Clock;
import jbuild.session.ChangeClassifier;

/**
 * Collects changes until events have stopped for a quiet period, so that one save or one checkout
 * causes one round. The length of the period depends on what has changed.
 */
final class DebouncedChanges {
  private static final long MILLI = 1_000_000;

  /** The quiet period after an ordinary save. */
  private static final long AFTER_ONE_SAVE = MILLI;

  /** The quiet period while many files change, as in a checkout. */
  private static final long IN_A_BURST = 25 * MILLI;

  /** The quiet period when a save may have only begun, by emptying or removing the file. */
  private static final long AFTER_HALF_A_SAVE = 100 * MILLI;

  /** The longest that the first change waits, however many events follow it. */
  private static final long LONGEST_DELAY = 500 * MILLI;

  private static final int NAMES_IN_A_BURST = 4;

  private final Clock clock;
  private final Set<String> names = new LinkedHashSet<>();
  private final Set<String> unfinished = new HashSet<>();
  private boolean everything;
  private long firstEvent;
  private long lastEvent;

  DebouncedChanges(Clock clock) {
    this.clock = clock;
  }

  /** Adds a changed name, unless the event only reflects what a job wrote. */
  void add(String name, ChangeClassifier.Change change) {
    if (change != ChangeClassifier.Change.ECHO) {
      noteEvent();
      names.add(name);
    }
    if (change == ChangeClassifier.Change.PERHAPS_UNFINISHED) {
      unfinished.add(name);
    } else {
      unfinished.remove(name);
    }
  }

  /** Notes that any file may have changed, as when events were lost. */
  void addEverything() {
    noteEvent();
    everything = true;
  }

  private void noteEvent() {
    lastEvent = clock.nanoTime();
    firstEvent = isEmpty() ? lastEvent : firstEvent;
  }

  boolean isEmpty() {
    return names.isEmpty() && !everything;
  }

  Set<String> names() {
    return names;
  }

  boolean hasEverything() {
    return everything;
  }

  /**
   * How much longer to wait for more changes; zero or less once they are due. There must be at
   * least one.
   */
  long nanosUntilDue() {
    long quiet = AFTER_ONE_SAVE;
    if (!unfinished.isEmpty()) {
      quiet = AFTER_HALF_A_SAVE;
    } else if (everything || names.size() >= NAMES_IN_A_BURST) {
      quiet = IN_A_BURST;
    }
    long now = clock.nanoTime();
    return Math.min(quiet - (now - lastEvent), LONGEST_DELAY - (now - firstEvent));
  }
}
