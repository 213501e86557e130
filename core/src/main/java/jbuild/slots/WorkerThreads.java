package jbuild.slots;

import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import jbuild.jvm.DaemonThreads;
import org.jspecify.annotations.Nullable;

/**
 * The threads that run work. Putting a processor to sleep and waking it costs as much as a small
 * job, so a thread that has finished stays awake for a moment, in which the next work usually
 * comes.
 */
public final class WorkerThreads implements AutoCloseable {
  private static final long AWAKE_NANOS = 300_000;

  private final ExecutorService pool = DaemonThreads.pool("jbuild-job");

  /**
   * One slot for each thread that is awake. Whoever removes a slot from here decides what goes into
   * it.
   */
  private final Queue<CompletableFuture<Runnable>> awake = new ConcurrentLinkedQueue<>();

  public void execute(Runnable task) {
    CompletableFuture<Runnable> slot = awake.poll();
    if (slot == null) {
      pool.execute(() -> runFrom(task));
    } else {
      slot.complete(task);
    }
  }

  private void runFrom(Runnable first) {
    for (Runnable task = first; task != null; task = awaitNext()) {
      task.run();
    }
  }

  @SuppressWarnings("CollectionUndefinedEquality") // A slot is equal only to itself.
  private @Nullable Runnable awaitNext() {
    CompletableFuture<Runnable> slot = new CompletableFuture<>();
    awake.add(slot);
    stayAwakeFor(slot);
    return !slot.isDone() && awake.remove(slot) ? null : slot.join();
  }

  /**
   * Gives way to other threads, without sleeping, until a future is complete or a moment has
   * passed.
   */
  @SuppressWarnings("ThreadPriorityCheck") // Yielding only saves time; nothing relies on it.
  public static void stayAwakeFor(CompletableFuture<?> future) {
    for (long start = System.nanoTime();
        !future.isDone() && System.nanoTime() - start < AWAKE_NANOS; ) {
      Thread.yield();
    }
  }

  @Override
  public void close() {
    pool.shutdown();
  }
}
