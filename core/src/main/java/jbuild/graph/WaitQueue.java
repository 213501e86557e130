package jbuild.graph;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;

/**
 * Tracks which nodes wait for which dependencies, and queues the tasks that are ready to run on the
 * engine's thread. The queue takes the place of recursion, so a deep graph needs no deep stack.
 */
final class WaitQueue {
  private final Deque<Runnable> ready = new ArrayDeque<>();
  private final Deque<Node> unwanted = new ArrayDeque<>();

  /** Is told of each arc just before a wait for it begins, and may make its dependency dirty. */
  Consumer<DependencyArc> beforeJoin = arc -> {};

  private final Scheduler scheduler;
  private final Consumer<Node> evaluate;

  WaitQueue(Scheduler scheduler, Consumer<Node> evaluate) {
    this.scheduler = scheduler;
    this.evaluate = evaluate;
  }

  void later(Runnable task) {
    ready.add(task);
  }

  /** Runs at most {@code limit} queued tasks, and returns whether none is left. */
  boolean work(int limit) {
    for (int i = 0; i < limit; i++) {
      Runnable task = ready.poll();
      if (task != null) {
        task.run();
        continue;
      }
      // Nodes that lost their waiters are dropped last, since a node that starts over mostly asks
      // for the same dependencies again.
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

  /** Starts a wait for the arcs' dependencies. It ends in a queued task, never within this call. */
  void begin(DependencyWait wait, List<DependencyArc> arcs) {
    for (DependencyArc arc : arcs) {
      join(wait, arc);
    }
    endIfComplete(wait);
  }

  void join(DependencyWait wait, DependencyArc arc) {
    beforeJoin.accept(arc);
    wait.arcs.add(arc);
    arc.wait = wait;
    if (arc.dependency.state == Node.State.DONE) {
      arc.state = DependencyArc.State.ARRIVED;
    } else {
      await(arc);
    }
  }

  /**
   * Makes an arc's wait last until its dependency is done, and asks for the dependency if it is
   * dirty. This happens a second time if the dependency becomes dirty again during the wait.
   */
  void await(DependencyArc arc) {
    DependencyWait wait = requireNonNull(arc.wait);
    Node node = arc.dependency;
    arc.state = DependencyArc.State.AWAITED;
    wait.outstanding++;
    node.waiters++;
    if (node.state == Node.State.DIRTY) {
      node.wantedBy = arc.user;
      node.path = arc.user.pathWithOwnTime();
      node.awaitedByThread = false;
      ask(node);
    }
    if (wait.holdsThread || arc.user.awaitedByThread) {
      prioritize(node);
    }
  }

  private void ask(Node node) {
    node.state = Node.State.ASKED;
    ready.add(
        () -> {
          if (node.state == Node.State.ASKED) {
            evaluate.accept(node);
          }
        });
  }

  /** Gives priority to a node and to all that it waits for, because a thread is blocked on it. */
  private void prioritize(Node first) {
    Deque<Node> stack = new ArrayDeque<>(List.of(first));
    for (Node node = stack.poll(); node != null; node = stack.poll()) {
      if (!node.awaitedByThread) {
        node.awaitedByThread = true;
        if (node.state == Node.State.QUEUED) {
          requireNonNull(node.active)
              .threads
              .forEach(worker -> scheduler.promote(worker, Scheduler.Rank.AWAITED_BY_THREAD));
        }
        stack.addAll(awaitedBy(node));
      }
    }
  }

  static List<Node> awaitedBy(Node node) {
    List<Node> awaited = new ArrayList<>();
    for (DependencyWait wait : node.waits()) {
      for (DependencyArc arc : wait.arcs) {
        if (arc.state == DependencyArc.State.AWAITED) {
          awaited.add(arc.dependency);
        }
      }
    }
    return awaited;
  }

  /** Marks the node as done, and tells the nodes that wait for it. */
  void settle(Node node) {
    node.state = Node.State.DONE;

    // The newest user is first in the list, and the one that asked first should hear first.
    Deque<DependencyArc> awaited = new ArrayDeque<>(node.waiters);
    for (DependencyArc arc = node.users;
        arc != null && awaited.size() < node.waiters;
        arc = arc.next) {
      if (arc.state == DependencyArc.State.AWAITED) {
        awaited.push(arc);
      }
    }
    awaited.forEach(this::arrive);
  }

  /** Stops waiting for one arc's dependency, while the rest of its wait goes on. */
  void stopAwaiting(DependencyArc arc) {
    if (arc.state == DependencyArc.State.AWAITED) {
      arrive(arc);
      unwanted.add(arc.dependency);
    }
  }

  private void arrive(DependencyArc arc) {
    DependencyWait wait = requireNonNull(arc.wait);
    arc.state = DependencyArc.State.ARRIVED;
    arc.dependency.waiters--;
    wait.outstanding--;
    endIfComplete(wait);
  }

  private void endIfComplete(DependencyWait wait) {
    if (wait.outstanding == 0) {
      ready.add(
          () -> {
            if (wait.outstanding == 0 && !wait.over) {
              end(wait);
              wait.then.accept(wait);
            }
          });
    }
  }

  private void end(DependencyWait wait) {
    wait.over = true;
    for (DependencyArc arc : wait.arcs) {
      if (arc.state == DependencyArc.State.AWAITED && --arc.dependency.waiters == 0) {
        unwanted.add(arc.dependency);
      }
      arc.wait = null;
      arc.user.ranJobIn = Math.max(arc.user.ranJobIn, arc.dependency.ranJobIn);
      if (arc.state != DependencyArc.State.CUT) {
        arc.state = DependencyArc.State.TRUSTED;
      }
    }
  }

  /** Ends a wait without running its callback, and marks its arcs to be checked again. */
  void abandon(DependencyWait wait) {
    end(wait);
    doubt(wait);
  }

  static void doubt(DependencyWait wait) {
    for (DependencyArc arc : wait.arcs) {
      if (arc.state == DependencyArc.State.TRUSTED) {
        arc.user.doubt(arc);
      }
    }
  }

  void abandonCheck(Node node) {
    if (node.check != null) {
      abandon(node.check);
      node.check = null;
    }
  }

  /** Drops the node's check and its computation, if it has them. Its work must not be running. */
  void halt(Node node) {
    abandonCheck(node);
    if (node.active != null) {
      node.active.waits.forEach(this::abandon);
      node.active.threads.forEach(scheduler::withdraw);
      node.active = null;
    }
  }

  /** Halts the node, and evaluates it afresh if anybody still waits for it. */
  void restart(Node node) {
    haltAndMarkDirty(node);
    if (node.waiters > 0) {
      ask(node);
    }
  }

  /** Halts the node and leaves it dirty. */
  void haltAndMarkDirty(Node node) {
    halt(node);
    node.state = Node.State.DIRTY;
  }
}
