package jbuild.load;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import jbuild.files.Disk;
import jbuild.plan.CurrentPlan;
import jbuild.plan.Plan;
import jbuild.snapshot.Snapshot;
import org.jspecify.annotations.Nullable;

/** Holds the newest good reading of the build files, and knows when they must be read again. */
public final class BuildFileReloader implements CurrentPlan, AutoCloseable {
  /** The steps from the build files to a graph that is ready for a round. */
  public interface Steps {
    /** The snapshot from which the files that are unchanged may be taken. */
    Snapshot snapshot();

    /** Reads the build files, and notes each file that it reads. */
    BuildFiles read(BuildFileInputs inputs);

    /** Plans the jobs of a reading. */
    PlannedBuild plan(BuildFiles files, BuildFileInputs inputs);

    /** Brings the graph in step with the plan, which has just become the current one. */
    void takeEffect(PlannedBuild planned);
  }

  private final Disk disk;

  private final Steps steps;
  private Runnable onEdited = () -> {};
  private BuildFileInputs inputs;
  private @Nullable BuildFiles files;
  private volatile @Nullable PlannedBuild build;
  private boolean stale = true;

  /**
   * Whether planning has failed. The plan depends on the sources too, so any change may then mend
   * it.
   */
  private boolean planFailed;

  private boolean readFailed;

  /** Creates a reloader that has read nothing yet. */
  public BuildFileReloader(Disk disk, Steps steps) {
    this.disk = disk;
    this.steps = steps;
    this.inputs = new BuildFileInputs(disk, Snapshot.NONE);
  }

  /**
   * Sets the listener that is run when a reading, good or not, finds that the build files changed.
   */
  public void onEdited(Runnable listener) {
    onEdited = listener;
  }

  /**
   * The current build. It is null before the first reading, and after a failed {@link #readAfresh}.
   */
  public @Nullable PlannedBuild build() {
    return build;
  }

  @Override
  public Plan plan() {
    return requireNonNull(build).plan();
  }

  @Override
  public void outputsChanged(Collection<String> names) {
    PlannedBuild current = requireNonNull(build);
    names.forEach(current.updater()::refresh);
    current.pruner().pruneOrphans();
  }

  /** The files that the last reading, good or not, depends on. */
  public BuildFileInputs inputs() {
    return inputs;
  }

  /** Whether another process that read the same files would be sure to get the same rules. */
  public boolean isRepeatable() {
    return files != null && files.isRepeatable();
  }

  /** Whether the build files must be read again before the next round. */
  public boolean isStale() {
    PlannedBuild current = build;
    return stale || (current != null && current.plan().broken());
  }

  /**
   * The reading that the current build was planned from, or null unless that is complete and still
   * holds.
   */
  public @Nullable BuildFiles soundReading() {
    return build == null || planFailed || readFailed || isStale() ? null : files;
  }

  /** Has the build files read again, although none is known to have changed. */
  public void markStale() {
    stale = true;
  }

  /** Takes note that a name may have changed, and returns whether the reading depends on it. */
  public boolean changed(String name) {
    boolean outdated = inputs.brokenBy(name);
    stale |= outdated || planFailed;
    return outdated;
  }

  /** Reads the build files between rounds. If that fails, {@link #build} is null. */
  public PlannedBuild readAfresh() {
    build = null;
    return read();
  }

  /** Reads the build files. If that fails, the build stays as it was. */
  public PlannedBuild read() {
    stale = false;
    BuildFileInputs former = inputs;
    inputs = new BuildFileInputs(disk, steps.snapshot());
    BuildFiles next;
    try {
      readFailed = true;
      next = steps.read(inputs);
      readFailed = false;
    } finally {
      if (!inputs.sameAs(former)) {
        onEdited.run();
      }
    }
    BuildFiles unused = next;
    try {
      planFailed = true;
      PlannedBuild planned = steps.plan(next, inputs);
      build = planned;
      unused = files;
      files = next;
      steps.takeEffect(planned);
      planFailed = false;
      return planned;
    } finally {
      if (unused != null) {
        unused.close();
      }
    }
  }

  @Override
  public void close() {
    if (files != null) {
      files.close();
    }
  }
}
