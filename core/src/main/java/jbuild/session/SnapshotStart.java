package jbuild.session;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import jbuild.files.Disk;
import jbuild.files.Names;
import jbuild.files.Stamp;
import jbuild.files.StampComparison;
import jbuild.graph.Engine;
import jbuild.graph.Key;
import jbuild.keys.Keys;
import jbuild.keys.RewrittenFiles;
import jbuild.load.BuildFiles;
import jbuild.load.PlannedBuild;
import jbuild.outputs.OutputTree;
import jbuild.ownership.OwnedFile;
import jbuild.ownership.Ownership;
import jbuild.plan.Job;
import jbuild.plan.ResolvedRule;
import jbuild.snapshot.Snapshot;
import jbuild.store.Store;
import jbuild.store.StoredRunRecords;
import jbuild.variables.Variable;
import jbuild.variables.Variables;
import org.jspecify.annotations.Nullable;

/**
 * Starts a session from the plan and the graph in a snapshot, as if the process that wrote them had
 * been watching ever since. Its changes are the names whose stamps differ, the rows in the journal,
 * and what may differ between two processes.
 */
final class SnapshotStart {
  /** The kinds of key whose values come from the process, and that are quick to compute again. */
  private static final String OF_PROCESS =
      "" + Keys.ENVIRONMENT + Keys.PROGRAM + Keys.VARIABLE + Keys.DEPTH;

  /**
   * The kinds of key whose users must be checked in each process. Computing one for a dyndep file
   * tells of the outputs that it adds.
   */
  private static final String ALWAYS_CHECKED = "" + Keys.ROUND + Keys.DYNDEP;

  private final Request request;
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
  private SnapshotHead reading = new SnapshotHead(0, 0, false, false, false);

  private @Nullable StampComparison comparison;
  private List<String> changed = List.of();
  private boolean resumes;
  private boolean sameOverrides;
  private boolean pruned;
  private boolean settled;
  private List<Key> ofProcess = List.of();
  private boolean removedSource;

  /** How many names and nodes the snapshot was out of date for. */
  private long outdated;

  SnapshotStart(
      Request request,
      Store store,
      StoredRunRecords runRecords,
      OutputTree tree,
      RewrittenFiles rewritten,
      Engine engine) {
    this.request = request;
    this.store = store;
    this.runRecords = runRecords;
    this.disk = tree.disk();
    this.ownership = tree.ownership();
    this.rewritten = rewritten;
    this.engine = engine;
  }

  /** Whether a key is one that the graph's snapshot must list for {@link #apply}. */
  static boolean mayDifferByProcess(Key key) {
    return OF_PROCESS.indexOf(key.kind()) >= 0 || ALWAYS_CHECKED.indexOf(key.kind()) >= 0;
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
  Snapshot choose(BuildFiles files, long signature) {
    boolean ranCode = !files.programs().isEmpty() || !files.variables().printed().isEmpty();
    reading =
        new SnapshotHead(
            signature, SnapshotHead.hashOf(request.variables()), ranCode, false, false);
    SnapshotHead head = offered;
    resumes = head != null && head.signature() == reading.signature();
    if (head == null || !resumes) {
      decline();
      disk.index().clear();
      return Snapshot.NONE;
    }
    if (comparison == null || reading.ranCode() != head.ranCode()) {
      dropComparison();
      comparison = disk.compareWith(store.snapshot());
    }
    changed = comparison.await();
    disk.index().resume(comparison);
    decline();
    sameOverrides = head.overrides() == reading.overrides();
    pruned = head.pruned();
    settled = head.settled();
    return store.snapshot();
  }

  /** Whether the current plan was taken from the snapshot, or has been written to one. */
  boolean hasSavedPlan() {
    return resumes;
  }

  /** Brings the graph in step with the plan that was made after {@link #choose}. */
  void apply(PlannedBuild planned) {
    List<Key> listed =
        resumes || storeReread
            ? engine.resume(resumes ? store.snapshot() : Snapshot.NONE)
            : List.of();
    storeReread = false;
    ofProcess = listed;
    removedSource = !resumes || !pruned;
    if (!resumes || !pruned || !sameOverrides) {
      planned.pruner().considerAll();
    }
    if (!resumes) {
      engine.invalidateAll();
      return;
    }
    // Tasks and what follows from them are dirty in every snapshot.
    long before = settled ? engine.savedNodesDirtied() : 0;
    for (String name : changed) {
      removedSource |= !catchUp(planned, name).present();
    }
    for (String name : ownership.notInSnapshot()) {
      ownerChanged(planned, name);
    }
    rewritten.changedSinceSnapshot().forEach(name -> engine.invalidate(Keys.rewritten(name)));
    runRecords.changedSinceSnapshot().forEach(engine::invalidate);
    outdated = changed.size() + engine.savedNodesDirtied() - before;
    changed = List.of();
  }

  /** Brings the plan and the graph up to date with a name, and returns its stamp. */
  Stamp catchUp(PlannedBuild planned, String name) {
    Stamp stamp = disk.catchUp(name);
    invalidateJobOf(ownership.get(name));
    planned.jobs().changed(name);
    planned.updater().refresh(name);
    return stamp;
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

  /**
   * Has the keys that come from the process computed again. Mostly their values are the same, so
   * their users are left alone until one differs. A variable's command must not run unless it is
   * needed, nor before its needs are built, so where that is in doubt its users are checked.
   *
   * @param targets the keys that the first round wants, as far as they are known
   */
  void recheckKeysOfProcess(Variables variables, List<Key> targets) {
    if (ofProcess.isEmpty()) {
      return;
    }
    Set<Key> wanted = new HashSet<>(targets);
    List<Key> harmless = new ArrayList<>();
    for (Key key : ofProcess) {
      boolean mustWait =
          key.kind() == Keys.VARIABLE
              && variables.source(key.name()) instanceof Variable.FromCommand command
              && !(sameOverrides
                  && command.needs().isEmpty()
                  && engine.isDependencyOfAny(key, wanted));
      if (mustWait || ALWAYS_CHECKED.indexOf(key.kind()) >= 0) {
        engine.invalidate(key);
      } else {
        harmless.add(key);
      }
    }
    harmless.forEach(engine::recheck);
    ofProcess = List.of();
  }

  /** How many names and nodes a new snapshot would spare the next start, at least. */
  long outdated() {
    return outdated + engine.nodesCreated();
  }

  SnapshotHead reading() {
    return reading;
  }

  /** Takes note that a new snapshot was written. */
  void saved() {
    outdated = 0;
    resumes = true;
  }

  /**
   * Returns, once, whether a source may have been removed since on-demand outputs were last pruned.
   */
  boolean takeRemovedSource() {
    boolean any = removedSource;
    removedSource = false;
    return any;
  }
}
