package jbuild.graph;

import java.util.BitSet;
import java.util.HashMap;
import jbuild.snapshot.Section;
import jbuild.snapshot.Snapshot;
import jbuild.text.Bytes;

/**
 * The graph as an earlier process left it in a snapshot. A node is made of it only when its key is
 * looked up, or when a change reaches it.
 *
 * <p>Such a node is done, and has its value but no arcs. The snapshot has only the reverse
 * dependencies, which is enough: a node that a change reaches is checked against its run record, or
 * computed again, as it would be without a snapshot. A set keeps its sum, and gets arcs to just the
 * members that a change reaches.
 */
final class SavedGraph {
  /**
   * Each entry has a node's flags, its value and its users. A user is its number, doubled, plus one
   * if the node is among its members; then the value that it saw follows.
   */
  static final String NODES = "graph/nodes";

  /** The numbers of the nodes that are not up to date for a new process. */
  static final String OPEN = "graph/open";

  /** The keys that {@link Engine#save} was asked to list. */
  static final String LISTED = "graph/listed";

  static final int SET = 1;
  static final int DEFERS_INVALIDATION = 2;
  static final int LEAF = 4;

  /** Takes the saved users of a node. */
  interface Users {
    /**
     * Takes one.
     *
     * @param seen the value that the user saw, if the node is among its members
     */
    void accept(int user, boolean asMember, long seen);
  }

  final Section nodes;

  /** The nodes whose saved arcs to their dependencies no longer count, since they have new ones. */
  private final BitSet detached = new BitSet();

  /** The nodes whose saved arcs from the sets that they are in have been replaced by real ones. */
  private final BitSet linkedToSets = new BitSet();

  SavedGraph(Snapshot snapshot) {
    nodes = snapshot.section(NODES);
  }

  Key keyOf(int number) {
    return Key.parse(nodes.key(number));
  }

  /** Makes the node that has a number. */
  Node load(Key key, int number) {
    Bytes.In in = nodes.read(number);
    int flags = in.count();
    Node node = new Node(key);
    node.saved = number;
    node.unused = true;
    node.state = Node.State.DONE;
    node.suspect = false;
    node.value = in.hash();
    node.defersInvalidation = (flags & DEFERS_INVALIDATION) != 0;
    node.hasSavedArcs = (flags & LEAF) == 0;
    if ((flags & SET) != 0) {
      node.members = new HashMap<>();
      node.explained = true;
    }
    return node;
  }

  /** Goes through the saved arcs to a node that still count. */
  void forEachUser(int number, Users users) {
    Bytes.In in = nodes.read(number);
    in.count();
    in.hash();
    boolean linked = linkedToSets.get(number);
    while (in.hasMore()) {
      int user = in.count();
      boolean asMember = user % 2 == 1;
      long seen = asMember ? in.hash() : 0;
      if (!detached.get(user / 2) && !(asMember && linked)) {
        users.accept(user / 2, asMember, seen);
      }
    }
  }

  void detach(int number) {
    detached.set(number);
  }

  void noteLinkedToSets(int number) {
    linkedToSets.set(number);
  }
}
