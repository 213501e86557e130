package jbuild.graph;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Finds out why nodes are stuck or have failed. */
final class Diagnosis {
  private Diagnosis() {}

  /** The failures that keep a finished node from having a value. */
  static List<Problem> below(Node top) {
    List<Problem> problems = new ArrayList<>();
    Set<Node> visited = new HashSet<>();
    Deque<Node> queue = new ArrayDeque<>();
    for (Node node = top; node != null; node = queue.poll()) {
      if (stands(node)) {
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

  static boolean stands(Node node) {
    return node.failure != null && node.blockers.isEmpty();
  }

  static Problem of(Node failed) {
    Set<Key> chain = new LinkedHashSet<>();
    Node node = failed;
    while (node.wantedBy != null && chain.add(node.key)) {
      node = node.wantedBy;
    }
    return new Problem(requireNonNull(failed.failure), List.copyOf(chain));
  }

  /** When no work can go on, every unfinished node waits for another: any path ends in a cycle. */
  static List<Node> cycleBelow(Node top) {
    Map<Node, Integer> positions = new HashMap<>();
    List<Node> path = new ArrayList<>();
    Node node = top;
    while (positions.putIfAbsent(node, path.size()) == null) {
      path.add(node);
      node = Demand.awaitedBy(node).get(0);
    }
    return path.subList(requireNonNull(positions.get(node)), path.size());
  }
}
