package jbuild.graph;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import jbuild.graph.Scheduler.Rank;
import org.jspecify.annotations.Nullable;

/** Answers, on the engine's thread, what the threads of running work ask for. */
final class Requests {
  private final Graph graph;
  private final Scheduler scheduler;
  private final Demand demand;
  private final Consumer<Runnable> post;
  private int sleepers;

  Requests(Graph graph, Scheduler scheduler, Demand demand, Consumer<Runnable> post) {
    this.graph = graph;
    this.scheduler = scheduler;
    this.demand = demand;
    this.post = post;
  }

  /** Whether some thread without a slot will ask for one by itself. */
  boolean hasSleepers() {
    return sleepers > 0;
  }

  /**
   * Adds a group of dependencies to running work.
   *
   * @param caller null for a thread that the work started by itself
   */
  void need(
      Attempt attempt,
      @Nullable Strand caller,
      List<Key> keys,
      List<Key> orderOnly,
      CompletableFuture<List<Long>> reply) {
    checkLive(attempt);
    Consumer<Runnable> resume = suspend(caller);
    Runnable refuse = () -> resume.accept(() -> reply.completeExceptionally(new Abandoned()));
    Wait wait =
        new Wait(
            attempt.groups++,
            true,
            ended -> {
              attempt.waits.remove(ended);
              attempt.refusals.remove(ended);
              List<Node> failed = ended.failed();
              if (failed.isEmpty()) {
                List<Long> values = ended.see();
                resume.accept(() -> reply.complete(values));
              } else {
                attempt.node.blockers = failed;
                attempt.abandoned = true;
                refuse.run();
              }
            });
    attempt.waits.add(wait);
    attempt.refusals.put(wait, refuse);
    demand.begin(wait, graph.link(attempt.node, wait.group, keys, orderOnly));
  }

  private static void checkLive(Attempt attempt) {
    if (attempt.cancelled || attempt.abandoned || attempt.node.attempt != attempt) {
      attempt.abandoned = true;
      throw new Abandoned();
    }
  }

  /**
   * Frees the caller's slot, and returns what gets it back. The slot is handed on only when the
   * agenda is done, and most requests are met by then.
   */
  private Consumer<Runnable> suspend(@Nullable Strand caller) {
    if (caller == null) {
      // Whoever waits for this thread keeps a slot, so there must be one more meanwhile.
      scheduler.addSlots(1);
      return then -> {
        scheduler.addSlots(-1);
        then.run();
      };
    }
    scheduler.releaseSlot();
    scheduler.release(caller, caller.pools);
    return then -> scheduler.enqueue(caller, Rank.RESUMES, caller.pools, then);
  }

  void acquire(Strand strand, Share share, CompletableFuture<Boolean> reply) {
    checkLive(strand.attempt);
    scheduler.releaseSlot();
    strand.refuseShare =
        () -> {
          scheduler.withdraw(strand);
          resume(strand, () -> reply.completeExceptionally(new Abandoned()));
        };
    scheduler.enqueue(
        strand,
        Rank.RESUMES,
        List.of(share),
        () -> {
          strand.refuseShare = null;
          reply.complete(true);
        });
  }

  void release(Strand strand, Share share) {
    scheduler.release(strand, List.of(share));
  }

  void resume(Strand strand, Runnable then) {
    scheduler.enqueue(strand, Rank.RESUMES, List.of(), then);
  }

  void await(Strand strand, CompletableFuture<?> future, Runnable then) {
    Consumer<Runnable> resume = suspend(strand);
    whenDone(future, () -> resume.accept(then));
  }

  void giveWay(Strand strand, CompletableFuture<?> until, Runnable then) {
    scheduler.releaseSlot();
    scheduler.release(strand, strand.pools);
    scheduler.enqueue(
        strand, strand.attempt.cancelled ? Rank.RESUMES : Rank.YIELDS, strand.pools, then);
    whenDone(until, () -> scheduler.promote(strand, Rank.RESUMES));
  }

  void sleep(Strand strand, CompletableFuture<?> awake, Runnable then) {
    scheduler.releaseSlot();
    sleepers++;
    whenDone(
        awake,
        () -> {
          sleepers--;
          resume(strand, then);
        });
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Posting cannot fail.
  private void whenDone(CompletableFuture<?> future, Runnable task) {
    future.whenComplete((result, failure) -> post.accept(task));
  }

  /** Turns away every request that the work is blocked in, and returns whether there was one. */
  boolean unblock(Attempt attempt) {
    List<Runnable> refusals = new ArrayList<>(attempt.refusals.values());
    attempt.waits.forEach(demand::abandon);
    attempt.waits.clear();
    attempt.refusals.clear();
    for (Strand strand : attempt.strands) {
      if (strand.refuseShare != null) {
        refusals.add(strand.refuseShare);
        strand.refuseShare = null;
      }
      scheduler.promote(strand, Rank.RESUMES);
    }
    refusals.forEach(Runnable::run);
    return !refusals.isEmpty();
  }
}
