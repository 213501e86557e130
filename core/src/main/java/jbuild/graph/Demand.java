package jbuild.graph;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;

/** Who waits for whom, and the agenda of what can be done next without waiting. */
final class Demand {
  private final Deque<Runnable> agenda = new ArrayDeque<>();
  private final Deque<Node> unwanted = new ArrayDeque<>();

  private final Scheduler scheduler;
  private final Consumer<Node> evaluate;

  Demand(Scheduler scheduler, Consumer<Node> evaluate) {
    this.scheduler = scheduler;
    this.evaluate = evaluate;
  }

  void later(Runnable task) {
    agenda.add(task);
  }

  /** Does up to so many things, and returns whether that was all of them. */
  boolean work(int limit) {
    for (int i = 0; i < limit; i++) {
      Runnable task = agenda.poll();
      if (task != null) {
        task.run();
        continue;
      }
      // Only now, since a node that starts over mostly asks for the same things again.
      Node node = unwanted.poll();
      if (node == null) {
        return true;
      }
      if (node.waiters == 0 && node.state != Node.State.DONE && node.state != Node.State.RUNNING) {
        restart(node);
      }
    }
    return false;
  }

  /** Asks for the edges' dependencies. The wait ends from the agenda, never within this call. */
  void begin(Wait wait, List<Edge> edges) {
    for (Edge edge : edges) {
      join(wait, edge);
    }
    endIfComplete(wait);
  }

  void join(Wait wait, Edge edge) {
    wait.edges.add(edge);
    edge.wait = wait;
    if (edge.dependency.state == Node.State.DONE) {
      edge.state = Edge.State.ARRIVED;
    } else {
      await(edge);
    }
  }

  /** Makes an edge's wait last until its dependency is done, be it for a second time. */
  void await(Edge edge) {
    Wait wait = requireNonNull(edge.wait);
    Node node = edge.dependency;
    edge.state = Edge.State.AWAITED;
    wait.outstanding++;
    node.waiters++;
    if (node.state == Node.State.DIRTY) {
      node.wantedBy = edge.user;
      node.path = edge.user.pathWithOwnTime();
      node.awaitedByThread = false;
      ask(node);
    }
    if (wait.holdsThread || edge.user.awaitedByThread) {
      hurry(node);
    }
  }

  private void ask(Node node) {
    node.state = Node.State.ASKED;
    agenda.add(
        () -> {
          if (node.state == Node.State.ASKED) {
            evaluate.accept(node);
          }
        });
  }

  private void hurry(Node first) {
    Deque<Node> stack = new ArrayDeque<>(List.of(first));
    for (Node node = stack.poll(); node != null; node = stack.poll()) {
      if (!node.awaitedByThread) {
        node.awaitedByThread = true;
        if (node.state == Node.State.QUEUED) {
          requireNonNull(node.attempt)
              .strands
              .forEach(strand -> scheduler.promote(strand, Scheduler.Rank.AWAITED_BY_THREAD));
        }
        stack.addAll(awaitedBy(node));
      }
    }
  }

  static List<Node> awaitedBy(Node node) {
    List<Node> awaited = new ArrayList<>();
    for (Wait wait : node.waits()) {
      for (Edge edge : wait.edges) {
        if (edge.state == Edge.State.AWAITED) {
          awaited.add(edge.dependency);
        }
      }
    }
    return awaited;
  }

  /** Marks the node as done, and tells those who wait for it. */
  void settle(Node node) {
    node.state = Node.State.DONE;

    // The newest user is first in the list, and the one that asked first should hear first.
    Deque<Edge> awaited = new ArrayDeque<>(node.waiters);
    for (Edge edge = node.users; edge != null && awaited.size() < node.waiters; edge = edge.next) {
      if (edge.state == Edge.State.AWAITED) {
        awaited.push(edge);
      }
    }
    awaited.forEach(this::arrive);
  }

  /** Lets an edge's wait go on without it. */
  void excuse(Edge edge) {
    if (edge.state == Edge.State.AWAITED) {
      arrive(edge);
      unwanted.add(edge.dependency);
    }
  }

  private void arrive(Edge edge) {
    Wait wait = requireNonNull(edge.wait);
    edge.state = Edge.State.ARRIVED;
    edge.dependency.waiters--;
    wait.outstanding--;
    endIfComplete(wait);
  }

  private void endIfComplete(Wait wait) {
    if (wait.outstanding == 0) {
      agenda.add(
          () -> {
            if (wait.outstanding == 0 && !wait.over) {
              end(wait);
              wait.then.accept(wait);
            }
          });
    }
  }

  private void end(Wait wait) {
    wait.over = true;
    for (Edge edge : wait.edges) {
      if (edge.state == Edge.State.AWAITED && --edge.dependency.waiters == 0) {
        unwanted.add(edge.dependency);
      }
      edge.wait = null;
      if (edge.state != Edge.State.CUT) {
        edge.state = Edge.State.TRUSTED;
      }
    }
  }

  /** Gives a wait up. Its edges are left to be checked. */
  void abandon(Wait wait) {
    end(wait);
    doubt(wait);
  }

  static void doubt(Wait wait) {
    for (Edge edge : wait.edges) {
      if (edge.state == Edge.State.TRUSTED) {
        edge.user.doubt(edge);
      }
    }
  }

  void abandonCheck(Node node) {
    if (node.check != null) {
      abandon(node.check);
      node.check = null;
    }
  }

  /** Drops whatever the node is in the middle of. It must have no work on a thread. */
  void halt(Node node) {
    abandonCheck(node);
    if (node.attempt != null) {
      node.attempt.waits.forEach(this::abandon);
      node.attempt.strands.forEach(scheduler::withdraw);
      node.attempt = null;
    }
  }

  /** Halts the node, and evaluates it afresh if anybody still waits for it. */
  void restart(Node node) {
    putAside(node);
    if (node.waiters > 0) {
      ask(node);
    }
  }

  void putAside(Node node) {
    halt(node);
    node.state = Node.State.DIRTY;
  }
}
