package jbuild.graph;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Runs work on threads, and answers their requests on the engine's. */
final class Workers implements AutoCloseable {
  /** How work ended: with one of the two. */
  record Result(Work.@Nullable Outcome outcome, @Nullable Failure failure) {}

  private final BlockingQueue<Runnable> inbox = new LinkedBlockingQueue<>();
  private final Set<Attempt> running = new LinkedHashSet<>();
  private final Map<Attempt, Failure> refused = new HashMap<>();
  private final ExecutorService threads =
      Executors.newCachedThreadPool(
          task -> {
            Thread thread = new Thread(task, "jbuild-job");
            thread.setDaemon(true);
            return thread;
          });
  private final Graph graph;
  private final Scheduler scheduler;
  private final Demand demand;
  private final Consumer<Attempt> started;
  private final BiConsumer<Attempt, Result> finished;

  Workers(
      Graph graph,
      Scheduler scheduler,
      Demand demand,
      Consumer<Attempt> started,
      BiConsumer<Attempt, Result> finished) {
    this.graph = graph;
    this.scheduler = scheduler;
    this.demand = demand;
    this.started = started;
    this.finished = finished;
  }

  /** Has the engine's thread do something. Any thread may call this. */
  void post(Runnable message) {
    inbox.add(message);
  }

  /** Handles the messages that have come, and returns whether there were any. */
  boolean receive() {
    int waiting = inbox.size();
    for (int i = 0; i < waiting; i++) {
      inbox.remove().run();
    }
    return waiting > 0;
  }

  void awaitMessage() throws InterruptedException {
    inbox.take().run();
  }

  Set<Attempt> running() {
    return running;
  }

  /** Whether some thread is at work, as opposed to blocked. */
  boolean busy() {
    return scheduler.busy() > 0;
  }

  void queue(Attempt attempt, Step.Run run) {
    Node node = attempt.node;
    Strand strand = new Strand(this, attempt, run.shares());
    strand.proceed = () -> start(strand, run.work());
    attempt.strands.add(strand);
    attempt.cancellable = run.cancellable();
    node.state = Node.State.QUEUED;
    boolean failed = node.trace != null && node.trace.status() == Trace.Status.UNFINISHED;
    scheduler.enqueue(strand, failed ? Scheduler.Rank.FAILED_LAST_TIME : Scheduler.Rank.NEW);
    if (node.awaitedByThread) {
      scheduler.hurry(strand);
    }
  }

  void dispatch(boolean resumesOnly) {
    for (Strand strand = scheduler.next(running.size(), resumesOnly);
        strand != null;
        strand = scheduler.next(running.size(), resumesOnly)) {
      strand.proceed.run();
    }
  }

  private void start(Strand strand, Work work) {
    Attempt attempt = strand.attempt;
    attempt.node.state = Node.State.RUNNING;
    attempt.startedNanos = System.nanoTime();
    running.add(attempt);
    started.accept(attempt);
    threads.execute(
        () -> {
          Result result = perform(strand, work);
          post(() -> finish(strand, result));
        });
  }

  private static Result perform(Strand strand, Work work) {
    strand.enter();
    try {
      return new Result(work.run(strand), null);
    } catch (Throwable thrown) {
      return new Result(null, Failure.of(thrown));
    } finally {
      strand.leave();
    }
  }

  private void finish(Strand strand, Result result) {
    Attempt attempt = strand.attempt;
    scheduler.release(strand);
    running.remove(attempt);
    Failure refusal = refused.remove(attempt);
    finished.accept(attempt, refusal == null ? result : new Result(null, refusal));
  }

  void need(
      Strand strand, List<Key> keys, List<Key> orderOnly, CompletableFuture<List<Long>> reply) {
    Attempt attempt = strand.attempt;
    if (attempt.cancelled || attempt.abandoned || !running.contains(attempt)) {
      attempt.abandoned = true;
      throw new Abandoned();
    }
    Wait wait = new Wait(attempt.groups++, true, ended -> answer(strand, ended, reply));
    attempt.waits.add(wait);
    strand.request = reply;
    demand.begin(wait, graph.link(attempt.node, wait.group, keys, orderOnly));
    // The slot is handed on only when the agenda is done, and most requests are met by then.
    scheduler.release(strand);
  }

  private void answer(Strand strand, Wait wait, CompletableFuture<List<Long>> reply) {
    Attempt attempt = strand.attempt;
    attempt.waits.remove(wait);
    strand.request = null;
    List<Node> failed = wait.failed();
    if (failed.isEmpty()) {
      List<Long> values = wait.see();
      resume(strand, () -> reply.complete(values));
    } else {
      attempt.node.blockers = failed;
      attempt.abandoned = true;
      resume(strand, () -> reply.completeExceptionally(new Abandoned()));
    }
  }

  private void resume(Strand strand, Runnable proceed) {
    strand.proceed = proceed;
    scheduler.enqueue(strand, Scheduler.Rank.RESUMES);
  }

  /** Notes that what the work has used has changed, and cancels it if it allows that. */
  void supersede(Attempt attempt) {
    attempt.obsolete = true;
    if (attempt.cancellable) {
      cancel(attempt);
    }
  }

  void cancel(Attempt attempt) {
    if (!attempt.cancelled) {
      attempt.cancelled = true;
      attempt.abandoned |= unblock(attempt);
      attempt.strands.forEach(Strand::interrupt);
    }
  }

  /** Unwinds blocked work, which then ends with the failure. */
  void refuse(Attempt attempt, Failure failure) {
    refused.put(attempt, failure);
    demand.abandonCheck(attempt.node);
    unblock(attempt);
  }

  private boolean unblock(Attempt attempt) {
    boolean blocked = !attempt.waits.isEmpty();
    attempt.waits.forEach(demand::abandon);
    attempt.waits.clear();
    for (Strand strand : attempt.strands) {
      CompletableFuture<List<Long>> request = strand.request;
      if (request != null) {
        strand.request = null;
        resume(strand, () -> request.completeExceptionally(new Abandoned()));
      }
    }
    return blocked;
  }

  @Override
  public void close() {
    threads.shutdown();
  }
}
