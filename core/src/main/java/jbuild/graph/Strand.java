package jbuild.graph;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One thread of a running {@link Work}, and its way back to the graph. */
public final class Strand {
  final Attempt attempt;
  private final Workers workers;

  // These belong to the engine's thread.
  List<Share> shares;
  Scheduler.@Nullable Turn turn;
  boolean hasSlot;

  /** What starts it, or lets it go on, once it has a slot. */
  Runnable proceed = () -> {};

  /** The request that it is blocked in. */
  @Nullable CompletableFuture<List<Long>> request;

  private @Nullable Thread thread;

  Strand(Workers workers, Attempt attempt, List<Share> shares) {
    this.workers = workers;
    this.attempt = attempt;
    this.shares = shares;
  }

  /** What the key's last run saw, if that is known. */
  public @Nullable Trace previous() {
    return attempt.previous;
  }

  /** Whether the work should stop. */
  public boolean cancelled() {
    return attempt.cancelled;
  }

  /**
   * Depends on the keys as one group, and returns their values. While it has to wait, the strand
   * gives up its slot and its shares.
   *
   * @throws Abandoned if one of them fails, or the work is cancelled
   */
  public List<Long> need(List<Key> keys) {
    return need(keys, List.of());
  }

  /** As {@link #need(List)}, and also waits for keys whose values do not matter. */
  public List<Long> need(List<Key> keys, List<Key> orderOnly) {
    if (keys.isEmpty() && orderOnly.isEmpty()) {
      return List.of();
    }
    return ask(reply -> workers.need(this, keys, orderOnly, reply));
  }

  /** Runs something quick on the engine's thread, where it may invalidate keys. */
  public <T> T onGraph(Supplier<T> task) {
    return ask(reply -> reply.complete(task.get()));
  }

  private <T> T ask(Consumer<CompletableFuture<T>> question) {
    CompletableFuture<T> reply = new CompletableFuture<>();
    workers.post(
        () -> {
          try {
            question.accept(reply);
          } catch (RuntimeException e) {
            reply.completeExceptionally(e);
          }
        });
    try {
      return reply.join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  synchronized void enter() {
    thread = Thread.currentThread();
    if (attempt.cancelled) {
      thread.interrupt();
    }
  }

  /** After this no interrupt can reach the thread, which goes on to serve other work. */
  synchronized void leave() {
    thread = null;
    Thread.interrupted();
  }

  synchronized void interrupt() {
    if (thread != null) {
      thread.interrupt();
    }
  }
}
