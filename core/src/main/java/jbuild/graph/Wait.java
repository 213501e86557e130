package jbuild.graph;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** A group of edges, and what happens once all their dependencies are done. */
final class Wait {
  final int group;
  final List<Edge> edges = new ArrayList<>();
  final Consumer<Wait> then;
  final boolean holdsThread;
  int outstanding;
  boolean over;

  Wait(int group, boolean holdsThread, Consumer<Wait> then) {
    this.group = group;
    this.holdsThread = holdsThread;
    this.then = then;
  }

  List<Node> failed() {
    List<Node> failed = new ArrayList<>(0);
    for (Edge edge : edges) {
      if (edge.state != Edge.State.CUT && edge.dependency.failed()) {
        failed.add(edge.dependency);
      }
    }
    return failed;
  }

  /** Notes on each edge what it saw, and returns that for those that are not order-only. */
  List<Long> see() {
    List<Long> values = new ArrayList<>(edges.size());
    for (Edge edge : edges) {
      edge.seen = edge.dependency.value;
      if (!edge.orderOnly) {
        values.add(edge.seen);
      }
    }
    return values;
  }
}
