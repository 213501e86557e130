package jbuild.track;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import jbuild.errors.Failure;
import jbuild.files.Disk;
import jbuild.graph.Key;
import jbuild.graph.WorkerContext;
import org.jspecify.annotations.Nullable;

/**
 * Keeps count of the jobs whose inputs changed while they ran, to stop a job that keeps changing
 * its own input. The job may be the cause, or someone may be typing, and only a pause tells the two
 * apart. For any thread.
 */
public final class UnstableInputs {
  /** After this many disturbed runs in a row the job pauses, and then runs once more. */
  private static final int RUNS_BEFORE_PAUSE = 4;

  private static final long PAUSE_NANOS = TimeUnit.SECONDS.toNanos(2);

  /**
   * A job's disturbed runs in a row.
   *
   * @param input what disturbed the last of them
   * @param values each input that disturbed any of them, with its value when the last one ended
   */
  private record Streak(String input, Map<String, Long> values, int runs) {}

  private final Disk disk;
  private final Map<Key, Streak> streaks = new ConcurrentHashMap<>();
  private final Map<Key, String> fresh = new LinkedHashMap<>();

  public UnstableInputs(Disk disk) {
    this.disk = disk;
  }

  /**
   * Pauses a job that has been disturbed too often, and resets its count if one of those inputs has
   * changed between runs, which must be someone else's doing.
   */
  public void beforeRun(Key key, WorkerContext worker) throws InterruptedException {
    Streak streak = streaks.get(key);
    if (streak != null && streak.runs == RUNS_BEFORE_PAUSE && isAsLeft(streak)) {
      worker.sleep(PAUSE_NANOS);
    }
    if (streak != null && !isAsLeft(streak)) {
      streaks.remove(key);
    }
  }

  private boolean isAsLeft(Streak streak) {
    return valuesOf(streak.values.keySet()).equals(streak.values);
  }

  private Map<String, Long> valuesOf(Set<String> inputs) {
    Map<String, Long> values = new HashMap<>();
    inputs.forEach(input -> values.put(input, disk.look(input).value()));
    return values;
  }

  /** Notes that a run was cancelled, perhaps for what it had itself written. */
  public void cancelled(Key key) {
    streaks.computeIfPresent(
        key, (same, old) -> new Streak(old.input, valuesOf(old.values.keySet()), old.runs));
  }

  /**
   * Notes that a run has ended.
   *
   * @param changedInput an input that changed during the run, or null
   */
  public synchronized void note(Key key, @Nullable String changedInput) {
    if (changedInput == null) {
      streaks.remove(key);
      fresh.remove(key);
      return;
    }
    Streak old = streaks.get(key);
    Set<String> inputs = new HashSet<>(old == null ? Set.of() : old.values.keySet());
    // A job that sets itself off does so through the same inputs, so a new one does not count.
    boolean isNew = inputs.add(changedInput);
    int runs = old == null ? 1 : old.runs + (isNew ? 0 : 1);
    streaks.put(key, new Streak(changedInput, valuesOf(inputs), runs));
    fresh.put(key, changedInput);
  }

  /** Fails a job that keeps changing its own input, until someone else changes that. */
  public void checkSettles(Key key, Object job) {
    Streak streak = streaks.get(key);
    if (streak != null && streak.runs > RUNS_BEFORE_PAUSE && isAsLeft(streak)) {
      throw new Failure(
          "%s never settles: each run changes %s, which it reads. It waits for your next edit of that."
              .formatted(job, streak.input));
    }
  }

  /** Resets every job's count, as when the build files were read again. */
  public void reset() {
    streaks.clear();
  }

  /**
   * Returns and forgets the jobs that were disturbed since the last call, each with the input that
   * changed.
   */
  public synchronized Map<Key, String> take() {
    Map<Key, String> taken = new LinkedHashMap<>(fresh);
    fresh.clear();
    return taken;
  }

  /** Whether no job has been disturbed since the last call of {@link #take}. */
  public synchronized boolean isEmpty() {
    return fresh.isEmpty();
  }
}
