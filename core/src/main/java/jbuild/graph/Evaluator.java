package jbuild.graph;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import jbuild.jvm.Heap;
import org.jspecify.annotations.Nullable;

/** Brings one wanted node up to date: checks what it saw last time and, if need be, computes it. */
final class Evaluator {
  final Demand demand;
  private final Graph graph;
  private final Function<Key, Computation> computations;
  private final Traces traces;
  private final Workers workers;

  /** The nodes that were found to have failed by themselves, until someone clears it. */
  final Set<Node> failures = new LinkedHashSet<>();

  /** The nodes at which cycles were broken. Their edges may not reach all that could end those. */
  final Set<Node> brokenCycles = new LinkedHashSet<>();

  boolean discardStoredTraces;

  Evaluator(Graph graph, Function<Key, Computation> computations, Traces traces, int jobs) {
    this.graph = graph;
    this.computations = computations;
    this.traces = traces;
    Scheduler scheduler = new Scheduler(jobs);
    this.demand = new Demand(scheduler, this::evaluate);
    this.workers = new Workers(graph, scheduler, demand, this::started, this::finished);
  }

  Workers workers() {
    return workers;
  }

  private void evaluate(Node node) {
    if (graph.jobs() > Heap.JOBS.most()) {
      workers.giveUp(
          () -> new Overrun("There are " + Heap.JOBS.passed("jobs and questions"), node));
      return;
    }
    node.state = Node.State.CHECKING;
    node.blockers = List.of();
    if (node.suspect || !node.explained) {
      node.suspect = false;
      node.skipped = false;
      if (node.failure != null || node.cutShort) {
        node.failure = null;
        node.explained = false;
      }
      Computation computation = computations.apply(node.key);
      Reason reason = reasonOfItsOwn(node, computation);
      if (reason != null) {
        compute(node, computation, reason);
        return;
      }
      if (!node.explained) {
        adopt(node, requireNonNull(node.trace));
      }
    }
    check(node);
  }

  private @Nullable Reason reasonOfItsOwn(Node node, Computation computation) {
    if (computation.memory() == Computation.Memory.NONE) {
      node.trace = null;
    } else if (node.trace == null && computation.memory() == Computation.Memory.STORED) {
      Trace stored = traces.get(node.key);
      node.trace =
          stored != null && discardStoredTraces ? stored.with(Trace.Status.DISCARDED) : stored;
    }
    Trace trace = node.trace;
    if (trace == null) {
      return Reason.NEW;
    }
    if (trace.status() != Trace.Status.SOUND) {
      return Reason.of(trace.status());
    }
    return trace.signature() != computation.signature()
        ? Reason.REDEFINED
        : computation.lost(trace);
  }

  private void adopt(Node node, Trace trace) {
    graph.cutEdges(node);
    for (Trace.Dependency dependency : trace.dependencies()) {
      Edge edge = graph.link(node, dependency.key(), dependency.group(), dependency.orderOnly());
      edge.seen = dependency.seen();
      node.doubt(edge);
    }
    node.value = trace.value();
    node.explained = true;
  }

  /** Checks the next group that is in doubt. A running node is checked too, to cancel it early. */
  void check(Node node) {
    List<Edge> group = node.takeDoubts();
    if (!group.isEmpty()) {
      node.check = new Wait(group.get(0).group, false, wait -> checked(node, wait));
      demand.begin(node.check, group);
    } else if (node.state == Node.State.CHECKING && node.cutShort) {
      compute(
          node, computations.apply(node.key), requireNonNull(Reason.of(Trace.Status.UNFINISHED)));
    } else if (node.state == Node.State.CHECKING) {
      settle(node);
    }
  }

