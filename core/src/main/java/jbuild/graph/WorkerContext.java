package jbuild.graph;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import jbuild.errors.Abandoned;
import jbuild.slots.ResourceClaim;
import jbuild.slots.WorkerThreads;
import org.jspecify.annotations.Nullable;

/**
 * One thread of a running {@link Work}, through which the work asks the engine for dependencies and
 * resources. While a method here has to wait, the calling thread gives up its slot.
 */
public final class WorkerContext {
  private static final ThreadLocal<@Nullable WorkerContext> CURRENT = new ThreadLocal<>();

  final ActiveComputation active;

  /**
   * The resource claims that its work was queued with. They are released while it waits for a key.
   */
  final List<ResourceClaim> initialClaims;

  // These belong to the engine's thread.
  final List<ResourceClaim> held = new ArrayList<>(0);
  Scheduler.@Nullable Turn turn;

  /** While it is queued for a further resource claim, the code that makes that request fail. */
  @Nullable Runnable refuseClaim;

  private final Workers workers;
  private @Nullable Thread thread;

  WorkerContext(Workers workers, ActiveComputation active, List<ResourceClaim> initialClaims) {
    this.workers = workers;
    this.active = active;
    this.initialClaims = initialClaims;
  }

  /** The record of the key's previous run, if there is one. */
  public @Nullable RunRecord previous() {
    return active.previous;
  }

  /** Whether the work should stop. */
  public boolean cancelled() {
    return active.cancelled;
  }

  /** Whether the work's result will be ignored, because it was cancelled or a dependency failed. */
  public boolean abandoned() {
    return active.cancelled || active.abandoned;
  }

  /**
   * Makes this work depend on the keys, as one group, and returns their values. Any thread may call
   * it, even one that belongs to other work.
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
    List<Long> known =
        orderOnly.isEmpty()
            ? workers.ifEngineIdle(() -> workers.requests().needIfDone(active, keys))
            : null;
    return known != null ? known : need(() -> {}, keys, orderOnly);
  }

  /**
   * As {@link #need(List, List)}, after a quick task on the engine's thread, which may invalidate
   * keys.
   */
  public List<Long> need(Runnable first, List<Key> keys, List<Key> orderOnly) {
    WorkerContext caller = CURRENT.get();
    return ask(
        reply -> {
          first.run();
          workers.requests().need(active, caller, keys, orderOnly, reply);
        });
  }

  /**
   * Runs a quick task on the engine's thread, where it may invalidate keys, and returns its result.
   */
  public <T> T onEngineThread(Supplier<T> task) {
    return ask(reply -> reply.complete(task.get()));
  }

  /** Runs tasks in parallel, each in a slot, and waits for all of them. They must not throw. */
  public void fork(List<Runnable> tasks) {
    WorkerContext caller = caller();
    if (!tasks.isEmpty()) {
      this.<Boolean>ask(reply -> workers.fork(caller, tasks, () -> reply.complete(true)));
    }
  }

  /**
   * Acquires a resource claim, runs a task, and releases the claim. The claim is kept even while
   * the task waits.
   *
   * @throws Abandoned if the work is cancelled before the claim is granted
   */
  public void holding(ResourceClaim claim, Runnable task) {
    WorkerContext caller = caller();
    this.<Boolean>ask(reply -> workers.requests().acquire(caller, claim, reply));
    try {
      task.run();
    } finally {
      workers.post(() -> workers.requests().release(caller, claim));
    }
  }

  /** Waits for other work to complete a future. Cancelling does not cut this short. */
  public void await(CompletableFuture<?> future) {
    WorkerContext caller = caller();
    this.<Boolean>ask(
        reply -> workers.requests().await(caller, future, () -> reply.complete(true)));
  }

  /**
   * Lets all other work that can start go first. Once the future is complete, this worker takes the
   * next free slot.
   */
  public void giveWay(CompletableFuture<?> until) {
    WorkerContext caller = caller();
    this.<Boolean>ask(
        reply -> workers.requests().giveWay(caller, until, () -> reply.complete(true)));
  }

  /** A wait for something outside this process. */
  @FunctionalInterface
  public interface Waiting<T, E extends Exception> {
    /** Blocks until the awaited thing happens, and returns its result. */
    T get() throws E, InterruptedException;
  }

  /** Sleeps, and lets other work use the slot meanwhile. */
  public void sleep(long nanos) throws InterruptedException {
    withoutSlot(
        () -> {
          TimeUnit.NANOSECONDS.sleep(nanos);
          return true;
        });
  }

  /**
   * Gives up the slot while waiting for something outside this process, such as a cluster. The
   * worker keeps its resource claims.
   */
  public <T, E extends Exception> T withoutSlot(Waiting<T, E> waiting)
      throws E, InterruptedException {
    CompletableFuture<Boolean> awake = new CompletableFuture<>();
    CompletableFuture<Boolean> resumed = new CompletableFuture<>();
    WorkerContext caller = caller();
    workers.post(() -> workers.requests().sleep(caller, awake, () -> resumed.complete(true)));
    try {
      return waiting.get();
    } finally {
      awake.complete(true);
      resumed.join();
    }
  }

  private static WorkerContext caller() {
    WorkerContext caller = CURRENT.get();
    if (caller == null) {
      throw new IllegalStateException("only a thread that jbuild started can wait for this");
    }
    return caller;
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
    WorkerThreads.stayAwakeFor(reply);
    try {
      return reply.join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  synchronized void enter() {
    CURRENT.set(this);
    thread = Thread.currentThread();
    if (active.cancelled) {
      thread.interrupt();
    }
  }

  /** Detaches the thread, so that no interrupt for this work hits the work that it runs next. */
  synchronized void leave() {
    CURRENT.remove();
    thread = null;
    Thread.interrupted();
  }

  /** Interrupts every thread of the work, without cancelling it. */
  public void interruptAll() {
    workers.post(() -> active.threads.forEach(WorkerContext::interrupt));
  }

  synchronized void interrupt() {
    if (thread != null) {
      thread.interrupt();
    }
  }

  /** The signature of the computation that this work belongs to. */
  public long signature() {
    return active.signature;
  }

  /** As {@link #onEngineThread}, for a change that has no result. */
  public void runOnEngineThread(Runnable change) {
    onEngineThread(
        () -> {
          change.run();
          return true;
        });
  }
}
