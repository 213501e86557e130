package jbuild.graph;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import jbuild.errors.Failure;
import org.jspecify.annotations.Nullable;

/** All that the engine knows about one key. Only the engine's thread may touch it. */
final class Node {
  /**
   * How far the node has come. One that is DONE and has not failed depends only on DONE nodes, and
   * on those that the {@link Invalidator} has deferred.
   */
  enum State {
    /** It may be out of date, and nothing is waiting for it. */
    DIRTY,
    /** It is wanted, and its evaluation is queued in the {@link WaitQueue}. */
    ASKED,
    /** It waits for its recorded dependencies, to compare their values with those that it saw. */
    CHECKING,
    /** It waits for the keys that its computation asked for. */
    COMPUTING,
    /** Its work waits for a slot. */
    QUEUED,
    RUNNING,
    DONE
  }

  final Key key;
  State state = State.DIRTY;

  /** Whether the key itself was invalidated, as opposed to one of its dependencies. */
  boolean suspect = true;

  /**
   * Whether the arcs list all that led to the value or the failure, so that checking them tells
   * whether it still holds. Otherwise they only pass invalidations on.
   */
  boolean explained;

  /** Whether the key is optional and was given up to break a cycle. */
  boolean skipped;

  /**
   * Whether its work was cut short by a failed dependency or a cycle. It keeps its arcs, and runs
   * again only when one of those dependencies has changed, or when all of them have values.
   */
  boolean cutShort;

  /** Whether its computation {@linkplain Computation#defersInvalidation defers invalidation}. */
  boolean defersInvalidation;

  /** Whether its run record is kept only in memory, so that a new process must compute it. */
  boolean lastsForProcess;

  /** Its number in the {@link SavedGraph}, or -1 if it does not come from there. */
  int saved = -1;

  /** Whether it has dependencies that only the {@link SavedGraph} knows. */
  boolean hasSavedArcs;

  /** Whether it comes from the {@link SavedGraph}, and no build has waited for it yet. */
  boolean unused;

  /** The number of the last build in which a job that may have side effects ran at or below it. */
  int ranJobIn = -1;

  /**
   * The number of the last build in which it was wanted only after a job that it may have to
   * follow.
   */
  int lateIn = -1;

  /** Its position among all nodes, for the {@link GraphWriter}. */
  int number = -1;

  long value;
  @Nullable RunRecord runRecord;
  @Nullable Failure failure;

  /** The failed dependencies that keep it from having a value. */
  List<Node> blockers = List.of();

  final List<DependencyArc> arcs = new ArrayList<>(0);

  /** For a {@link Continuation.Gather}, the arcs to its members. They are not in {@link #arcs}. */
  @Nullable Map<Key, DependencyArc> members;

  /** The head of the linked list of arcs from the nodes that depend on this one. */
  @Nullable DependencyArc users;

  /** The arcs whose dependencies may have changed and must be checked, earliest group first. */
  private @Nullable PriorityQueue<DependencyArc> doubts;

  /** The wait for the group of dependencies that is being checked, if there is one. */
  @Nullable DependencyWait check;

  @Nullable ActiveComputation active;

  /** How many arcs are waiting for it to be done. */
  int waiters;

  @Nullable Node wantedBy;

  /** The recorded time, in milliseconds, of the work that must follow it to reach a target. */
  long path;

  /** The {@link Invalidator#epoch} in which it last became dirty. */
  int epoch;

  /** Whether a worker's thread is blocked until this node is done. */
  boolean awaitedByThread;

  Node(Key key) {
    this.key = key;
  }

  boolean failed() {
    return failure != null || !blockers.isEmpty();
  }

  boolean isUnderWay() {
    return state != State.DONE && state != State.DIRTY;
  }

  boolean isLeaf() {
    return arcs.isEmpty() && members == null && !hasSavedArcs;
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

  /** Removes and returns the arcs to check of the earliest group that has any. */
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

  /** The waits that it is in: at most one for its check, and one for each of its threads. */
  List<DependencyWait> waits() {
    List<DependencyWait> waits = active == null ? new ArrayList<>() : new ArrayList<>(active.waits);
    if (check != null) {
      waits.add(check);
    }
    return waits;
  }

  /**
   * Removes all its arcs, and passes each dependency that is left without users to {@code unused}.
   */
  void cutArcs(Consumer<Node> unused) {
    for (DependencyArc arc : arcs) {
      arc.cut(unused);
    }
    if (members != null) {
      members.values().forEach(arc -> arc.cut(unused));
    }
    arcs.clear();
    hasSavedArcs = false;
    members = null;
    doubts = null;
    explained = false;
    cutShort = false;
  }
}
