package jbuild.graph;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The state of a computation that is in progress for a node, from its start until it has a value or
 * is dropped.
 */
final class ActiveComputation {
  final Node node;
  final Computation computation;
  final long signature;
  final @Nullable RunRecord previous;
  final Set<DependencyWait> waits = new LinkedHashSet<>(2);

  /** For each wait that blocks a thread, the code that wakes that thread with an exception. */
  final Map<DependencyWait, Runnable> refusals = new LinkedHashMap<>(2);

  /** The workers that run its work, including those that are still queued. */
  final Set<WorkerContext> threads = new LinkedHashSet<>(2);

  /** How many groups of dependencies it has asked for, which is also the next group's number. */
  int groups;

  long startedNanos;
  boolean cancellable;

  /** Whether a dependency has changed since it was used, so that further checks are pointless. */
  boolean obsolete;

  /** Whether one of the work's requests was refused, so that its result must be ignored. */
  volatile boolean abandoned;

  volatile boolean cancelled;

  ActiveComputation(Node node, Computation computation) {
    this.node = node;
    this.computation = computation;
    this.signature = computation.signature();
    this.previous = node.runRecord;
  }

  /** Builds the record of this run from the node's arcs, leaving out repeated dependencies. */
  RunRecord runRecord(Work.Outcome outcome) {
    List<RunRecord.Dependency> dependencies = new ArrayList<>(node.arcs.size());
    Map<Key, Long> listed = new HashMap<>();
    for (DependencyArc arc : node.arcs) {
      if (arc.orderOnly || !Objects.equals(listed.put(arc.dependency.key, arc.seen), arc.seen)) {
        dependencies.add(arc.asDependency());
      }
    }
    long millis = threads.isEmpty() ? 0 : (System.nanoTime() - startedNanos) / 1_000_000;
    return new RunRecord(
        outcome.disturbed() ? RunRecord.Status.DISTURBED : RunRecord.Status.SOUND,
        signature,
        outcome.value(),
        System.currentTimeMillis() - millis,
        (int) Math.min(millis, Integer.MAX_VALUE),
        List.copyOf(dependencies));
  }
}
