package jbuild.graph;

import java.util.List;
import java.util.Set;

/**
 * Runs one build after another on the engine's thread: it takes the workers' messages, works off
 * the queue, and hands out slots.
 */
final class BuildLoop {
  /**
   * How many queued tasks run before the workers are attended to again, so that a long check keeps
   * no job from starting.
   */
  private static final int BATCH = 4096;

  static final Key ROOT = new Key('\0', "targets");

  private final Node root = new Node(ROOT);
  private final Graph graph;
  private final Evaluator evaluator;
  private final Invalidator invalidator;
  private final Workers workers;

  /** See {@link Engine#resume}. */
  Engine.LateUse lateUse = Engine.LateUse.NONE;

  /** The keys that the first build after a start from a snapshot will probably want. */
  Set<Key> expectedTargets = Set.of();

  /**
   * Whether no build has ended, and the targets have not been late, since a start from a snapshot.
   */
  boolean justResumed;

  volatile boolean stopped;

  /**
   * Whether blocked work was cancelled in this build. That may leave nodes that wait for one
   * another, which must be reset when the build ends.
   */
  private boolean cancelledBlockedWork;

  BuildLoop(Graph graph, Evaluator evaluator, Invalidator invalidator) {
    this.graph = graph;
    this.evaluator = evaluator;
    this.invalidator = invalidator;
    this.workers = evaluator.workers();
  }

  /** Brings the root up to date, and returns the failures that prevent that. */
  List<Problem> build(int mostFailures) {
    invalidator.betweenBuilds = false;
    evaluator.build++;
    evaluator.waitQueue.beforeJoin = arc -> {};
    updateDeferred();
    evaluator.waitQueue.beforeJoin = this::checkAgainIfLate;
    evaluator.failures.clear();
    root.waiters = 1;
    restartRoot();
    drive(mostFailures);
    invalidator.endDeferral(true);
    justResumed = false;
    root.waiters = 0;
    invalidator.betweenBuilds = true;
    boolean finished = root.state == Node.State.DONE;
    if (!finished || cancelledBlockedWork || workers.overrun != null) {
      cancelledBlockedWork = false;
      evaluator.waitQueue.halt(root);
      graph.nodes().stream()
          .filter(Node::isUnderWay)
          .forEach(evaluator.waitQueue::haltAndMarkDirty);
      evaluator.waitQueue.work(Integer.MAX_VALUE);
    }
    GraphTooLarge overrun = workers.overrun;
    if (overrun != null) {
      workers.overrun = null;
      dropNodes();
      throw overrun;
    }
    if (!finished) {
      return evaluator.failures.stream()
          .filter(FailureDiagnosis::failedItself)
          .map(FailureDiagnosis::of)
          .toList();
    }
    if (!root.failed()) {
      evaluator.discardStoredRunRecords = false;
      graph.sweep();
    }
    return FailureDiagnosis.below(root);
  }

  /** Has the root ask for its targets again. */
  void restartRoot() {
    root.suspect = true;
    evaluator.waitQueue.restart(root);
  }

  /**
   * Brings the nodes that have deferred a change up to date, as far as that goes without trouble,
   * and then passes on the changes that are real. The main loop sees to any work that is left.
   */
  private void updateDeferred() {
    for (Node node : invalidator.deferred()) {
      // The snapshot also has the nodes of other targets, which may now ask for jobs.
      if (node.defersInvalidation
          && node.saved >= 0
          && !graph.anyAtOrAbove(
              node, above -> above.saved < 0 || expectedTargets.contains(above.key))) {
        invalidator.invalidate(node);
      }
    }
    List<Node> deferred = invalidator.deferred();
    if (deferred.isEmpty()) {
      return;
    }
    for (Node node : deferred) {
      node.waiters++;
      evaluator.waitQueue.restart(node);
    }
    while (!stopped && workers.overrun == null) {
      boolean quiet = step();
      workers.dispatch(false);
      if (quiet && !workers.busy()) {
        break;
      } else if (quiet && !awaitMessage()) {
        Thread.currentThread().interrupt();
      }
    }
    deferred.forEach(node -> node.waiters--);
    cancelledBlockedWork |= deferred.stream().anyMatch(Node::isUnderWay);
    invalidator.endDeferral(true);
  }

