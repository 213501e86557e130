package jbuild.graph;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps keys up to date. One thread at a time owns the graph: the one that calls these methods.
 * Others reach it through {@link #post}, {@link #stop} and a {@link Strand}.
 */
public final class Engine implements AutoCloseable {
  /** Steps between looks at the workers, so that a long check keeps no job from starting. */
  private static final int BATCH = 4096;

  private final Graph graph;
  private final Node root = new Node(new Key('\0', "targets"));
  private final Evaluator evaluator;
  private final Invalidator invalidator;
  private final Workers workers;
  private final Traces traces;
  private Computation targets = reason -> new Step.Done(0);
  private volatile boolean stopped;

  /** Blocked work was cancelled, and nodes that wait for one another may have been left over. */
  private boolean leftovers;

  /**
   * An engine that runs at most {@code jobs} pieces of work at once.
   *
   * @param isJob which keys count towards the limit on jobs, past which comes an {@link Overrun}
   */
  public Engine(
      Function<Key, Computation> computations, Predicate<Key> isJob, Traces traces, int jobs) {
    graph = new Graph(isJob);
    Function<Key, Computation> all =
        key -> key.equals(root.key) ? targets : computations.apply(key);
    evaluator = new Evaluator(graph, all, traces, jobs);
    invalidator = new Invalidator(graph, evaluator, all);
    workers = evaluator.workers();
    this.traces = traces;
  }

  /**
   * Brings the keys up to date, and returns what keeps them from that. When it returns nothing is
   * running. An interrupt counts as {@link #stop}.
   *
   * @param keepGoing whether work may still start after a failure
   * @throws Overrun if the graph keeps growing, which is then forgotten
   */
  public List<Problem> build(List<Key> keys, boolean keepGoing) {
    return build(reason -> Step.need(keys, values -> new Step.Done(0)), keepGoing);
  }

  /** As {@link #build(List, boolean)}, for all that a computation asks for. */
  public List<Problem> build(Computation wanted, boolean keepGoing) {
    evaluator.failures.clear();
    root.waiters = 1;
    retarget(wanted);
    drive(keepGoing);
    root.waiters = 0;
    boolean finished = root.state == Node.State.DONE;
    if (!finished || leftovers || workers.overrun != null) {
      leftovers = false;
      evaluator.demand.halt(root);
      graph.nodes().stream().filter(Engine::underWay).forEach(evaluator.demand::putAside);
      evaluator.demand.work(Integer.MAX_VALUE);
    }
    Overrun overrun = workers.overrun;
    if (overrun != null) {
      workers.overrun = null;
      evaluator.brokenCycles.clear();
      graph.cutEdges(root);
      graph.clear();
      throw overrun;
    }
    if (!finished) {
      return evaluator.failures.stream().filter(Diagnosis::stands).map(Diagnosis::of).toList();
    }
    if (!root.failed()) {
      evaluator.discardStoredTraces = false;
      graph.sweep();
    }
    return Diagnosis.below(root);
  }

  /** During a build: replaces what it is for. */
  public void retarget(Computation wanted) {
    targets = wanted;
    root.suspect = true;
    evaluator.demand.restart(root);
  }

  /** Takes in the stored traces anew, after another process has built. Nothing may be running. */
  public void rereadTraces() {
    evaluator.discardStoredTraces = false;
    for (Node node : graph.nodes()) {
      Trace stored = traces.get(node.key);
      if (stored != null) {
        node.trace = stored;
        node.explained = false;
      }
    }
    invalidateAll();
  }

  /** Whether work is running that began after a moment on the clock of System.nanoTime. */
  public boolean isBusySince(long nanos) {
    return workers.running().stream().anyMatch(attempt -> attempt.startedNanos - nanos > 0);
  }

  /** Whether work that began after such a moment is out of date, and has yet to end. */
  public boolean isOutdatedSince(long nanos) {
    return workers.running().stream()
        .anyMatch(attempt -> attempt.obsolete && attempt.startedNanos - nanos > 0);
  }

  /** Cancels running work, whether or not it allows that. It starts again if it is still wanted. */
  public void cancel(Predicate<Key> chosen) {
    for (Attempt attempt : workers.running()) {
      if (chosen.test(attempt.node.key)) {
        attempt.abandoned = true;
        workers.cancel(attempt);
      }
    }
  }

  private static boolean underWay(Node node) {
    return node.state != Node.State.DONE && node.state != Node.State.DIRTY;
  }

  private void drive(boolean keepGoing) {
    boolean interrupted = false;
    while (true) {
      boolean quiet = !workers.receive();
      if (root.state == Node.State.DIRTY) {
        evaluator.demand.restart(root);
      }
      quiet &= evaluator.demand.work(BATCH) && root.state != Node.State.DIRTY;
      boolean givenUp = stopped || workers.overrun != null;
      boolean stopping = givenUp || (!keepGoing && !evaluator.failures.isEmpty());
      if (givenUp) {
        workers.running().forEach(workers::cancel);
      }
      // Once the targets are done, what still runs or waits is wanted by nothing.
      workers.dispatch(stopping || root.state == Node.State.DONE);
      if (!quiet || (workers.overrun != null && !givenUp)) {
        continue;
      }
      if (workers.busy()) {
        try {
          workers.awaitMessage();
        } catch (InterruptedException e) {
          interrupted = true;
          stopped = true;
        }
      } else if (workers.running().isEmpty() && (stopping || root.state == Node.State.DONE)) {
        break;
      } else if (stopping || root.state == Node.State.DONE) {
        leftovers = true;
        workers.running().forEach(workers::cancel);
      } else {
        unstick();
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private void unstick() {
    List<Node> cycle = Diagnosis.cycleBelow(root);
    if (cycle.isEmpty()) {
      workers.breakDeadlock();
    } else {
      evaluator.breakCycle(cycle);
    }
  }

  /** A key, what wanted it, and so on up to a target. */
  public List<Key> chain(Key key) {
    Node node = graph.find(key);
    return node == null ? List.of(key) : Diagnosis.chain(node);
  }

  /** Says that the key's own state may have changed. It is looked at when it is next wanted. */
  public void invalidate(Key key) {
    Node node = graph.find(key);
    if (node != null) {
      invalidator.invalidate(node);
    }
  }

  /** Says that any key may have changed. */
  public void invalidateAll() {
    graph.nodes().forEach(invalidator::invalidate);
  }

  /** Makes every key run once more, whatever its trace says. Nothing may be running. */
  public void discardTraces() {
    evaluator.discardStoredTraces = true;
    for (Node node : graph.nodes()) {
      node.trace = node.trace == null ? null : node.trace.with(Trace.Status.DISCARDED);
    }
    invalidateAll();
  }

  /** Adds a member to the set that a key {@linkplain Step.Gather gathers}, or removes one. */
  public void patch(Key set, Key member, boolean present) {
    Node node = graph.find(set);
    if (node != null) {
      invalidator.patch(node, member, present);
    }
  }

  /** The key's value, if it is up to date and has not failed. */
  public OptionalLong value(Key key) {
    Node node = graph.find(key);
    return node == null || node.state != Node.State.DONE || node.failed()
        ? OptionalLong.empty()
        : OptionalLong.of(node.value);
  }

  /** Whether the key's work is on a thread. */
  public boolean isRunning(Key key) {
    Node node = graph.find(key);
    return node != null && node.state == Node.State.RUNNING;
  }

  /** The key's stored trace, if it has one. */
  public @Nullable Trace stored(Key key) {
    return traces.get(key);
  }

  /** What the key's last run saw, in this process or an earlier one. */
  public @Nullable Trace trace(Key key) {
    Node node = graph.find(key);
    return node == null || node.trace == null ? traces.get(key) : node.trace;
  }

  /** What the key has asked for so far, or was last found to depend on. */
  public List<Trace.Dependency> dependencies(Key key) {
    Node node = graph.find(key);
    if (node == null) {
      return List.of();
    }
    Stream<Edge> members =
        node.members == null ? Stream.of() : node.members.values().stream().sorted();
    return Stream.concat(node.edges.stream(), members).map(Edge::asDependency).toList();
  }

  /** Whether one key is among what another has asked for, directly or not. */
  public boolean isBelow(Key lower, Key upper) {
    Set<Node> seen = new HashSet<>();
    Deque<Node> todo = new ArrayDeque<>();
    for (Node node = graph.find(lower); node != null; node = todo.poll()) {
      if (node.key.equals(upper)) {
        return true;
      }
      for (Edge edge = node.users; edge != null; edge = edge.next) {
        if (seen.add(edge.user)) {
          todo.add(edge.user);
        }
      }
    }
    return false;
  }

  /** The recorded time, in milliseconds, of the work between a wanted key and its target. */
  public long timeAbove(Key key) {
    Node node = graph.find(key);
    return node == null ? 0 : node.path;
  }

  /** Drops the stored trace of a key that is gone for good. */
  public void forget(Key key) {
    traces.remove(key);
  }

  /** Whether some target has depended on the key. */
  public boolean knows(Key key) {
    return graph.find(key) != null;
  }

  /**
   * Has the building thread make a change, during this build or at the start of the next. Work that
   * it causes goes before work that is already waiting. Any thread may call this.
   */
  public void post(Runnable change) {
    workers.post(
        () -> {
          invalidator.epoch++;
          change.run();
        });
  }

  /** Cancels all work, for good. Any thread may call this. */
  public void stop() {
    stopped = true;
    workers.post(() -> {});
  }

  @Override
  public void close() {
    workers.close();
  }
}