  private void checked(Node node, Wait wait) {
    node.check = null;
    List<Node> failed = wait.failed();
    Edge changed = null;
    for (Edge edge : wait.edges) {
      if (edge.state == Edge.State.CUT) {
        continue;
      }
      if (edge.dependency.failed()) {
        node.doubt(edge);
      } else if (edge.group == Edge.MEMBERS) {
        node.value += edge.term(edge.dependency.value) - edge.term(edge.seen);
        edge.seen = edge.dependency.value;
      } else if (edge.changed()) {
        node.doubt(edge);
        changed = changed == null ? edge : changed;
      }
    }
    if (failed.isEmpty() && changed == null) {
      check(node);
    } else if (node.state == Node.State.RUNNING) {
      workers.supersede(requireNonNull(node.attempt));
    } else if (!failed.isEmpty()) {
      node.blockers = failed;
      demand.settle(node);
    } else if (node.failure != null && hasSoundTrace(node)) {
      // It failed before it ran, so things may be back to what the trace saw.
      node.suspect = true;
      demand.restart(node);
    } else {
      Key cause = requireNonNull(changed).dependency.key;
      compute(node, computations.apply(node.key), Reason.changed(cause));
    }
  }

  private static boolean hasSoundTrace(Node node) {
    return node.trace != null && node.trace.status() == Trace.Status.SOUND;
  }

  void compute(Node node, Computation computation, Reason reason) {
    graph.cutEdges(node);
    node.failure = null;
    node.blockers = List.of();
    node.state = Node.State.COMPUTING;
    Attempt attempt = new Attempt(node, computation);
    node.attempt = attempt;
    take(attempt, () -> computation.start(reason));
  }

  private void take(Attempt attempt, Supplier<Step> next) {
    Step step;
    try {
      step = next.get();
    } catch (RuntimeException e) {
      conclude(attempt, null, Failure.of(e));
      settle(attempt.node);
      return;
    }
    if (step instanceof Step.Need need) {
      need(attempt, need);
    } else if (step instanceof Step.Done done) {
      conclude(attempt, new Work.Outcome(done.value(), false), null);
      settle(attempt.node);
    } else if (step instanceof Step.Gather gather) {
      gather(attempt.node, gather.members());
    } else {
      workers.queue(attempt, (Step.Run) step);
    }
  }

  private void need(Attempt attempt, Step.Need need) {
    if (need.keys().isEmpty() && need.orderOnly().isEmpty()) {
      take(attempt, () -> need.then().apply(List.of()));
      return;
    }
    Node node = attempt.node;
    Wait wait =
        new Wait(
            attempt.groups++,
            false,
            ended -> {
              attempt.waits.remove(ended);
              node.blockers = ended.failed();
              if (node.blockers.isEmpty()) {
                take(attempt, () -> need.then().apply(ended.see()));
              } else {
                node.attempt = null;
                demand.settle(node);
              }
            });
    attempt.waits.add(wait);
    demand.begin(wait, graph.link(node, wait.group, need.keys(), need.orderOnly()));
  }

  private void gather(Node node, Collection<Key> members) {
    node.attempt = null;
    node.members = new HashMap<>();
    node.value = 0;
    node.explained = true;
    node.state = Node.State.CHECKING;
    for (Key member : members) {
      Edge edge = graph.addMember(node, member);
      if (edge != null) {
        node.doubt(edge);
      }
    }
    check(node);
  }

  private void started(Attempt attempt) {
    Trace last = attempt.previous;
    remember(attempt, last == null ? Trace.NEVER_FINISHED : last.with(Trace.Status.UNFINISHED));
  }

  private void finished(Attempt attempt, Workers.Result result) {
    Node node = attempt.node;
    Failure failure = result.failure();
    boolean refused = failure instanceof Failure.Cycle || failure instanceof Failure.Deadlock;
    if (refused && !attempt.obsolete && !node.suspect) {
      node.cutShort = failure instanceof Failure.Cycle;
      failInCycle(node, requireNonNull(failure));
      return;
    }
    boolean dropped = attempt.abandoned || (attempt.cancelled && result.outcome() == null);
    dropped |= refused;
    if (!dropped) {
      conclude(attempt, result.outcome(), result.failure());
    }
    demand.halt(node);
    if (!attempt.obsolete && !node.suspect && !attempt.cancelled && !node.blockers.isEmpty()) {
      blockAfterRunning(node);
    } else if (dropped || node.suspect || node.waiters == 0) {
      demand.restart(node);
    } else {
      node.state = Node.State.CHECKING;
      check(node);
    }
  }

