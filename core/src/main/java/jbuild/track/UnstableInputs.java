package jbuild.track;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import jbuild.errors.Failure;
import jbuild.files.Disk;
import jbuild.graph.Key;
import jbuild.graph.WorkerContext;
import org.jspecify.annotations.Nullable;

/**
 * The jobs whose inputs changed while they ran. Such a job may be the cause itself, or someone may
 * be typing, and only a pause tells the two apart. For any thread.
 */
public final class UnstableInputs {
  /** After so many such runs in a row the job pauses, and has one more. */
  private static final int RUNS_BEFORE_PAUSE = 4;

  private static final long PAUSE_NANOS = TimeUnit.SECONDS.toNanos(2);

  /** The value is the input's when the job's last run ended. */
  private record Streak(String input, long value, int runs) {}

  private final Disk disk;
  private final Map<Key, Streak> streaks = new ConcurrentHashMap<>();
  private final Map<Key, String> fresh = new LinkedHashMap<>();

  /** A record of the jobs that read from a disk. */
  public UnstableInputs(Disk disk) {
    this.disk = disk;
  }

  /** An input that has changed while the job did not run was changed by someone else. */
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
    return disk.look(streak.input).value() == streak.value;
  }

  /** Notes that a run was cancelled, perhaps for what it had itself written. */
  public void cancelled(Key key) {
    streaks.computeIfPresent(
        key, (same, old) -> new Streak(old.input, disk.look(old.input).value(), old.runs));
  }

  /** Notes that a run has ended. */
  public synchronized void note(Key key, @Nullable String changedInput) {
    if (changedInput == null) {
      streaks.remove(key);
      fresh.remove(key);
      return;
    }
    Streak old = streaks.get(key);
    streaks.put(
        key,
        new Streak(changedInput, disk.look(changedInput).value(), old == null ? 1 : old.runs + 1));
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

  /** Gives every job a fresh start, since the rules are new. */
  public void reset() {
    streaks.clear();
  }

  /** The jobs that were disturbed since the last call, each with the input that changed. */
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
