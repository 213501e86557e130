package jbuild.graph;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Spreads a change to the nodes that depend on it, by following reverse dependencies. Finished
 * nodes become dirty, and those that are under way start over or are checked again.
 */
final class Invalidator {
  private final Graph graph;
  private final Evaluator evaluator;
  private final WaitQueue waitQueue;
  private final Function<Key, Computation> computations;

  /** Counts the posted changes, so that the work for the newest one can go first. */
  int epoch;

  /** Whether no build is under way. Only then is a change deferred. */
  boolean betweenBuilds = true;

  /** The dirty nodes whose users have not been told, each with the value that those have seen. */
  private final Map<Node, Long> deferred = new LinkedHashMap<>();

  Invalidator(Graph graph, Evaluator evaluator, Function<Key, Computation> computations) {
    this.graph = graph;
    this.evaluator = evaluator;
    this.waitQueue = evaluator.waitQueue;
    this.computations = computations;
  }

  private void reopenCycles() {
    if (!evaluator.brokenCycles.isEmpty()) {
      List<Node> broken = List.copyOf(evaluator.brokenCycles);
      evaluator.brokenCycles.clear();
      for (Node node : broken) {
        if (!node.cutShort) {
          invalidate(node);
        } else if (node.state == Node.State.DONE) {
          markDirty(node);
        }
      }
    }
  }

  void invalidate(Node node) {
    reopenCycles();
    node.suspect = true;
    if (deferred.remove(node) != null) {
      markDirty(node);
    }
    switch (node.state) {
      case DIRTY, ASKED -> {}
      case CHECKING, COMPUTING, QUEUED -> waitQueue.restart(node);
      case RUNNING -> {
        ActiveComputation active = requireNonNull(node.active);
        if (computations.apply(node.key).signature() != active.signature) {
          evaluator.workers().supersede(active);
        }
      }
      case DONE -> markDirty(node);
    }
  }

  /** Has a finished node evaluated again, and its users told only if its value then differs. */
  void defer(Node node) {
    node.suspect = true;
    node.state = Node.State.DIRTY;
    deferred.put(node, node.value);
  }

  /** Makes a node of the snapshot dirty. A set keeps its sum. */
  void reopen(Node node) {
    if (node.members == null) {
      invalidate(node);
    } else if (node.state == Node.State.DONE) {
      markDirty(node);
    }
  }

  /** Forgets all about the nodes, which the graph has dropped. */
  void clear() {
    deferred.clear();
  }

  void setMember(Node node, Key member, boolean present) {
    Map<Key, DependencyArc> members = node.members;
    Node known = members == null || !node.hasSavedArcs ? null : graph.find(member);
    if (known != null) {
      graph.linkToSets(known);
    }
    if (members == null || members.containsKey(member) == present) {
      return;
    }
    reopenCycles();
    if (present) {
      doubt(requireNonNull(graph.addMember(node, member)));
    } else {
      DependencyArc arc = requireNonNull(members.get(member));
      waitQueue.stopAwaiting(arc);
      graph.removeMember(arc);
    }
    if (node.state == Node.State.DONE) {
      markDirty(node);
    }
  }

  /** The nodes that must be brought up to date before any target is looked at. */
  List<Node> deferred() {
    return List.copyOf(deferred.keySet());
  }

  boolean hasDeferred() {
    return !deferred.isEmpty();
  }

  /**
   * Tells the users of each deferred node, unless that has turned out to be unchanged.
   *
   * @param all false to leave the nodes that are not done yet
   */
  void endDeferral(boolean all) {
    Map<Node, Long> ended = new LinkedHashMap<>(deferred);
    ended.keySet().removeIf(node -> !all && node.state != Node.State.DONE);
    ended.keySet().forEach(deferred::remove);
    ended.forEach(
        (node, seen) -> {
          if (node.state != Node.State.DONE || node.failed() || node.value != seen) {
            markDirty(node);
          }
        });
  }

  private void markDirty(Node first) {
    Deque<Node> stack = new ArrayDeque<>();
    if (first.state == Node.State.DONE) {
      first.state = Node.State.DIRTY;
    }
    for (Node node = first; node != null; node = stack.poll()) {
      node.epoch = epoch;
      graph.noteDirty(node);
      graph.linkToSets(node);
      for (DependencyArc arc = node.users; arc != null; arc = arc.next) {
        if (arc.state == DependencyArc.State.ARRIVED) {
          waitQueue.await(arc);
        } else if (arc.state == DependencyArc.State.TRUSTED) {
          doubt(arc);
        }
        passOn(node, arc.user, stack);
      }
      for (Node user : graph.savedUsersOf(node)) {
        // Without arcs it cannot check just this dependency, so it begins as in a new process.
        user.suspect = true;
        if (user.state == Node.State.CHECKING) {
          waitQueue.restart(user);
        }
        passOn(node, user, stack);
      }
    }
  }

  /**
   * Makes the user of a dirty node dirty too, and puts it on the stack if its own users are to be
   * told now.
   */
  private void passOn(Node node, Node user, Deque<Node> stack) {
    boolean defers = betweenBuilds && user.defersInvalidation && node.isLeaf();
    if (user.state == Node.State.DONE && defers && !user.failed()) {
      user.state = Node.State.DIRTY;
      user.epoch = epoch;
      deferred.put(user, user.value);
    } else if (user.state == Node.State.DONE) {
      user.state = Node.State.DIRTY;
      stack.push(user);
    } else if (!defers && !deferred.isEmpty() && deferred.remove(user) != null) {
      stack.push(user);
    }
  }

  private void doubt(DependencyArc arc) {
    Node user = arc.user;
    DependencyWait check = user.check;
    if (check != null && check.group == arc.group) {
      waitQueue.join(check, arc);
      return;
    }
    user.doubt(arc);
    if (check != null && check.group < arc.group) {
      return;
    }
    switch (user.state) {
      case DIRTY, ASKED, DONE -> {}
      case CHECKING, COMPUTING, QUEUED -> waitQueue.restart(user);
      case RUNNING -> checkWhileRunning(requireNonNull(user.active));
    }
  }

  private void checkWhileRunning(ActiveComputation active) {
    Node node = active.node;
    waitQueue.abandonCheck(node);
    waitQueue.later(
        () -> {
          if (node.active == active && node.check == null && !active.obsolete) {
            evaluator.check(node);
          }
        });
  }
}