  /**
   * A job may write files that nothing declares, for the sake of what comes after it. So a node
   * from the snapshot that is first wanted after such a job is checked, with all below it, as it
   * would be without a snapshot.
   */
  private void checkAgainIfLate(DependencyArc arc) {
    Node node = arc.dependency;
    boolean firstUse = node.unused && node.saved >= 0;
    node.unused = false;
    if (arc.user.ranJobIn != evaluator.build && arc.user.lateIn != evaluator.build) {
      return;
    }
    if (arc.user == root) {
      // The targets follow the jobs that make the build files. Comparing stamps is quicker than
      // checking every node.
      if (justResumed) {
        justResumed = false;
        evaluator.waitQueue.later(lateUse::ofTargets);
      }
      return;
    }
    if (firstUse) {
      // This runs before the wait can end.
      evaluator.waitQueue.later(() -> lateUse.of(node.key));
      if (node.state == Node.State.DONE) {
        invalidator.defer(node);
      }
      node.suspect |= node.state == Node.State.DIRTY && node.members != null;
    }
    if (node.state == Node.State.DIRTY) {
      node.lateIn = evaluator.build;
    }
  }

  /**
   * Takes the workers' messages and runs some queued tasks. Returns whether there was no message,
   * and no task is left.
   */
  private boolean step() {
    boolean quiet = !workers.receive();
    if (root.state == Node.State.DIRTY && root.waiters > 0) {
      evaluator.waitQueue.restart(root);
    }
    return evaluator.waitQueue.work(BATCH) && quiet;
  }

  /**
   * Waits for a message and handles it, or returns false after an interrupt, which stops the
   * engine.
   */
  private boolean awaitMessage() {
    try {
      workers.awaitMessage();
      return true;
    } catch (InterruptedException e) {
      stopped = true;
      return false;
    }
  }

  /** The engine's main loop. It runs until the targets are done or the build has stopped. */
  private void drive(int mostFailures) {
    boolean interrupted = false;
    while (true) {
      boolean quiet = step();
      if (invalidator.hasDeferred()) {
        invalidator.endDeferral(false);
        quiet &= evaluator.waitQueue.work(BATCH);
      }
      quiet &= root.state != Node.State.DIRTY;
      boolean givenUp = stopped || workers.overrun != null;
      boolean stopping = givenUp || evaluator.failures.size() >= mostFailures;
      if (givenUp) {
        workers.running().forEach(workers::cancel);
      }
      // Once the targets are done, no target needs the work that still runs or waits.
      workers.dispatch(stopping || root.state == Node.State.DONE);
      if (!quiet || (workers.overrun != null && !givenUp)) {
        continue;
      }
      if (workers.busy()) {
        interrupted |= !awaitMessage();
      } else if (workers.running().isEmpty() && (stopping || root.state == Node.State.DONE)) {
        break;
      } else if (stopping || root.state == Node.State.DONE) {
        cancelledBlockedWork = true;
        workers.running().forEach(workers::cancel);
      } else {
        breakCycleOrDeadlock();
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** Called when nothing can make progress, which means a cycle or a deadlock. */
  private void breakCycleOrDeadlock() {
    List<Node> cycle = FailureDiagnosis.cycleBelow(root);
    if (cycle.isEmpty()) {
      workers.breakDeadlock();
    } else {
      evaluator.breakCycle(cycle);
    }
  }

  void dropNodes() {
    evaluator.brokenCycles.clear();
    invalidator.clear();
    graph.cutArcs(root);
    graph.clear();
  }
}
