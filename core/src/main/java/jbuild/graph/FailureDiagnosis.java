package jbuild.graph;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Finds out why nodes are stuck or have failed. */
final class FailureDiagnosis {
  private FailureDiagnosis() {}

  /** Finds the failures that keep a finished node from having a value. */
  static List<Problem> below(Node top) {
    List<Problem> problems = new ArrayList<>();
    Set<Node> visited = new HashSet<>();
    Deque<Node> queue = new ArrayDeque<>();
    for (Node node = top; node != null; node = queue.poll()) {
      if (failedItself(node)) {
        problems.add(of(node));
      }
      for (Node blocker : node.blockers) {
        if (visited.add(blocker)) {
          blocker.wantedBy = node;
          queue.add(blocker);
        }
      }
    }
    return problems;
  }

  /** Whether the node has failed itself, and not because of a dependency. */
  static boolean failedItself(Node node) {
    return node.failure != null && node.blockers.isEmpty();
  }

  static Problem of(Node failed) {
    return new Problem(requireNonNull(failed.failure), chain(failed));
  }

  /** The node's key, the key that wanted it, and so on up to a target. */
  static List<Key> chain(Node first) {
    Set<Key> chain = new LinkedHashSet<>();
    Node node = first;
    while (node.wantedBy != null && chain.add(node.key)) {
      node = node.wantedBy;
    }
    return List.copyOf(chain);
  }

  /**
   * Finds a cycle among the nodes that {@code top} waits for, directly or not. Each node in the
   * result waits for the next. The result is empty if there is no cycle.
   */
  static List<Node> cycleBelow(Node top) {
    List<Node> path = new ArrayList<>(List.of(top));
    Map<Node, Iterator<Node>> onPath =
        new HashMap<>(Map.of(top, WaitQueue.awaitedBy(top).iterator()));
    Set<Node> cleared = new HashSet<>();
    while (!path.isEmpty()) {
      Node last = path.get(path.size() - 1);
      Iterator<Node> awaited = requireNonNull(onPath.get(last));
      if (!awaited.hasNext()) {
        cleared.add(last);
        onPath.remove(path.remove(path.size() - 1));
        continue;
      }
      Node next = awaited.next();
      if (onPath.containsKey(next)) {
        return path.subList(path.indexOf(next), path.size());
      }
      if (!cleared.contains(next)) {
        path.add(next);
        onPath.put(next, WaitQueue.awaitedBy(next).iterator());
      }
    }
    return path;
  }
}
