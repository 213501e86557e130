package jbuild.graph;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import jbuild.errors.Failure;
import jbuild.jvm.HeapLimits;
import jbuild.slots.Slots;
import org.jspecify.annotations.Nullable;

/**
 * Brings wanted nodes up to date. It checks a node's recorded dependencies group by group, and runs
 * the node's computation only if one of them has changed or the run record cannot be used.
 */
final class Evaluator {
  final WaitQueue waitQueue;
  private final Graph graph;
  private final Function<Key, Computation> computations;
  private final RunRecords runRecords;
  private final Workers workers;

  /** The nodes that have failed themselves, and not through a dependency, in the current build. */
  final Set<Node> failures = new LinkedHashSet<>();

  /**
   * The nodes at which cycles were broken. Their arcs may not reach every key whose change could
   * remove the cycle, so any change makes them dirty.
   */
  final Set<Node> brokenCycles = new LinkedHashSet<>();

  /** Whether run records are marked as discarded as they are loaded, after a request to rebuild. */
  boolean discardStoredRunRecords;

  /** Counts the builds. */
  int build;

  /** The run records that last only for this process, of nodes that the graph has dropped. */
  final Map<Key, RunRecord> keptRunRecords = new HashMap<>();

  Evaluator(
      Graph graph, Function<Key, Computation> computations, RunRecords runRecords, Slots slots) {
    this.graph = graph;
    this.computations = computations;
    this.runRecords = runRecords;
    Scheduler scheduler = new Scheduler(slots);
    this.waitQueue = new WaitQueue(scheduler, this::evaluate);
    this.workers = new Workers(graph, scheduler, waitQueue, this::started, this::finished);
    slots.onFreed(() -> workers.post(() -> {}));
  }

  Workers workers() {
    return workers;
  }

  private void evaluate(Node node) {
    if (graph.jobs() > HeapLimits.JOBS.most()) {
      workers.giveUp(
          () ->
              new GraphTooLarge("There are " + HeapLimits.JOBS.passed("jobs and questions"), node));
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
      node.defersInvalidation = computation.defersInvalidation();
      node.lastsForProcess = computation.retention() == Computation.Retention.ENGINE;
      DirtyReason reason = reasonOfItsOwn(node, computation);
      if (reason != null) {
        compute(node, computation, reason);
        return;
      }
      if (!node.explained) {
        restoreArcs(node, requireNonNull(node.runRecord));
      }
    }
    check(node);
  }

  /** Why the node must be computed whatever its dependencies' values are, or null. */
  private @Nullable DirtyReason reasonOfItsOwn(Node node, Computation computation) {
    if (computation.retention() == Computation.Retention.NONE) {
      node.runRecord = null;
    } else if (node.runRecord == null && computation.retention() == Computation.Retention.STORED) {
      RunRecord stored = runRecords.get(node.key);
      node.runRecord =
          stored != null && discardStoredRunRecords
              ? stored.with(RunRecord.Status.DISCARDED)
              : stored;
    } else if (node.runRecord == null) {
      node.runRecord = keptRunRecords.remove(node.key);
    }
    RunRecord runRecord = node.runRecord;
    if (runRecord == null) {
      return DirtyReason.NEW;
    }
    if (runRecord.status() != RunRecord.Status.SOUND) {
      return DirtyReason.of(runRecord.status());
    }
    return runRecord.signature() != computation.signature()
        ? DirtyReason.REDEFINED
        : computation.whyLost(runRecord);
  }

  /** Rebuilds the node's arcs and value from its run record, with every arc still to be checked. */
  private void restoreArcs(Node node, RunRecord runRecord) {
    graph.cutArcs(node);
    for (RunRecord.Dependency dependency : runRecord.dependencies()) {
      DependencyArc arc =
          graph.link(node, dependency.key(), dependency.group(), dependency.orderOnly());
      arc.seen = dependency.seen();
      node.doubt(arc);
    }
    node.value = runRecord.value();
    node.explained = true;
  }

  /**
   * Checks the earliest group of dependencies that may have changed. A running node is checked too,
   * so that outdated work can be cancelled early.
   */
  void check(Node node) {
    List<DependencyArc> group = node.takeDoubts();
    if (!group.isEmpty()) {
      node.check = new DependencyWait(group.get(0).group, false, wait -> checked(node, wait));
      waitQueue.begin(node.check, group);
    } else if (node.state == Node.State.CHECKING && node.cutShort) {
      compute(
          node,
          computations.apply(node.key),
          requireNonNull(DirtyReason.of(RunRecord.Status.UNFINISHED)));
    } else if (node.state == Node.State.CHECKING) {
      settle(node);
    }
  }

