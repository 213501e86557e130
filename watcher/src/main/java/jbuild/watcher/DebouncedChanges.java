package jbuild.watcher;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Set;
import jbuild.jvm.Clock;
import jbuild.session.ChangeClassifier;

/** The changes for one round, and how long to wait for more of them. */
final class DebouncedChanges {
  private static final long MILLI = 1_000_000;

  /** After a single save. */
  private static final long BRIEF = MILLI;

  /** While many files change, as in a checkout. */
  private static final long BURST = 25 * MILLI;

  /** For the rest of a save that began by emptying or removing the file. */
  private static final long HALF_SAVED = 100 * MILLI;

  /** However many events keep coming. */
  private static final long LONGEST = 500 * MILLI;

  private static final int NAMES_IN_A_BURST = 4;

  private final Clock clock;
  private final Set<String> names = new LinkedHashSet<>();
  private final Set<String> unfinished = new HashSet<>();
  private boolean everything;
  private long first;
  private long last;

  DebouncedChanges(Clock clock) {
    this.clock = clock;
  }

  void add(String name, ChangeClassifier.Change change) {
    if (change != ChangeClassifier.Change.ECHO) {
      touch();
      names.add(name);
    }
    if (change == ChangeClassifier.Change.PERHAPS_UNFINISHED) {
      unfinished.add(name);
    } else {
      unfinished.remove(name);
    }
  }

  void addEverything() {
    touch();
    everything = true;
  }

  private void touch() {
    last = clock.nanoTime();
    first = isEmpty() ? last : first;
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

  /** How much longer it should stay open, in nanoseconds. It must not be empty. */
  long patience() {
    long quiet = BRIEF;
    if (!unfinished.isEmpty()) {
      quiet = HALF_SAVED;
    } else if (everything || names.size() >= NAMES_IN_A_BURST) {
      quiet = BURST;
    }
    long now = clock.nanoTime();
    return Math.min(quiet - (now - last), LONGEST - (now - first));
  }
}
