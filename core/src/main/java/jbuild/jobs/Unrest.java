package jbuild.jobs;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import jbuild.graph.Failure;
import jbuild.graph.Key;
import org.jspecify.annotations.Nullable;

/** The jobs whose inputs changed while they ran. For any thread. */
public final class Unrest {
  /** After so many such runs in a row, the job is taken to be the cause. */
  private static final int MOST_RUNS = 10;

  private record Streak(String input, int runs) {}

  private final Map<Key, Streak> streaks = new HashMap<>();
  private final Map<Key, String> fresh = new LinkedHashMap<>();

  synchronized void note(Key key, @Nullable String changedInput) {
    if (changedInput == null) {
      streaks.remove(key);
    } else {
      streaks.merge(key, new Streak(changedInput, 1), (a, b) -> new Streak(b.input, a.runs + 1));
      fresh.put(key, changedInput);
    }
  }

  /** Fails a job that keeps changing its own input, until someone else changes that. */
  synchronized void checkSettles(Key key, Object job) {
    Streak streak = streaks.get(key);
    if (streak != null && streak.runs >= MOST_RUNS) {
      streaks.remove(key);
      throw new Failure(
          "%s never settles: %s changed during each of its last %d runs. It waits for your next edit."
              .formatted(job, streak.input, streak.runs));
    }
  }

  /** The jobs that were disturbed since the last call, each with the input that changed. */
  public synchronized Map<Key, String> take() {
    Map<Key, String> taken = new LinkedHashMap<>(fresh);
    fresh.clear();
    return taken;
  }
}