  private void checked(Node node, DependencyWait wait) {
    node.check = null;
    List<Node> failed = wait.failed();
    DependencyArc changed = null;
    for (DependencyArc arc : wait.arcs) {
      if (arc.state == DependencyArc.State.CUT) {
        continue;
      }
      if (arc.dependency.failed()) {
        node.doubt(arc);
      } else if (arc.group == DependencyArc.MEMBERS) {
        node.value += arc.term(arc.dependency.value) - arc.term(arc.seen);
        arc.seen = arc.dependency.value;
      } else if (arc.changed()) {
        node.doubt(arc);
        changed = changed == null ? arc : changed;
      }
    }
    if (failed.isEmpty() && changed == null) {
      check(node);
    } else if (node.state == Node.State.RUNNING) {
      workers.supersede(requireNonNull(node.active));
    } else if (!failed.isEmpty()) {
      node.blockers = failed;
      waitQueue.settle(node);
    } else if (node.failure != null && hasSoundRunRecord(node)) {
      // It failed before its work ran, so its dependencies may again match its run record.
      node.suspect = true;
      waitQueue.restart(node);
    } else {
      Key cause = requireNonNull(changed).dependency.key;
      compute(node, computations.apply(node.key), DirtyReason.changed(cause));
    }
  }

  private static boolean hasSoundRunRecord(Node node) {
    return node.runRecord != null && node.runRecord.status() == RunRecord.Status.SOUND;
  }

  void compute(Node node, Computation computation, DirtyReason reason) {
    graph.cutArcs(node);
    node.failure = null;
    node.blockers = List.of();
    node.state = Node.State.COMPUTING;
    ActiveComputation active = new ActiveComputation(node, computation);
    node.active = active;
    advance(active, () -> computation.start(reason));
  }

  private void advance(ActiveComputation active, Supplier<Continuation> next) {
    Continuation continuation;
    try {
      continuation = next.get();
    } catch (RuntimeException e) {
      conclude(active, null, Failure.of(e));
      settle(active.node);
      return;
    }
    if (continuation instanceof Continuation.Need need) {
      need(active, need);
    } else if (continuation instanceof Continuation.Done done) {
      conclude(active, new Work.Outcome(done.value(), false), null);
      settle(active.node);
    } else if (continuation instanceof Continuation.Gather gather) {
      gather(active.node, gather.members());
    } else {
      workers.queue(active, (Continuation.Run) continuation);
    }
  }

  private void need(ActiveComputation active, Continuation.Need need) {
    if (need.keys().isEmpty() && need.orderOnly().isEmpty()) {
      advance(active, () -> need.then().apply(List.of()));
      return;
    }
    Node node = active.node;
    DependencyWait wait =
        new DependencyWait(
            active.groups++,
            false,
            ended -> {
              active.waits.remove(ended);
              node.blockers = ended.failed();
              if (node.blockers.isEmpty()) {
                advance(active, () -> need.then().apply(ended.recordValues()));
              } else {
                node.active = null;
                waitQueue.settle(node);
              }
            });
    active.waits.add(wait);
    waitQueue.begin(wait, graph.link(node, wait.group, need.keys(), need.orderOnly()));
  }

  private void gather(Node node, Collection<Key> members) {
    node.active = null;
    node.members = new HashMap<>();
    node.value = 0;
    node.explained = true;
    node.state = Node.State.CHECKING;
    for (Key member : members) {
      DependencyArc arc = graph.addMember(node, member);
      if (arc != null) {
        node.doubt(arc);
      }
    }
    check(node);
  }

  private void started(ActiveComputation active) {
    RunRecord last = active.previous;
    remember(
        active, last == null ? RunRecord.NEVER_FINISHED : last.with(RunRecord.Status.UNFINISHED));
  }

