package jbuild.history;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/** Limits the memory that jobs' output takes up after it was shown. For any thread. */
final class TranscriptBudget {
  /** The characters that all jobs together may keep. */
  private static final int ALL = 1 << 24;

  /** The characters that a job may still keep when the budget is used up. */
  private static final int LEAST = 256;

  private final Map<String, Integer> held = new HashMap<>();
  private long total;

  /** Takes back what a job had, and returns how many characters it may keep now. */
  synchronized int grant(String job, int wanted) {
    total -= Objects.requireNonNullElse(held.remove(job), 0);
    int granted = total + wanted <= ALL ? wanted : Math.min(wanted, LEAST);
    if (granted > 0) {
      held.put(job, granted);
      total += granted;
    }
    return granted;
  }
}
