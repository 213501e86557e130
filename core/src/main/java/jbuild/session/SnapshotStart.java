package jbuild.session;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import jbuild.cleanup.Pruner;
import jbuild.errors.BadRequest;
import jbuild.files.Disk;
import jbuild.files.Names;
import jbuild.files.StampComparison;
import jbuild.graph.Engine;
import jbuild.graph.Key;
import jbuild.keys.Keys;
import jbuild.keys.RewrittenFiles;
import jbuild.load.BuildFileInputs;
import jbuild.load.BuildFiles;
import jbuild.load.PlannedBuild;
import jbuild.outputs.OutputTree;
import jbuild.ownership.OwnedFile;
import jbuild.ownership.Ownership;
import jbuild.plan.Job;
import jbuild.plan.ResolvedRule;
import jbuild.snapshot.Snapshot;
import jbuild.snapshot.SnapshotWriter;
import jbuild.store.Store;
import jbuild.store.StoredRunRecords;
import org.jspecify.annotations.Nullable;

/**
 * Starts a session from the plan and the graph in a snapshot, as if the process that wrote them had
 * been watching ever since. Its changes are the names whose stamps differ, the rows in the journal,
 * and what may differ between two processes.
 */
final class SnapshotStart {

  private final Request request;

  /** The name of the folder that the user is in. */
  private final String start;

  private final Store store;
  private final StoredRunRecords runRecords;
  private final Disk disk;
  private final Ownership ownership;
  private final RewrittenFiles rewritten;
  private final Engine engine;

  /** The head of the snapshot that the next plan may be taken from. */
  private @Nullable SnapshotHead offered;

  /** Whether the graph in memory is from before the store was last read. */
  private boolean storeReread;

  /** What a snapshot would say of the last reading of the build files. */
  private SnapshotHead reading = new SnapshotHead(0, false, false, false);

  private @Nullable StampComparison comparison;

  private boolean resumes;

  /** How many names and nodes the snapshot was out of date for. */
  private long outdated;

  /**
   * How many owned files were looked at because the snapshot was written before pruning had ended.
   */
  private int unpruned;

  SnapshotStart(
      Request request,
      String start,
      Store store,
      StoredRunRecords runRecords,
      OutputTree tree,
      RewrittenFiles rewritten,
      Engine engine) {
    this.request = request;
    this.start = start;
    this.store = store;
    this.runRecords = runRecords;
    this.disk = tree.disk();
    this.ownership = tree.ownership();
    this.rewritten = rewritten;
    this.engine = engine;
  }

  /**
   * Takes note that the store has just been read and repaired. Where it can, this begins to compare
   * stamps.
   */
  void storeWasRead() {
    decline();
    storeReread = true;
    boolean needsAll =
        request.has(Request.Option.REBUILD)
            || request.has(Request.Option.LINT)
            || request.has(Request.Option.WHOLE_GRAPH);
    offered = needsAll ? null : SnapshotHead.of(store.snapshot());
    // A watch must first know whether file events work.
    if (offered != null && !offered.ranCode() && !request.has(Request.Option.WATCH)) {
      comparison = disk.compareWith(store.snapshot());
    }
  }

  /** Makes sure that the next plan is made afresh, and that every key is checked. */
  void decline() {
    dropComparison();
    offered = null;
  }

  /**
   * Has the stamps compared when the plan is chosen, since a file is known to have changed after
   * that began.
   */
  void dropComparison() {
    if (comparison != null) {
      comparison.cancel();
    }
    comparison = null;
  }

  /** Returns the snapshot to take the plan of a reading from, or {@link Snapshot#NONE}. */
  Snapshot choose(BuildFiles files, BuildFileInputs inputs, long signature) {
    boolean ranCode = !files.programs().isEmpty() || files.variables().hasCommands();
    reading = new SnapshotHead(signature, ranCode, false, false);
    resumes =
        offered != null && offered.signature() == signature && inputs.includeThoseOfSnapshot();
    if (!resumes) {
      decline();
      disk.index().clear();
    }
    return resumes ? store.snapshot() : Snapshot.NONE;
  }

  /** Whether the current plan was taken from the snapshot, or has been written to one. */
  boolean hasSavedPlan() {
    return resumes;
  }

  /** Brings the graph in step with the plan that was made after {@link #choose}. */
  void apply(PlannedBuild planned) {
    SnapshotHead head = offered;
    offered = null;
    if (head != null) {
      resume(planned, head);
    } else {
      if (storeReread) {
        engine.resume(Snapshot.NONE, Engine.LateUse.NONE);
      }
      engine.invalidateAll();
      pruneEverything(planned);
    }
    storeReread = false;
  }

