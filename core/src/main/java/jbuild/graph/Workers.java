package jbuild.graph;

import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import jbuild.errors.Failure;
import jbuild.graph.Scheduler.Rank;
import jbuild.slots.WorkerThreads;
import org.jspecify.annotations.Nullable;

/**
 * Runs work on a pool of threads, and carries messages from those threads to the engine's thread.
 */
final class Workers implements AutoCloseable {
  /** How work ended. Exactly one of the two components is set. */
  record Result(Work.@Nullable Outcome outcome, @Nullable Failure failure) {}

  /** The limit on threads. A chain of actions that each need the next takes one thread for each. */
  private static final int MOST_THREADS = 10_000;

  private final BlockingQueue<Runnable> inbox = new LinkedBlockingQueue<>();
  private final Set<ActiveComputation> running = new LinkedHashSet<>();
  private final Map<ActiveComputation, Failure> refused = new HashMap<>();
  private final WorkerThreads pool = new WorkerThreads();

  /** Has a permit while the engine's thread waits for a message, and so leaves the graph alone. */
  private final Semaphore engineIdle = new Semaphore(0);

  private final Scheduler scheduler;
  private final WaitQueue waitQueue;
  private final WorkerRequests requests;
  private final Consumer<ActiveComputation> started;
  private final BiConsumer<ActiveComputation, Result> finished;
  private int threads;

  /** Set when the build has passed a limit and must end, although no key has failed. */
  @Nullable GraphTooLarge overrun;

  Workers(
      Graph graph,
      Scheduler scheduler,
      WaitQueue waitQueue,
      Consumer<ActiveComputation> started,
      BiConsumer<ActiveComputation, Result> finished) {
    this.scheduler = scheduler;
    this.waitQueue = waitQueue;
    this.requests = new WorkerRequests(graph, scheduler, waitQueue, inbox::add);
    this.started = started;
    this.finished = finished;
  }

  WorkerRequests requests() {
    return requests;
  }

  /** Has the engine's thread do something. Any thread may call this. */
  void post(Runnable message) {
    inbox.add(message);
  }

  /** Runs the messages that have arrived, and returns whether there were any. */
  boolean receive() {
    int waiting = inbox.size();
    for (int i = 0; i < waiting; i++) {
      inbox.remove().run();
    }
    return waiting > 0;
  }

  void awaitMessage() throws InterruptedException {
    Runnable message = inbox.poll();
    if (message == null) {
      engineIdle.release();
      try {
        message = inbox.take();
      } finally {
        engineIdle.acquireUninterruptibly();
      }
    }
    message.run();
  }

  /**
   * Lets a worker use the graph while the engine's thread is idle, which saves waking that and
   * being woken in turn. The task must leave that thread nothing to do.
   *
   * @return the task's result, or null at once if the thread is busy
   */
  <T> @Nullable T ifEngineIdle(Supplier<@Nullable T> task) {
    if (!engineIdle.tryAcquire()) {
      return null;
    }
    try {
      return task.get();
    } finally {
      engineIdle.release();
    }
  }

  Set<ActiveComputation> running() {
    return running;
  }

  /** Whether a message has arrived or is sure to arrive, so that the engine may wait for one. */
  boolean busy() {
    return scheduler.busy() > 0
        || scheduler.awaitsSlot()
        || requests.hasSleepers()
        || !inbox.isEmpty();
  }

  void queue(ActiveComputation active, Continuation.Run run) {
    Node node = active.node;
    WorkerContext worker = new WorkerContext(this, active, run.claims());
    active.threads.add(worker);
    active.cancellable = run.cancellable();
    node.state = Node.State.QUEUED;
    boolean failed =
        node.runRecord != null && node.runRecord.status() == RunRecord.Status.UNFINISHED;
    Rank rank =
        node.awaitedByThread ? Rank.AWAITED_BY_THREAD : failed ? Rank.FAILED_LAST_TIME : Rank.NEW;
    scheduler.enqueue(worker, rank, run.claims(), () -> start(worker, run.work()));
  }

