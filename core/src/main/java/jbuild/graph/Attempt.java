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
final class Attempt {
  final Node node;
  final Computation computation;
  final long signature;
  final @Nullable Trace previous;
  final Set<Wait> waits = new LinkedHashSet<>(2);

  /** For each wait that a thread is blocked in, how to turn that thread away. */
  final Map<Wait, Runnable> refusals = new LinkedHashMap<>(2);

  /** The threads of its work, started or not. */
  final Set<Strand> strands = new LinkedHashSet<>(2);

  int groups;
  long startedNanos;
  boolean cancellable;

  /** Something that it has used has changed since, so checking further is pointless. */
  boolean obsolete;

  /** Whatever the work returns is void: one of its requests was refused. */
  volatile boolean abandoned;

  volatile boolean cancelled;

  Attempt(Node node, Computation computation) {
    this.node = node;
    this.computation = computation;
    this.signature = computation.signature();
    this.previous = node.trace;
  }

  Trace trace(Work.Outcome outcome) {
    List<Trace.Dependency> dependencies = new ArrayList<>(node.edges.size());
    Map<Key, Long> listed = new HashMap<>();
    for (Edge edge : node.edges) {
      if (edge.orderOnly
          || !Objects.equals(listed.put(edge.dependency.key, edge.seen), edge.seen)) {
        dependencies.add(edge.asDependency());
      }
    }
    long millis = strands.isEmpty() ? 0 : (System.nanoTime() - startedNanos) / 1_000_000;
    return new Trace(
        outcome.disturbed() ? Trace.Status.DISTURBED : Trace.Status.SOUND,
        signature,
        outcome.value(),
        System.currentTimeMillis() - millis,
        (int) Math.min(millis, Integer.MAX_VALUE),
        List.copyOf(dependencies));
  }
}
