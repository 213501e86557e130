package jbuild.session;

import static java.util.Objects.requireNonNull;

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
final class SnapshotSaver {
  /** A larger output is not hashed again just for the snapshot's sake. The next start does that. */
  private static final long LARGEST_REHASHED = 1 << 20;

  /**
   * Every start checks again what has changed since the snapshot, so that may only be so many names
   * and nodes, and a few more in a large project.
   */
  private static final int MOST_OUTDATED = 150;

  private final Store store;
  private final SnapshotStart start;
  private final BuildFileReloader files;
  private final OutputTree tree;
  private final Engine engine;
  private final ObsoleteRows obsoleteRows;

  /**
   * Whether a round has run to its end since the store was read, and nothing has been left half
   * done since.
   */
  private boolean fit;

  /**
   * Whether that round built all its targets. Otherwise much may be out of date in a new snapshot
   * too.
   */
  private boolean built;

  SnapshotSaver(
      Store store,
      SnapshotStart start,
      BuildFileReloader files,
      OutputTree tree,
      Engine engine,
      ObsoleteRows obsoleteRows) {
    this.store = store;
    this.start = start;
    this.files = files;
    this.tree = tree;
    this.engine = engine;
    this.obsoleteRows = obsoleteRows;
  }

  /** Lets no snapshot be written before {@link #roundEnded}. */
  void suspend() {
    fit = false;
  }

  void roundEnded(boolean builtAll) {
    fit = true;
    built = builtAll;
  }

  /**
   * Makes a change to the plan or the graph. If it ends in an exception, what it leaves goes into
   * no snapshot.
   */
  void guard(Runnable change) {
    boolean wasFit = fit;
    fit = false;
    change.run();
    fit = wasFit;
  }

  /** Whether the last round built all its targets. */
  boolean hasBuiltAll() {
    return fit && built;
  }

  /** Whether the next start would be slow without a new snapshot. */
  boolean isDue() {
    return fit
        && files.soundReading() != null
        && (!store.hasUsableSnapshot()
            || !start.hasSavedPlan()
            || (built
                && start.outdated(requireNonNull(files.build()).pruner())
                    > MOST_OUTDATED + Math.sqrt(store.snapshot().bytes()) / 8));
  }

  /** Writes a snapshot, unless the build files are wrong or have changed. */
  void save() {
    BuildFiles reading = files.soundReading();
    PlannedBuild planned = files.build();
    if (reading == null
        || planned == null
        || files.inputs().hasChanged()
        || PlanSignature.isIncomplete(reading)) {
      return;
    }
    boolean settled;
    try {
      settled = catchUpWithDoubtful(planned) && built;
      obsoleteRows.remove(planned.plan());
    } catch (BadRequest | OutOfMemoryError e) {
      // The plan may be half updated. A further round makes it afresh, and reports any error.
      files.markStale();
      return;
    }
    store.writeSnapshot(
        out -> {
          tree.ownership().save(out);
          tree.disk().index().save(out, name -> isAwaited(planned, name));
          planned.plan().save(out);
          engine.save(out, ProcessKeys::includes);
          reading.save(out, files.inputs());
          planned.pruner().save(out);
          start.save(out, planned.pruner().isFinished(), settled);
        });
    start.saved();
  }

  /**
   * Treats each name that was seen in several states as a watch treats an event: it ignores what a
   * job has left, and tells the graph of the rest. Returns whether that has left the graph as it
   * was.
   */
  private boolean catchUpWithDoubtful(PlannedBuild planned) {
    boolean settled = true;
    for (String name : tree.disk().index().doubtful()) {
      boolean asLeft = isAsLeftByJob(name);
      if (!asLeft && isUsed(planned, name)) {
        settled = false;
        start.catchUp(planned, name);
      } else if (!asLeft) {
        planned.updater().refresh(name);
      }
    }
    return settled;
  }

  private boolean isUsed(PlannedBuild planned, String name) {
    return Keys.about(name).stream().anyMatch(engine::has)
        || tree.ownership().get(name) != null
        || planned.plan().isDeclared(name);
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
    return isUsed(planned, name)
        || planned.plan().isBase(name)
        || planned.plan().isDeclared(name + "/");
  }
}
