package jbuild.graph;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** A group of edges, and what happens once all their dependencies are done. */
final class DependencyWait {
  final int group;
  final List<DependencyArc> arcs = new ArrayList<>();
  final Consumer<DependencyWait> then;
  final boolean holdsThread;
  int outstanding;
  boolean over;

  DependencyWait(int group, boolean holdsThread, Consumer<DependencyWait> then) {
    this.group = group;
    this.holdsThread = holdsThread;
    this.then = then;
  }

  List<Node> failed() {
    List<Node> failed = new ArrayList<>(0);
    for (DependencyArc arc : arcs) {
      if (arc.state != DependencyArc.State.CUT && arc.dependency.failed()) {
        failed.add(arc.dependency);
      }
    }
    return failed;
  }

  /** Notes on each edge what it saw, and returns that for those that are not order-only. */
  List<Long> see() {
    List<Long> values = new ArrayList<>(arcs.size());
    for (DependencyArc arc : arcs) {
      arc.seen = arc.dependency.value;
      if (!arc.orderOnly) {
        values.add(arc.seen);
      }
    }
    return values;
  }
}
