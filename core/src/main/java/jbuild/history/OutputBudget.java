package jbuild.history;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/** Shares out the memory in which jobs' output is kept after it was shown. For any thread. */
final class OutputBudget {
  /** In characters, for all jobs together. */
  private static final int ALL = 1 << 24;

  /** What a job still gets when that is used up. */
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
