package jbuild.graph;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** A node's wait for one group of dependencies, with the code to run once all of them are done. */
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

  /**
   * Records each dependency's current value on its arc, and returns the values of those that are
   * not order-only.
   */
  List<Long> recordValues() {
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
