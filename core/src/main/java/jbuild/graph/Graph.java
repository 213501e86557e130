package jbuild.graph;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import jbuild.snapshot.Snapshot;
import org.jspecify.annotations.Nullable;

/**
 * Holds the nodes by key, links them with arcs, and removes those that nothing uses any more. A key
 * that has no node yet may have one in the {@link SavedGraph}.
 */
final class Graph {
  private final Map<Key, Node> nodes = new HashMap<>();
  private final Set<Node> unused = new LinkedHashSet<>();
  private final Predicate<Key> isJob;
  private SavedGraph saved = new SavedGraph(Snapshot.NONE);

  /** How many nodes were made that the snapshot does not have. */
  private long created;

  private final BitSet dirtied = new BitSet();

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
    Node node = nodes.get(key);
    int number = node != null || saved.nodes.size() == 0 ? -1 : saved.nodes.find(key.text());
    return number < 0 ? node : add(saved.load(key, number));
  }

  boolean isLoaded(Key key) {
    return nodes.containsKey(key);
  }

  boolean has(Key key) {
    return nodes.containsKey(key) || saved.nodes.find(key.text()) >= 0;
  }

  /** The node that has a number in the snapshot. */
  Node savedNode(int number) {
    Key key = saved.keyOf(number);
    Node node = nodes.get(key);
    return node == null ? add(saved.load(key, number)) : node;
  }

  private Node add(Node node) {
    jobs += isJob.test(node.key) ? 1 : 0;
    nodes.put(node.key, node);
    return node;
  }

  SavedGraph saved() {
    return saved;
  }

  void noteDirty(Node node) {
    if (node.saved >= 0) {
      dirtied.set(node.saved);
    }
  }

  int dirtied() {
    return dirtied.cardinality();
  }

  long created() {
    return created;
  }

  void resetCreated() {
    created = 0;
  }

  /** Takes the nodes of a snapshot. The graph must be empty. */
  void resume(Snapshot snapshot) {
    saved = new SavedGraph(snapshot);
    created = 0;
    dirtied.clear();
  }

  /**
   * Forgets the nodes that were never loaded from the snapshot. The others must all be invalidated.
   */
  void dropSaved() {
    saved = new SavedGraph(Snapshot.NONE);
    for (Node node : nodes.values()) {
      if (node.saved >= 0) {
        node.explained &= !node.hasSavedArcs;
        node.saved = -1;
        unused.add(node);
      }
    }
  }

  /** Gives a node real arcs from the sets that the snapshot has it in. */
  void linkToSets(Node member) {
    if (member.saved < 0) {
      return;
    }
    saved.forEachUser(
        member.saved,
        (user, asMember, seen) -> {
          if (asMember) {
            Node set = savedNode(user);
            DependencyArc arc =
                new DependencyArc(set, member, DependencyArc.MEMBERS, arcsMade++, false);
            arc.seen = seen;
            requireNonNull(set.members).put(member.key, arc);
          }
        });
    saved.noteLinkedToSets(member.saved);
  }

  /** The nodes that depend on a node by arcs that only the snapshot has. */
  List<Node> savedUsersOf(Node node) {
    if (node.saved < 0) {
      return List.of();
    }
    List<Node> users = new ArrayList<>();
    saved.forEachUser(node.saved, (user, asMember, seen) -> users.add(savedNode(user)));
    return users;
  }

  /** All the nodes that depend directly on a node. */
  List<Node> usersOf(Node node) {
    List<Node> users = new ArrayList<>(savedUsersOf(node));
    for (DependencyArc arc = node.users; arc != null; arc = arc.next) {
      users.add(arc.user);
    }
    return users;
  }

  /** Whether a node, or one that depends on it directly or indirectly, passes a test. */
  boolean anyAtOrAbove(Node first, Predicate<Node> test) {
    Set<Node> seen = new HashSet<>();
    // Most searches end on the first way up, so a user in the snapshot is loaded only in its turn.
    Deque<Supplier<Node>> todo = new ArrayDeque<>(List.of(() -> first));
    while (!todo.isEmpty()) {
      Node node = todo.pop().get();
      if (!seen.add(node)) {
        continue;
      } else if (test.test(node)) {
        return true;
      } else if (node.saved >= 0) {
        saved.forEachUser(node.saved, (user, asMember, value) -> todo.push(() -> savedNode(user)));
      }
      for (DependencyArc arc = node.users; arc != null; arc = arc.next) {
        Node user = arc.user;
        todo.push(() -> user);
      }
    }
    return false;
  }

  /** Forgets every node. Nothing may be under way. */
  void clear() {
    nodes.clear();
    saved = new SavedGraph(Snapshot.NONE);
    jobs = 0;
    unused.clear();
  }

  /** The nodes, less those of the snapshot that were never loaded. */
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
    Node dependency = find(key);
    if (dependency == null) {
      created++;
      dependency = add(new Node(key));
    }
    return new DependencyArc(user, dependency, group, arcsMade++, orderOnly);
  }

  void cutArcs(Node node) {
    if (node.saved >= 0) {
      saved.detach(node.saved);
    }
    node.cutArcs(unused::add);
  }

  /**
   * Forgets the nodes that lost their last user, except those of the snapshot, which may have users
   * there. Nothing may be under way.
   */
  void sweep() {
    while (!unused.isEmpty()) {
      List<Node> candidates = List.copyOf(unused);
      unused.clear();
      for (Node node : candidates) {
        if (node.users == null && node.saved < 0 && nodes.remove(node.key, node)) {
          jobs -= isJob.test(node.key) ? 1 : 0;
          cutArcs(node);
        }
      }
    }
  }
}