  /** What failed it may have been invalidated while its threads were still unwinding. */
  private void blockAfterRunning(Node node) {
    boolean stillFailed =
        node.blockers.stream().allMatch(dep -> dep.state == Node.State.DONE && dep.failed());
    if (stillFailed && node.takeDoubts().isEmpty()) {
      node.cutShort = true;
      node.explained = true;
      node.edges.stream()
          .filter(edge -> node.blockers.contains(edge.dependency))
          .forEach(node::doubt);
      demand.settle(node);
    } else {
      demand.restart(node);
    }
  }

  private void conclude(
      Attempt attempt, Work.@Nullable Outcome outcome, @Nullable Failure failure) {
    Node node = attempt.node;
    node.attempt = null;
    node.explained = true;
    node.failure = failure;
    if (outcome != null) {
      node.value = outcome.value();
      if (attempt.computation.memory() != Computation.Memory.NONE) {
        remember(attempt, attempt.trace(outcome));
      }
    }
  }

  private void remember(Attempt attempt, Trace trace) {
    Computation.Memory memory = attempt.computation.memory();
    if (memory != Computation.Memory.NONE) {
      attempt.node.trace = trace;
    }
    if (memory == Computation.Memory.STORED) {
      traces.put(attempt.node.key, trace);
    }
  }

  private void settle(Node node) {
    if (node.failure != null) {
      failures.add(node);
    }
    demand.settle(node);
  }

  /**
   * Fails the last of some nodes that wait for one another. The failure then passes through the
   * others to the first, which is the one that is wanted from outside.
   */
  void breakCycle(List<Node> cycle) {
    for (Node member : cycle) {
      Attempt attempt = member.state == Node.State.RUNNING ? member.attempt : null;
      if (attempt != null && (attempt.obsolete || member.suspect || member.check != null)) {
        // What it waits for may be out of date, and so may the cycle.
        demand.abandonCheck(member);
        attempt.obsolete = true;
        attempt.abandoned = true;
        workers.cancel(attempt);
        return;
      }
    }
    for (Node member : cycle) {
      if (computations.apply(member.key).isOptional()) {
        skip(member);
        return;
      }
    }
    for (Node member : cycle) {
      Edge changed = changeInCheck(member);
      if (changed != null) {
        // It will be computed anyway, and may then ask for less than its trace did.
        demand.abandonCheck(member);
        compute(member, computations.apply(member.key), Reason.changed(changed.dependency.key));
        return;
      }
    }
    Node node = cycle.get(cycle.size() - 1);
    brokenCycles.add(node);
    Failure failure = new Failure.Cycle(cycle.stream().map(member -> member.key).toList());
    if (node.state == Node.State.RUNNING) {
      workers.refuse(requireNonNull(node.attempt), failure);
    } else {
      failInCycle(node, failure);
    }
  }

  /** An edge that has changed, in the group for whose rest a node with a trace is still waiting. */
  private static @Nullable Edge changeInCheck(Node node) {
    if (node.state != Node.State.CHECKING || node.check == null || !hasSoundTrace(node)) {
      return null;
    }
    return node.check.edges.stream()
        .filter(
            edge -> edge.state == Edge.State.ARRIVED && !edge.dependency.failed() && edge.changed())
        .findFirst()
        .orElse(null);
  }

  private void skip(Node node) {
    brokenCycles.add(node);
    demand.halt(node);
    graph.cutEdges(node);
    node.value = 0;
    node.skipped = true;
    settle(node);
  }

  /** The next change of any kind has the node try again, but work that ran is only checked. */
  private void failInCycle(Node node, Failure failure) {
    brokenCycles.add(node);
    demand.halt(node);
    node.blockers = List.of();
    node.explained = node.cutShort;
    node.failure = failure;
    settle(node);
  }
}
