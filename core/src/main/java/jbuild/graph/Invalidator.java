package jbuild.graph;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Carries a change upwards through reverse edges, also into nodes that are under way. */
final class Invalidator {
  private final Graph graph;
  private final Evaluator evaluator;
  private final Demand demand;
  private final Function<Key, Computation> computations;
  int epoch;

  Invalidator(Graph graph, Evaluator evaluator, Function<Key, Computation> computations) {
    this.graph = graph;
    this.evaluator = evaluator;
    this.demand = evaluator.demand;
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
          soil(node);
        }
      }
    }
  }

  void invalidate(Node node) {
    reopenCycles();
    node.suspect = true;
    switch (node.state) {
      case DIRTY, ASKED -> {}
      case CHECKING, COMPUTING, QUEUED -> demand.restart(node);
      case RUNNING -> {
        Attempt attempt = requireNonNull(node.attempt);
        if (computations.apply(node.key).signature() != attempt.signature) {
          evaluator.workers().supersede(attempt);
        }
      }
      case DONE -> soil(node);
    }
  }

  void patch(Node node, Key member, boolean present) {
    Map<Key, Edge> members = node.members;
    if (members == null || members.containsKey(member) == present) {
      return;
    }
    reopenCycles();
    if (present) {
      doubt(requireNonNull(graph.addMember(node, member)));
    } else {
      Edge edge = requireNonNull(members.get(member));
      demand.excuse(edge);
      graph.removeMember(edge);
    }
    if (node.state == Node.State.DONE) {
      soil(node);
    }
  }

  private void soil(Node first) {
    Deque<Node> stack = new ArrayDeque<>();
    first.state = Node.State.DIRTY;
    for (Node node = first; node != null; node = stack.poll()) {
      node.epoch = epoch;
      for (Edge edge = node.users; edge != null; edge = edge.next) {
        if (edge.state == Edge.State.ARRIVED) {
          demand.await(edge);
        } else if (edge.state == Edge.State.TRUSTED) {
          doubt(edge);
        }
        if (edge.user.state == Node.State.DONE) {
          edge.user.state = Node.State.DIRTY;
          stack.push(edge.user);
        }
      }
    }
  }

  private void doubt(Edge edge) {
    Node user = edge.user;
    Wait check = user.check;
    if (check != null && check.group == edge.group) {
      demand.join(check, edge);
      return;
    }
    user.doubt(edge);
    if (check != null && check.group < edge.group) {
      return;
    }
    switch (user.state) {
      case DIRTY, ASKED, DONE -> {}
      case CHECKING, COMPUTING, QUEUED -> demand.restart(user);
      case RUNNING -> checkWhileRunning(requireNonNull(user.attempt));
    }
  }

  private void checkWhileRunning(Attempt attempt) {
    Node node = attempt.node;
    demand.abandonCheck(node);
    demand.later(
        () -> {
          if (node.attempt == attempt && node.check == null && !attempt.obsolete) {
            evaluator.check(node);
          }
        });
  }
}
