package jbuild.graph;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import jbuild.snapshot.SnapshotWriter;
import jbuild.text.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * Writes a graph for {@link SavedGraph}, with those nodes of the former snapshot that were never
 * loaded. A node that is out of date is left out, unless one that is kept depends on it.
 */
final class GraphWriter {
  private final SavedGraph former;
  private final Set<Node> brokenCycles;

  /**
   * Every node at its {@link Node#number}, or null for one of the former snapshot that was never
   * loaded.
   */
  private final @Nullable Node[] nodes;

  /** By that number, the node's number in the new snapshot, or -1 if it is left out. */
  private final int[] numbers;

  GraphWriter(Graph graph, Set<Node> brokenCycles) {
    this.former = graph.saved();
    this.brokenCycles = brokenCycles;
    int count = former.nodes.size();
    for (Node node : graph.nodes()) {
      node.number = node.saved < 0 ? count++ : node.saved;
    }
    nodes = new Node[count];
    graph.nodes().forEach(node -> nodes[node.number] = node);
    numbers = new int[count];
    int kept = 0;
    for (int old = 0; old < count; old++) {
      numbers[old] = keepsArcs(old) || hasUsers(old) ? kept++ : -1;
    }
  }

  private static boolean isCurrent(Node node) {
    return node.state == Node.State.DONE && !node.failed() && !node.suspect;
  }

  /**
   * A set that is out of date is kept too, so that one failed job does not cost the sum of all the
   * others.
   */
  private static boolean isSet(Node node) {
    return node.members != null && node.explained && !node.suspect;
  }

  private boolean keepsArcs(int old) {
    Node node = nodes[old];
    return node == null || isCurrent(node) || isSet(node);
  }

  private boolean hasUsers(int old) {
    boolean[] any = {false};
    forEachUser(old, (user, asMember, seen) -> any[0] = true);
    return any[0];
  }

  private void forEachUser(int old, SavedGraph.Users users) {
    if (old < former.nodes.size()) {
      former.forEachUser(
          old,
          (user, asMember, seen) -> {
            if (keepsArcs(user)) {
              users.accept(user, asMember, seen);
            }
          });
    }
    Node node = nodes[old];
    for (DependencyArc arc = node == null ? null : node.users; arc != null; arc = arc.next) {
      // The root is not among the graph's nodes, and has no number.
      if (arc.user.number >= 0 && keepsArcs(arc.user.number)) {
        users.accept(arc.user.number, arc.group == DependencyArc.MEMBERS, arc.seen);
      }
    }
  }

  /** Whether a new process must look at a node although nothing has changed. */
  private boolean isOpen(Node node) {
    return !isCurrent(node)
        || node.lastsForProcess
        || brokenCycles.contains(node)
        || (node.runRecord != null && node.runRecord.status() != RunRecord.Status.SOUND);
  }

  /** Whether a set that a node is in has yet to take its value. */
  private static boolean isAwaitedBySet(Node node) {
    for (DependencyArc arc = node.users; arc != null; arc = arc.next) {
      if (arc.group == DependencyArc.MEMBERS
          && (arc.state != DependencyArc.State.TRUSTED || arc.seen != node.value)) {
        return true;
      }
    }
    return false;
  }

  void write(SnapshotWriter out, Predicate<Key> listed) {
    Bytes.Out open = new Bytes.Out();
    List<String> listedKeys = new ArrayList<>();
    out.section(SavedGraph.NODES);
    for (int old = 0; old < nodes.length; old++) {
      if (numbers[old] >= 0) {
        Node loaded = nodes[old];
        Node node = loaded == null ? former.load(former.keyOf(old), old) : loaded;
        if (isOpen(node) || isAwaitedBySet(node)) {
          open.number(numbers[old]);
        }
        if (listed.test(node.key)) {
          listedKeys.add(node.key.text());
        }
        out.add(node.key.text(), encode(node, old));
      }
    }
    out.value(SavedGraph.OPEN, open);
    out.value(SavedGraph.LISTED, new Bytes.Out().texts(listedKeys));
  }

  private Bytes.Out encode(Node node, int old) {
    Bytes.Out out = new Bytes.Out();
    out.number(
        (isSet(node) ? SavedGraph.SET : 0)
            + (node.defersInvalidation ? SavedGraph.DEFERS_INVALIDATION : 0)
            + (node.isLeaf() ? SavedGraph.LEAF : 0));
    out.hash(node.value);
    forEachUser(
        old,
        (user, asMember, seen) -> {
          out.number(2L * numbers[user] + (asMember ? 1 : 0));
          if (asMember) {
            out.hash(seen);
          }
        });
    return out;
  }
}