  private void resume(PlannedBuild planned, SnapshotHead head) {
    Snapshot snapshot = store.snapshot();
    List<Key> listed = engine.resume(snapshot, new SideEffectCheck(planned, this, disk, ownership));
    // Tasks and what follows from them are dirty in every snapshot.
    long dirtyAnyway = head.settled() ? engine.savedNodesDirtied() : 0;
    Set<Key> targets = likelyTargets(planned);
    engine.expectTargets(targets);
    ProcessKeys processKeys =
        new ProcessKeys(
            listed, targets, planned.plan().resolver().variables(), request, snapshot, engine);
    StampComparison stamps = comparison == null ? disk.compareWith(snapshot) : comparison;
    comparison = null;
    List<String> changed = stamps.await();
    disk.index().resume(stamps);
    planned.pruner().resume(snapshot);
    unpruned = head.pruned() ? 0 : ownership.names().size();
    if (!head.pruned()) {
      pruneEverything(planned);
    }
    changed.forEach(name -> catchUp(planned, name));
    ownership.notInSnapshot().forEach(name -> ownerChanged(planned, name));
    rewritten.changedSinceSnapshot().forEach(name -> engine.invalidate(Keys.rewritten(name)));
    runRecords.changedSinceSnapshot().forEach(engine::invalidate);
    long dirtyByChanges = engine.savedNodesDirtied();
    processKeys.recheck();
    outdated =
        changed.size()
            + (processKeys.hasSameSettings() ? dirtyByChanges : engine.savedNodesDirtied())
            - dirtyAnyway;
  }

  /** The keys of the targets, as far as a plan that may be out of date knows them. */
  private Set<Key> likelyTargets(PlannedBuild planned) {
    try {
      return new HashSet<>(
          planned.jobs().targets(request.targets(), start, request.has(Request.Option.EVERY_RULE)));
    } catch (BadRequest e) {
      return Set.of();
    }
  }

  /** Writes what the next start must know of this session. */
  void save(SnapshotWriter out, boolean pruned, boolean settled) {
    reading.atEnd(pruned, settled).save(out);
    ProcessKeys.saveSettings(out, request);
  }

  private static void pruneEverything(PlannedBuild planned) {
    planned.pruner().considerAll();
    planned.pruner().noteSourceRemoved();
  }

  /** Brings the plan and the graph up to date with a name. */
  void catchUp(PlannedBuild planned, String name) {
    if (!disk.catchUp(name).present()) {
      planned.pruner().noteSourceRemoved();
    }
    invalidateJobOf(ownership.get(name));
    if (planned.plan().isDeclared(name)) {
      // A generator that was run by hand counts as current, and owns nothing.
      planned.plan().makers(name).forEach(job -> engine.invalidate(Keys.job(job)));
    }
    planned.jobs().changed(name);
    planned.updater().refresh(name);
  }

  private void invalidateJobOf(@Nullable OwnedFile owned) {
    if (owned != null) {
      engine.invalidate(Keys.job(owned.job()));
    }
  }

  private void ownerChanged(PlannedBuild planned, String name) {
    OwnedFile now = ownership.get(name);
    OwnedFile before = ownership.inSnapshot(name);
    invalidateJobOf(now);
    invalidateJobOf(before);
    planned.pruner().consider(name);
    if (now != null && planned.plan().job(now.job()) == null) {
      // A finder may have named its job since the snapshot was written.
      for (ResolvedRule rule : planned.plan().resolver().computedRules(Job.targetOf(now.job()))) {
        planned.plan().awaitFinder(rule);
        engine.invalidate(Keys.jobList(rule));
      }
    }
    if (Names.isFolder(name)) {
      engine.invalidate(Keys.folders(Names.folderOf(Names.bare(name))));
      engine.invalidate(Keys.entries(Names.folderOf(Names.bare(name))));
    } else if ((now != null && now.isFile()) || (before != null && before.isFile())) {
      planned.updater().refresh(name);
    }
  }

  /** How many names and nodes a new snapshot would spare the next start, at least. */
  long outdated(Pruner pruner) {
    return outdated + engine.nodesCreated() + (pruner.isFinished() ? unpruned : 0);
  }

  /** Takes note that a new snapshot was written. */
  void saved() {
    outdated = 0;
    unpruned = 0;
    resumes = true;
  }
}
