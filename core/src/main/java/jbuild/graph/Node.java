package jbuild.graph;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import jbuild.errors.Failure;
import org.jspecify.annotations.Nullable;

/** A key's place in the graph. Belongs to the engine's thread. */
final class Node {
  /** A node that is DONE and has not failed depends only on nodes that are DONE. */
  enum State {
    /** Perhaps out of date, and nobody is waiting for it. */
    DIRTY,
    /** Wanted, and on the agenda. */
    ASKED,
    /** Waiting for old dependencies, to compare them with what it saw. */
    CHECKING,
    /** Waiting for what its computation asked for. */
    COMPUTING,
    /** Waiting for a slot. */
    QUEUED,
    RUNNING,
    DONE
  }

  final Key key;
  State state = State.DIRTY;

  /** The key itself was invalidated, as opposed to something below it. */
  boolean suspect = true;

  /** The edges account for the value or the failure. Otherwise they only carry invalidations. */
  boolean explained;

  /** It is optional, and was given up to end a cycle. */
  boolean skipped;

  /**
   * Its work was cut short by a failed dependency or a cycle. The edges account for that, so it
   * runs again only when one of them has changed, or when all can be had.
   */
  boolean cutShort;

  long value;
  @Nullable RunRecord runRecord;
  @Nullable Failure failure;

  /** The failed dependencies that keep it from having a value. */
  List<Node> blockers = List.of();

  final List<DependencyArc> arcs = new ArrayList<>(0);

  /** For a node that gathers: the edges to its members, which are not in {@link #arcs}. */
  @Nullable Map<Key, DependencyArc> members;

  /** The head of the list of edges that lead here. */
  @Nullable DependencyArc users;

  /** The edges to check, earliest group first. */
  private @Nullable PriorityQueue<DependencyArc> doubts;

  @Nullable DependencyWait check;
  @Nullable ActiveComputation active;

  /** How many edges are waiting for it to be done. */
  int waiters;

  @Nullable Node wantedBy;

  /** The recorded time of the work between it and a target. */
  long path;

  /** Grows with how recently it was made dirty. */
  int epoch;

  /** A thread is blocked until it is done. */
  boolean awaitedByThread;

  Node(Key key) {
    this.key = key;
  }

  boolean failed() {
    return failure != null || !blockers.isEmpty();
  }

  long pathWithOwnTime() {
    return path + 1 + (runRecord == null ? 0 : runRecord.millis());
  }

  void doubt(DependencyArc arc) {
    if (doubts == null) {
      doubts = new PriorityQueue<>(2);
    }
    arc.state = DependencyArc.State.DOUBTED;
    doubts.add(arc);
  }

  /** Takes the doubted edges of the earliest group that has any. */
  List<DependencyArc> takeDoubts() {
    List<DependencyArc> group = new ArrayList<>();
    while (doubts != null && (group.isEmpty() || doubts.element().group == group.get(0).group)) {
      DependencyArc arc = doubts.remove();
      if (arc.state != DependencyArc.State.CUT) {
        group.add(arc);
      }
      if (doubts.isEmpty()) {
        doubts = null;
      }
    }
    return group;
  }

  /** The waits that it is in: one for its check, and one for each of its strands at most. */
  List<DependencyWait> waits() {
    List<DependencyWait> waits = active == null ? new ArrayList<>() : new ArrayList<>(active.waits);
    if (check != null) {
      waits.add(check);
    }
    return waits;
  }

  /** Forgets every edge, and tells of each dependency that it leaves without users. */
  void cutArcs(Consumer<Node> unused) {
    for (DependencyArc arc : arcs) {
      arc.cut(unused);
    }
    if (members != null) {
      members.values().forEach(arc -> arc.cut(unused));
    }
    arcs.clear();
    members = null;
    doubts = null;
    explained = false;
    cutShort = false;
  }
}
