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

/** One computation of a node, from its first step to its last. */
final class ActiveComputation {
  final Node node;
  final Computation computation;
  final long signature;
  final @Nullable RunRecord previous;
  final Set<DependencyWait> waits = new LinkedHashSet<>(2);

  /** For each wait that a thread is blocked in, how to turn that thread away. */
  final Map<DependencyWait, Runnable> refusals = new LinkedHashMap<>(2);

  /** The threads of its work, started or not. */
  final Set<WorkerContext> threads = new LinkedHashSet<>(2);

  int groups;
  long startedNanos;
  boolean cancellable;

  /** Something that it has used has changed since, so checking further is pointless. */
  boolean obsolete;

  /** Whatever the work returns is void: one of its requests was refused. */
  volatile boolean abandoned;

  volatile boolean cancelled;

  ActiveComputation(Node node, Computation computation) {
    this.node = node;
    this.computation = computation;
    this.signature = computation.signature();
    this.previous = node.runRecord;
  }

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
