package jbuild.graph;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import jbuild.errors.Abandoned;
import jbuild.graph.Scheduler.Rank;
import jbuild.slots.ResourceClaim;
import org.jspecify.annotations.Nullable;

/** Handles the requests that workers make through {@link WorkerContext}, on the engine's thread. */
final class WorkerRequests {
  private final Graph graph;
  private final Scheduler scheduler;
  private final WaitQueue waitQueue;
  private final Consumer<Runnable> post;
  private int sleepers;

  WorkerRequests(Graph graph, Scheduler scheduler, WaitQueue waitQueue, Consumer<Runnable> post) {
    this.graph = graph;
    this.scheduler = scheduler;
    this.waitQueue = waitQueue;
    this.post = post;
  }

  /**
   * Whether some worker has given up its slot to sleep or to wait for something outside this
   * process, and so will wake up without the engine's help.
   */
  boolean hasSleepers() {
    return sleepers > 0;
  }

  /**
   * Adds a group of dependencies to running work.
   *
   * @param caller null for a thread that the work started by itself
   */
  void need(
      ActiveComputation active,
      @Nullable WorkerContext caller,
      List<Key> keys,
      List<Key> orderOnly,
      CompletableFuture<List<Long>> reply) {
    checkLive(active);
    Consumer<Runnable> resume = suspend(caller);
    Runnable refuse = () -> resume.accept(() -> reply.completeExceptionally(new Abandoned()));
    DependencyWait wait =
        new DependencyWait(
            active.groups++,
            true,
            ended -> {
              active.waits.remove(ended);
              active.refusals.remove(ended);
              List<Node> failed = ended.failed();
              if (failed.isEmpty()) {
                List<Long> values = ended.recordValues();
                resume.accept(() -> reply.complete(values));
              } else {
                active.node.blockers = failed;
                active.abandoned = true;
                refuse.run();
              }
            });
    active.waits.add(wait);
    active.refusals.put(wait, refuse);
    waitQueue.begin(wait, graph.link(active.node, wait.group, keys, orderOnly));
  }

  /**
   * Adds a group of dependencies that are all up to date, and returns their values. For any other
   * group it does nothing, and returns null.
   */
  @Nullable List<Long> needIfDone(ActiveComputation active, List<Key> keys) {
    checkLive(active);
    List<Long> values = new ArrayList<>(keys.size());
    for (Key key : keys) {
      Node node = graph.find(key);
      if (node == null || node.state != Node.State.DONE || node.failed() || node.unused) {
        return null;
      }
      values.add(node.value);
    }
    graph
        .link(active.node, active.groups++, keys, List.of())
        .forEach(
            arc -> {
              arc.seen = arc.dependency.value;
              arc.user.ranJobIn = Math.max(arc.user.ranJobIn, arc.dependency.ranJobIn);
            });
    return values;
  }

  private static void checkLive(ActiveComputation active) {
    if (active.cancelled || active.abandoned || active.node.active != active) {
      active.abandoned = true;
      throw new Abandoned();
    }
  }

  /**
   * Frees the caller's slot and resource claims, and returns a function that gets them back and
   * then runs a task. The slot is handed on only once the {@link WaitQueue} has run its tasks, and
   * most requests are met by then.
   */
  private Consumer<Runnable> suspend(@Nullable WorkerContext caller) {
    if (caller == null) {
      // The worker that waits for this thread keeps its slot, so add one meanwhile.
      scheduler.addSlots(1);
      return then -> {
        scheduler.addSlots(-1);
        then.run();
      };
    }
    scheduler.releaseSlot();
    scheduler.release(caller, caller.initialClaims);
    return then -> scheduler.enqueue(caller, Rank.RESUMES, caller.initialClaims, then);
  }

  void acquire(WorkerContext worker, ResourceClaim claim, CompletableFuture<Boolean> reply) {
    checkLive(worker.active);
    scheduler.releaseSlot();
    worker.refuseClaim =
        () -> {
          scheduler.withdraw(worker);
          resume(worker, () -> reply.completeExceptionally(new Abandoned()));
        };
    scheduler.enqueue(
        worker,
        Rank.RESUMES,
        List.of(claim),
        () -> {
          worker.refuseClaim = null;
          reply.complete(true);
        });
  }

  void release(WorkerContext worker, ResourceClaim claim) {
    scheduler.release(worker, List.of(claim));
  }

  void resume(WorkerContext worker, Runnable then) {
    scheduler.enqueue(worker, Rank.RESUMES, List.of(), then);
  }

  void await(WorkerContext worker, CompletableFuture<?> future, Runnable then) {
    Consumer<Runnable> resume = suspend(worker);
    whenDone(future, () -> resume.accept(then));
  }

  void giveWay(WorkerContext worker, CompletableFuture<?> until, Runnable then) {
    scheduler.releaseSlot();
    scheduler.release(worker, worker.initialClaims);
    scheduler.enqueue(
        worker, worker.active.cancelled ? Rank.RESUMES : Rank.YIELDS, worker.initialClaims, then);
    whenDone(until, () -> scheduler.promote(worker, Rank.RESUMES));
  }

  void sleep(WorkerContext worker, CompletableFuture<?> awake, Runnable then) {
    scheduler.releaseSlot();
    sleepers++;
    whenDone(
        awake,
        () -> {
          sleepers--;
          resume(worker, then);
        });
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Posting cannot fail.
  private void whenDone(CompletableFuture<?> future, Runnable task) {
    future.whenComplete((result, failure) -> post.accept(task));
  }

  /** Fails every request that the work is blocked in, and returns whether there was one. */
  boolean unblock(ActiveComputation active) {
    List<Runnable> refusals = new ArrayList<>(active.refusals.values());
    active.waits.forEach(waitQueue::abandon);
    active.waits.clear();
    active.refusals.clear();
    for (WorkerContext worker : active.threads) {
      if (worker.refuseClaim != null) {
        refusals.add(worker.refuseClaim);
        worker.refuseClaim = null;
      }
      scheduler.promote(worker, Rank.RESUMES);
    }
    refusals.forEach(Runnable::run);
    return !refusals.isEmpty();
  }
}
