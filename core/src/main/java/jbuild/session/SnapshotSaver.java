package jbuild.session;

import jbuild.cleanup.ObsoleteRows;
import jbuild.errors.BadRequest;
import jbuild.files.Disk;
import jbuild.files.FileState;
import jbuild.files.Stamp;
import jbuild.graph.Engine;
import jbuild.keys.Keys;
import jbuild.load.BuildFileReloader;
import jbuild.load.BuildFiles;
import jbuild.load.PlannedBuild;
import jbuild.outputs.OutputTree;
import jbuild.ownership.OwnedFile;
import jbuild.store.Store;

/** Decides when a session writes a new snapshot, and writes it. Call it between rounds. */
record SnapshotSaver(
    Store store,
    SnapshotStart start,
    BuildFileReloader files,
    OutputTree tree,
    Engine engine,
    ObsoleteRows obsoleteRows) {
  /** A larger output is not hashed again just for the snapshot's sake. The next start does that. */
  private static final long LARGEST_REHASHED = 1 << 20;

  /**
   * Every start checks again what has changed since the snapshot, so that may only be so many names
   * and nodes, and a few more in a large project.
   */
  private static final int MOST_OUTDATED = 150;

  /**
   * Whether the next start would be slow without a new snapshot.
   *
   * @param built whether the last round succeeded. Otherwise much may be out of date in a new
   *     snapshot too.
   */
  boolean isDue(boolean built) {
    return !store.hasUsableSnapshot()
        || !start.hasSavedPlan()
        || (built && start.outdated() > MOST_OUTDATED + Math.sqrt(store.snapshot().bytes()) / 8);
  }

  /**
   * Writes a snapshot, unless the build files are wrong or have changed.
   *
   * @param built whether the last round succeeded
   * @param pruned whether on-demand outputs were pruned after the last removal of a source
   */
  void save(boolean built, boolean pruned) {
    BuildFiles reading = files.soundReading();
    PlannedBuild planned = files.build();
    if (reading == null
        || planned == null
        || files.inputs().hasChanged()
        || PlanSignature.isIncomplete(reading)) {
      return;
    }
    boolean lostSource = false;
    boolean settled = built;
    try {
      // As a watch does with an event, ignore what a job has left, and tell the graph of the rest.
      for (String name : tree.disk().index().doubtful()) {
        if (!isAsLeftByJob(name)) {
          boolean used =
              Keys.about(name).stream().anyMatch(engine::has) || tree.ownership().get(name) != null;
          lostSource |= !start.catchUp(planned, name).present() && used;
          settled &= !used;
        }
      }
    } catch (BadRequest e) {
      // The rules cannot be planned for the files as they are now, which the next round reports.
      files.markStale();
      return;
    }
    obsoleteRows.remove(planned.plan());
    boolean allPruned = pruned && !lostSource && planned.pruner().isFinished();
    boolean allSettled = settled;
    store.writeSnapshot(
        out -> {
          tree.ownership().save(out);
          tree.disk().index().save(out, name -> isAwaited(planned, name));
          planned.plan().save(out);
          engine.save(out, ProcessKeys::includes);
          reading.save(out, files.inputs());
          planned.pruner().save(out);
          start.save(out, allPruned, allSettled);
        });
    start.saved();
  }

  /**
   * Reads a name's stamp afresh, and returns whether the file is as its job left it and as the
   * graph has it.
   */
  private boolean isAsLeftByJob(String name) {
    Disk disk = tree.disk();
    Stamp stamp = disk.catchUp(name);
    OwnedFile owned = tree.ownership().get(name);
    if (owned == null
        || !owned.certain()
        || !stamp.present()
        || stamp.link()
        || disk.cost(name, stamp) > LARGEST_REHASHED) {
      return false;
    }
    FileState state = disk.look(name, stamp);
    return state.identity() == owned.identity()
        && engine.value(Keys.file(name)).orElse(state.value()) == state.value()
        && engine.value(Keys.seen(name)).orElse(state.value()) == state.value();
  }

  private boolean isAwaited(PlannedBuild planned, String name) {
    return Keys.about(name).stream().anyMatch(engine::has)
        || tree.ownership().get(name) != null
        || planned.plan().isBase(name)
        || planned.plan().isDeclared(name + "/");
  }
}
