package jbuild.graph;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import jbuild.slots.Slots;
import jbuild.snapshot.Snapshot;
import jbuild.snapshot.SnapshotWriter;
import jbuild.text.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * Keeps keys up to date. One thread at a time owns the graph: the one that calls these methods.
 * Others reach it through {@link #post}, {@link #stop} and a {@link WorkerContext}.
 */
public final class Engine implements AutoCloseable {

  /**
   * Is told when a key from a snapshot is first wanted after a job that it may have to follow. It
   * may invalidate keys.
   */
  public interface LateUse {
    LateUse NONE = new LateUse() {};

    /** Called for such a key, which the engine goes on to check with all below it. */
    default void of(Key key) {}

    /**
     * Called if that key is among the targets. The engine then checks only what this invalidates.
     */
    default void ofTargets() {}
  }

  private final Graph graph;

  private final Evaluator evaluator;
  private final Invalidator invalidator;
  private final Workers workers;
  private final BuildLoop loop;
  private final RunRecords runRecords;
  private Computation targets = reason -> new Continuation.Done(0);

  /**
   * Creates an engine that runs one piece of work in each of the slots.
   *
   * @param isJob which keys count towards the limit on jobs, past which a build ends with {@link
   *     GraphTooLarge}
   */
  public Engine(
      Function<Key, Computation> computations,
      Predicate<Key> isJob,
      RunRecords runRecords,
      Slots slots) {
    graph = new Graph(isJob);
    Function<Key, Computation> all =
        key -> key.equals(BuildLoop.ROOT) ? targets : computations.apply(key);
    evaluator = new Evaluator(graph, all, runRecords, slots);
    invalidator = new Invalidator(graph, evaluator, all);
    workers = evaluator.workers();
    loop = new BuildLoop(graph, evaluator, invalidator);
    this.runRecords = runRecords;
  }

  /**
   * Brings the keys up to date, and returns the failures that prevent that. When it returns,
   * nothing is running. An interrupt counts as {@link #stop}.
   *
   * @param keepGoing whether work may still start after a failure
   * @throws GraphTooLarge if the graph keeps growing; all its nodes are then dropped
   */
  public List<Problem> build(List<Key> keys, boolean keepGoing) {
    return build(
        reason -> Continuation.need(keys, values -> new Continuation.Done(0)),
        keepGoing ? Integer.MAX_VALUE : 1);
  }

  /**
   * As {@link #build(List, boolean)}, but the targets are whatever a computation asks for, and no
   * work starts after so many failures.
   */
  public List<Problem> build(Computation wanted, int mostFailures) {
    targets = wanted;
    return loop.build(mostFailures);
  }

  /**
   * Whether a change has not reached all that it may affect, so that no value can be relied on
   * before the next build.
   */
  public boolean hasDeferredChanges() {
    return invalidator.hasDeferred();
  }

  /** Replaces the targets of the build that is in progress. */
  public void retarget(Computation wanted) {
    targets = wanted;
    loop.restartRoot();
  }

  /**
   * Replaces the graph with that in a snapshot, which may be {@link Snapshot#NONE}. Its keys count
   * as up to date until they are invalidated, so the caller must go on to do that for all that has
   * changed since. Keys whose run records last only for this process keep those. Nothing may be
   * running.
   *
   * @return the keys that {@link #save} was asked to list
   */
  public List<Key> resume(Snapshot snapshot, LateUse lateUse) {
    loop.lateUse = lateUse;
    loop.justResumed = snapshot.isPresent();
    for (Node node : graph.nodes()) {
      if (node.lastsForProcess && node.runRecord != null) {
        evaluator.keptRunRecords.put(node.key, node.runRecord);
      }
    }
    loop.dropNodes();
    graph.resume(snapshot);
    Bytes.In open = snapshot.value(SavedGraph.OPEN);
    while (open != null && open.hasMore()) {
      invalidator.reopen(graph.savedNode(open.count()));
    }
    Bytes.In listed = snapshot.value(SavedGraph.LISTED);
    return listed == null ? List.of() : listed.texts().stream().map(Key::parse).toList();
  }

  /** Says which keys the first build after {@link #resume} will probably want. */
  public void expectTargets(Set<Key> keys) {
    loop.expectedTargets = keys;
  }

  /**
   * Stops {@link #discardRunRecords} from applying to the run records that are stored from now on.
   */
  public void trustStoredRunRecords() {
    evaluator.discardStoredRunRecords = false;
  }

  /**
   * Writes the graph into a snapshot. Nothing may be running.
   *
   * @param listed which keys {@link #resume} is to return
   */
  public void save(SnapshotWriter out, Predicate<Key> listed) {
    new GraphWriter(graph, evaluator.brokenCycles).write(out, listed);
    graph.resetCreated();
  }

  /** How many nodes are in memory. */
  public int nodesLoaded() {
    return graph.nodes().size();
  }

  /** How many nodes were made since the graph was resumed or saved. */
  public long nodesCreated() {
    return graph.created();
  }

  /** How many nodes of the snapshot have become dirty. */
  public long savedNodesDirtied() {
    return graph.dirtied();
  }

  /** Whether any running work began after the given {@link System#nanoTime}. */
  public boolean isBusySince(long nanos) {
    return workers.running().stream().anyMatch(active -> active.startedNanos - nanos > 0);
  }

  /**
   * Whether any running work began after the given {@link System#nanoTime} and has used something
   * that has changed since.
   */
  public boolean isOutdatedSince(long nanos) {
    return workers.running().stream()
        .anyMatch(active -> active.obsolete && active.startedNanos - nanos > 0);
  }

  /**
   * Cancels the running work of the chosen keys, even if it is not marked as cancellable. The work
   * starts again if it is still wanted.
   */
  public void cancel(Predicate<Key> chosen) {
    for (ActiveComputation active : workers.running()) {
      if (chosen.test(active.node.key)) {
        active.abandoned = true;
        workers.cancel(active);
      }
    }
  }

  /**
   * Explains why a key is built: returns the key, the key that wanted it, and so on up to a target.
   */
  public List<Key> chain(Key key) {
    Node node = graph.find(key);
    return node == null ? List.of(key) : FailureDiagnosis.chain(node);
  }

  /** Marks a key as possibly changed. It is evaluated again when it is next wanted. */
  public void invalidate(Key key) {
    Node node = graph.find(key);
    if (node != null) {
      invalidator.invalidate(node);
    }
  }

  /**
   * Has a key evaluated again although it is not expected to change. If it comes from the snapshot,
   * its users are left alone unless it does change. Between builds such a key is evaluated at the
   * beginning of the next one, whether or not that wants it.
   */
  public void recheck(Key key) {
    Node node = graph.find(key);
    if (node != null && node.saved >= 0 && node.state == Node.State.DONE && !node.failed()) {
      invalidator.defer(node);
    } else if (node != null) {
      invalidator.invalidate(node);
    }
  }

  /** Marks every key as possibly changed. */
  public void invalidateAll() {
    graph.dropSaved();
    graph.nodes().forEach(invalidator::invalidate);
  }

  /** Makes every key run once more, whatever its run record says. Nothing may be running. */
  public void discardRunRecords() {
    evaluator.discardStoredRunRecords = true;
    evaluator.keptRunRecords.clear();
    for (Node node : graph.nodes()) {
      node.runRecord =
          node.runRecord == null ? null : node.runRecord.with(RunRecord.Status.DISCARDED);
    }
    invalidateAll();
  }

  /**
   * Adds a member to the set that a key {@linkplain Continuation.Gather gathers}, or removes one.
   */
  public void setMember(Key set, Key member, boolean present) {
    Node node = graph.find(set);
    if (node != null) {
      invalidator.setMember(node, member, present);
    }
  }

  /** The key's value, if it is up to date and has not failed. */
  public OptionalLong value(Key key) {
    Node node = graph.find(key);
    return node == null || node.state != Node.State.DONE || node.failed()
        ? OptionalLong.empty()
        : OptionalLong.of(node.value);
  }

  /** Whether the key's work has started and has not ended yet. */
  public boolean isRunning(Key key) {
    Node node = graph.find(key);
    return node != null && node.state == Node.State.RUNNING;
  }

  /** The key's run record in the store, if it has one. */
  public @Nullable RunRecord stored(Key key) {
    return runRecords.get(key);
  }

  /** The record of the key's last run, in this process or an earlier one. */
  public @Nullable RunRecord runRecord(Key key) {
    Node node = graph.find(key);
    return node == null || node.runRecord == null ? runRecords.get(key) : node.runRecord;
  }

  /** What the key has asked for so far, or was last found to depend on. */
  public List<RunRecord.Dependency> dependencies(Key key) {
    Node node = graph.find(key);
    if (node == null) {
      return List.of();
    }
    Stream<DependencyArc> members =
        node.members == null ? Stream.of() : node.members.values().stream().sorted();
    return Stream.concat(node.arcs.stream(), members).map(DependencyArc::asDependency).toList();
  }

  /** The keys that depend directly on any of some keys. */
  public List<Key> usersOf(List<Key> keys) {
    List<Key> users = new ArrayList<>();
    for (Key key : keys) {
      Node node = graph.find(key);
      if (node != null) {
        graph.usersOf(node).forEach(user -> users.add(user.key));
      }
    }
    return users;
  }

  /** The keys of a kind that are wanted and not done. */
  public List<Key> pending(char kind) {
    return graph.nodes().stream()
        .filter(node -> node.key.kind() == kind && node.isUnderWay())
        .map(node -> node.key)
        .toList();
  }

  /** Whether {@code upper} is {@code lower}, or depends on it directly or indirectly. */
  public boolean isDependencyOf(Key lower, Key upper) {
    return isDependencyOfAny(lower, Set.of(upper));
  }

  /** As {@link #isDependencyOf}, for any of some keys. */
  public boolean isDependencyOfAny(Key lower, Set<Key> uppers) {
    Node node = graph.find(lower);
    return node != null && graph.anyAtOrAbove(node, above -> uppers.contains(above.key));
  }

  /**
   * Estimates how many milliseconds of work must follow a wanted key before its target is done,
   * from the recorded times of the keys that wanted it.
   */
  public long remainingPathMillis(Key key) {
    Node node = graph.find(key);
    return node == null ? 0 : node.path;
  }

  /** Drops the stored run record of a key that no longer exists. */
  public void forget(Key key) {
    runRecords.remove(key);
  }

  /**
   * Whether a target of this engine's builds has depended on the key. The snapshot may also have
   * keys for other targets.
   */
  public boolean knows(Key key) {
    Node node = graph.find(key);
    return node != null && graph.anyAtOrAbove(node, above -> above.saved < 0);
  }

  /** Whether the key has a {@link #value}. This makes no node for a key in the snapshot. */
  public boolean isCurrent(Key key) {
    return graph.isLoaded(key) ? value(key).isPresent() : graph.has(key);
  }

  /** Whether the graph has the key, be it only from the snapshot. */
  public boolean has(Key key) {
    return graph.has(key);
  }

  /**
   * Queues a change to be made on the engine's thread, during this build or at the start of the
   * next. Work that it causes goes before work that is already waiting. Any thread may call this.
   */
  public void post(Runnable change) {
    workers.post(
        () -> {
          invalidator.epoch++;
          change.run();
        });
  }

  /**
   * Cancels all work, and lets no more start in this or any later build. Any thread may call this.
   */
  public void stop() {
    loop.stopped = true;
    workers.post(() -> {});
  }

  @Override
  public void close() {
    workers.close();
  }
}
