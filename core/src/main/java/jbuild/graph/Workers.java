package jbuild.graph;

import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import jbuild.graph.Scheduler.Rank;
import jbuild.jvm.Daemons;
import org.jspecify.annotations.Nullable;

/** Runs work on threads, and carries their messages to the engine's. */
final class Workers implements AutoCloseable {
  /** How work ended: with one of the two. */
  record Result(Work.@Nullable Outcome outcome, @Nullable Failure failure) {}

  /** A chain of actions that each need the next takes a thread for each. */
  private static final int MOST_THREADS = 10_000;

  private final BlockingQueue<Runnable> inbox = new LinkedBlockingQueue<>();
  private final Set<Attempt> running = new LinkedHashSet<>();
  private final Map<Attempt, Failure> refused = new HashMap<>();
  private final ExecutorService pool = Daemons.pool("jbuild-job");
  private final Scheduler scheduler;
  private final Demand demand;
  private final Requests requests;
  private final Consumer<Attempt> started;
  private final BiConsumer<Attempt, Result> finished;
  private int threads;

  /** Why the build must end, although nothing has failed. */
  @Nullable Overrun overrun;

  Workers(
      Graph graph,
      Scheduler scheduler,
      Demand demand,
      Consumer<Attempt> started,
      BiConsumer<Attempt, Result> finished) {
    this.scheduler = scheduler;
    this.demand = demand;
    this.requests = new Requests(graph, scheduler, demand, inbox::add);
    this.started = started;
    this.finished = finished;
  }

  Requests requests() {
    return requests;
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

  /** Whether some thread will send a message without being told to. */
  boolean busy() {
    return scheduler.busy() > 0 || requests.hasSleepers() || !inbox.isEmpty();
  }

  void queue(Attempt attempt, Step.Run run) {
    Node node = attempt.node;
    Strand strand = new Strand(this, attempt, run.shares());
    attempt.strands.add(strand);
    attempt.cancellable = run.cancellable();
    node.state = Node.State.QUEUED;
    boolean failed = node.trace != null && node.trace.status() == Trace.Status.UNFINISHED;
    Rank rank =
        node.awaitedByThread ? Rank.AWAITED_BY_THREAD : failed ? Rank.FAILED_LAST_TIME : Rank.NEW;
    scheduler.enqueue(strand, rank, run.shares(), () -> start(strand, run.work()));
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
              new Overrun(
                  MOST_THREADS + " actions wait for others at once, and no more may.", last));
    }
  }

  void giveUp(Supplier<Overrun> cause) {
    overrun = overrun == null ? cause.get() : overrun;
  }

  private void start(Strand strand, Work work) {
    Attempt attempt = strand.attempt;
    attempt.node.state = Node.State.RUNNING;
    attempt.startedNanos = System.nanoTime();
    running.add(attempt);
    started.accept(attempt);
    launch(
        strand,
        () -> work.run(strand),
        result -> {
          running.remove(attempt);
          // A thread that the work started, and did not wait for, may still be in a request.
          attempt.abandoned |= requests.unblock(attempt) && !refused.containsKey(attempt);
          Failure refusal = refused.remove(attempt);
          finished.accept(attempt, refusal == null ? result : new Result(null, refusal));
        });
  }

  private void launch(Strand strand, Supplier<Work.Outcome> body, Consumer<Result> then) {
    threads++;
    pool.execute(
        () -> {
          Result result = perform(strand, body);
          post(
              () -> {
                threads--;
                scheduler.releaseSlot();
                scheduler.release(strand, List.copyOf(strand.held));
                then.accept(result);
              });
        });
  }

  private static Result perform(Strand strand, Supplier<Work.Outcome> body) {
    strand.enter();
    try {
      return new Result(body.get(), null);
    } catch (Throwable thrown) {
      return new Result(null, Failure.of(thrown));
    } finally {
      strand.leave();
    }
  }

  void fork(Strand parent, List<Runnable> tasks, Runnable then) {
    Attempt attempt = parent.attempt;
    Set<Strand> unfinished = new HashSet<>();
    scheduler.releaseSlot();
    for (Runnable task : tasks) {
      Strand child = new Strand(this, attempt, List.of());
      unfinished.add(child);
      attempt.strands.add(child);
      Supplier<Work.Outcome> body =
          () -> {
            task.run();
            return new Work.Outcome(0, false);
          };
      Consumer<Result> joined =
          result -> {
            attempt.strands.remove(child);
            if (unfinished.remove(child) && unfinished.isEmpty()) {
              requests.resume(parent, then);
            }
          };
      Rank rank = attempt.cancelled ? Rank.RESUMES : Rank.FORKED;
      scheduler.enqueue(child, rank, List.of(), () -> launch(child, body, joined));
    }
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
      attempt.abandoned |= requests.unblock(attempt);
      attempt.strands.forEach(Strand::interrupt);
    }
  }

  /** Unwinds blocked work, which then ends with the failure. */
  void refuse(Attempt attempt, Failure failure) {
    refused.put(attempt, failure);
    demand.abandonCheck(attempt.node);
    requests.unblock(attempt);
  }

  /** Where threads wait for one another's shares or futures, fails one that can be turned away. */
  void breakDeadlock() {
    Attempt victim =
        running.stream()
            .filter(
                a ->
                    !a.refusals.isEmpty()
                        || a.strands.stream().anyMatch(s -> s.refuseShare != null))
            .max(Comparator.comparing(a -> a.strands.stream().anyMatch(s -> !s.held.isEmpty())))
            .orElseThrow();
    refuse(victim, new Failure.Deadlock());
  }

  @Override
  public void close() {
    pool.shutdown();
  }
}
