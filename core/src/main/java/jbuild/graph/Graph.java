package jbuild.graph;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Holds the nodes by key, links them with arcs, and removes those that nothing uses any more. */
final class Graph {
  private final Map<Key, Node> nodes = new HashMap<>();
  private final Set<Node> unused = new LinkedHashSet<>();
  private final Predicate<Key> isJob;
  private int arcsMade;
  private int jobs;

  Graph(Predicate<Key> isJob) {
    this.isJob = isJob;
  }

  /** How many of the nodes count as jobs. */
  int jobs() {
    return jobs;
  }

  @Nullable Node find(Key key) {
    return nodes.get(key);
  }

  /** Forgets every node. Nothing may be under way. */
  void clear() {
    nodes.clear();
    jobs = 0;
    unused.clear();
  }

  Collection<Node> nodes() {
    return nodes.values();
  }

  DependencyArc link(Node user, Key key, int group, boolean orderOnly) {
    DependencyArc arc = arc(user, key, group, orderOnly);
    user.arcs.add(arc);
    return arc;
  }

  /** Links one group of a computation's dependencies. */
  List<DependencyArc> link(Node user, int group, List<Key> keys, List<Key> orderOnly) {
    List<DependencyArc> arcs = new ArrayList<>(keys.size() + orderOnly.size());
    for (Key key : keys) {
      arcs.add(link(user, key, group, false));
    }
    for (Key key : orderOnly) {
      arcs.add(link(user, key, group, true));
    }
    return arcs;
  }

  /** Adds a member to a gathering node. Returns the new arc, or null if it was a member already. */
  @Nullable DependencyArc addMember(Node user, Key key) {
    Map<Key, DependencyArc> members = requireNonNull(user.members);
    if (members.containsKey(key)) {
      return null;
    }
    DependencyArc arc = arc(user, key, DependencyArc.MEMBERS, false);
    members.put(key, arc);
    user.value += arc.term(arc.seen);
    return arc;
  }

  void removeMember(DependencyArc arc) {
    requireNonNull(arc.user.members).remove(arc.dependency.key);
    arc.user.value -= arc.term(arc.seen);
    arc.cut(unused::add);
  }

  private DependencyArc arc(Node user, Key key, int group, boolean orderOnly) {
    return new DependencyArc(
        user, nodes.computeIfAbsent(key, this::create), group, arcsMade++, orderOnly);
  }

  private Node create(Key key) {
    jobs += isJob.test(key) ? 1 : 0;
    return new Node(key);
  }

  void cutArcs(Node node) {
    node.cutArcs(unused::add);
  }

  /** Forgets the nodes that lost their last user. Nothing may be under way. */
  void sweep() {
    while (!unused.isEmpty()) {
      List<Node> candidates = List.copyOf(unused);
      unused.clear();
      for (Node node : candidates) {
        if (node.users == null && nodes.remove(node.key, node)) {
          jobs -= isJob.test(node.key) ? 1 : 0;
          cutArcs(node);
        }
      }
    }
  }
}