  private void finished(ActiveComputation active, Workers.Result result) {
    Node node = active.node;
    node.ranJobIn = active.computation.mayHaveSideEffects() ? build : node.ranJobIn;
    Failure failure = result.failure();
    boolean refused = failure instanceof Problem.Cycle || failure instanceof Problem.Deadlock;
    if (refused && !active.obsolete && !node.suspect) {
      node.cutShort = failure instanceof Problem.Cycle;
      failInCycle(node, requireNonNull(failure));
      return;
    }
    boolean dropped = active.abandoned || (active.cancelled && result.outcome() == null);
    dropped |= refused;
    if (!dropped) {
      conclude(active, result.outcome(), result.failure());
    }
    waitQueue.halt(node);
    if (!active.obsolete && !node.suspect && !active.cancelled && !node.blockers.isEmpty()) {
      blockAfterRunning(node);
    } else if (dropped || node.suspect || node.waiters == 0) {
      waitQueue.restart(node);
    } else {
      node.state = Node.State.CHECKING;
      check(node);
    }
  }

  /**
   * Settles a node whose work ended because a dependency failed. That dependency may have been
   * invalidated while the threads were still unwinding, and then the node starts over.
   */
  private void blockAfterRunning(Node node) {
    boolean stillFailed =
        node.blockers.stream().allMatch(dep -> dep.state == Node.State.DONE && dep.failed());
    if (stillFailed && node.takeDoubts().isEmpty()) {
      node.cutShort = true;
      node.explained = true;
      node.arcs.stream().filter(arc -> node.blockers.contains(arc.dependency)).forEach(node::doubt);
      waitQueue.settle(node);
    } else {
      waitQueue.restart(node);
    }
  }

  private void conclude(
      ActiveComputation active, Work.@Nullable Outcome outcome, @Nullable Failure failure) {
    Node node = active.node;
    node.active = null;
    node.explained = true;
    node.failure = failure;
    if (outcome != null) {
      node.value = outcome.value();
      if (active.computation.retention() != Computation.Retention.NONE) {
        remember(active, active.runRecord(outcome));
      }
    }
  }

  private void remember(ActiveComputation active, RunRecord runRecord) {
    Computation.Retention retention = active.computation.retention();
    if (retention != Computation.Retention.NONE) {
      active.node.runRecord = runRecord;
    }
    if (retention == Computation.Retention.STORED) {
      runRecords.put(active.node.key, runRecord);
    }
  }

  private void settle(Node node) {
    if (node.failure != null) {
      failures.add(node);
    }
    waitQueue.settle(node);
  }

  /**
   * Breaks a cycle of nodes that wait for one another. If no member is out of date or optional, the
   * last one is failed. The failure then passes through the others to the first, which is the one
   * that is wanted from outside.
   */
  void breakCycle(List<Node> cycle) {
    for (Node member : cycle) {
      ActiveComputation active = member.state == Node.State.RUNNING ? member.active : null;
      if (active != null && (active.obsolete || member.suspect || member.check != null)) {
        // What it waits for may be out of date, and so may the cycle.
        waitQueue.abandonCheck(member);
        active.obsolete = true;
        active.abandoned = true;
        workers.cancel(active);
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
      DependencyArc changed = changeInCheck(member);
      if (changed != null) {
        // It will be computed anyway, and may then ask for less than its last run did.
        waitQueue.abandonCheck(member);
        compute(
            member, computations.apply(member.key), DirtyReason.changed(changed.dependency.key));
        return;
      }
    }
    Node node = cycle.get(cycle.size() - 1);
    brokenCycles.add(node);
    Failure failure = new Problem.Cycle(cycle.stream().map(member -> member.key).toList());
    if (node.state == Node.State.RUNNING) {
      workers.refuse(requireNonNull(node.active), failure);
    } else {
      failInCycle(node, failure);
    }
  }

  /**
   * Finds a dependency that has already changed in the group that a node is still checking, if the
   * node has a sound run record.
   */
  private static @Nullable DependencyArc changeInCheck(Node node) {
    if (node.state != Node.State.CHECKING || node.check == null || !hasSoundRunRecord(node)) {
      return null;
    }
    return node.check.arcs.stream()
        .filter(
            arc ->
                arc.state == DependencyArc.State.ARRIVED
                    && !arc.dependency.failed()
                    && arc.changed())
        .findFirst()
        .orElse(null);
  }

  private void skip(Node node) {
    brokenCycles.add(node);
    waitQueue.halt(node);
    graph.cutArcs(node);
    node.value = 0;
    node.skipped = true;
    settle(node);
  }

  /**
   * Fails a node that is part of a cycle. The next change of any kind makes it try again, but if
   * its work had started, its dependencies are checked before that work runs again.
   */
  private void failInCycle(Node node, Failure failure) {
    brokenCycles.add(node);
    waitQueue.halt(node);
    node.blockers = List.of();
    node.explained = node.cutShort;
    node.failure = failure;
    settle(node);
  }
}