  void dispatch(boolean resumesOnly) {
    boolean granted = true;
    while (granted) {
      granted = scheduler.grant(threads, resumesOnly || threads >= MOST_THREADS);
    }
    if (threads >= MOST_THREADS && !resumesOnly && !busy() && scheduler.hasWaiting()) {
      Node last = running.stream().reduce((first, second) -> second).orElseThrow().node;
      giveUp(
          () ->
              new GraphTooLarge(
                  MOST_THREADS + " actions wait for others at once, and no more may.", last));
    }
  }

  void giveUp(Supplier<GraphTooLarge> cause) {
    overrun = overrun == null ? cause.get() : overrun;
  }

  private void start(WorkerContext worker, Work work) {
    ActiveComputation active = worker.active;
    active.node.state = Node.State.RUNNING;
    active.startedNanos = System.nanoTime();
    running.add(active);
    started.accept(active);
    launch(
        worker,
        () -> work.run(worker),
        result -> {
          running.remove(active);
          // A thread that the work started, and did not wait for, may still be in a request.
          active.abandoned |= requests.unblock(active) && !refused.containsKey(active);
          Failure refusal = refused.remove(active);
          finished.accept(active, refusal == null ? result : new Result(null, refusal));
        });
  }

  private void launch(WorkerContext worker, Supplier<Work.Outcome> body, Consumer<Result> then) {
    threads++;
    pool.execute(
        () -> {
          Result result = perform(worker, body);
          post(
              () -> {
                threads--;
                scheduler.releaseSlot();
                scheduler.release(worker, List.copyOf(worker.held));
                then.accept(result);
              });
        });
  }

  private static Result perform(WorkerContext worker, Supplier<Work.Outcome> body) {
    worker.enter();
    try {
      return new Result(body.get(), null);
    } catch (Throwable thrown) {
      return new Result(null, Failure.of(thrown));
    } finally {
      worker.leave();
    }
  }

  void fork(WorkerContext parent, List<Runnable> tasks, Runnable then) {
    ActiveComputation active = parent.active;
    Set<WorkerContext> unfinished = new HashSet<>();
    scheduler.releaseSlot();
    for (Runnable task : tasks) {
      WorkerContext child = new WorkerContext(this, active, List.of());
      unfinished.add(child);
      active.threads.add(child);
      Supplier<Work.Outcome> body =
          () -> {
            task.run();
            return new Work.Outcome(0, false);
          };
      Consumer<Result> joined =
          result -> {
            active.threads.remove(child);
            if (unfinished.remove(child) && unfinished.isEmpty()) {
              requests.resume(parent, then);
            }
          };
      Rank rank = active.cancelled ? Rank.RESUMES : Rank.FORKED;
      scheduler.enqueue(child, rank, List.of(), () -> launch(child, body, joined));
    }
  }

  /**
   * Marks work as outdated because a dependency has changed, and cancels it if it is cancellable.
   */
  void supersede(ActiveComputation active) {
    active.obsolete = true;
    if (active.cancellable) {
      cancel(active);
    }
  }

  void cancel(ActiveComputation active) {
    if (!active.cancelled) {
      active.cancelled = true;
      active.abandoned |= requests.unblock(active);
      active.threads.forEach(WorkerContext::interrupt);
    }
  }

  /** Wakes blocked work with an exception, and makes it end with the given failure. */
  void refuse(ActiveComputation active, Failure failure) {
    refused.put(active, failure);
    waitQueue.abandonCheck(active.node);
    requests.unblock(active);
  }

  /**
   * Breaks a deadlock over resource claims or futures, by failing one piece of work whose request
   * can be refused. Work that holds a claim is chosen first.
   */
  void breakDeadlock() {
    ActiveComputation victim =
        running.stream()
            .filter(
                active ->
                    !active.refusals.isEmpty()
                        || active.threads.stream().anyMatch(worker -> worker.refuseClaim != null))
            .max(
                Comparator.comparing(
                    active -> active.threads.stream().anyMatch(worker -> !worker.held.isEmpty())))
            .orElseThrow();
    refuse(victim, new Problem.Deadlock());
  }

  @Override
  public void close() {
    pool.close();
  }
}
