package jbuild.load;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.function.Function;
import jbuild.buildjava.bytecode.PurityCheck;
import jbuild.files.Disk;
import jbuild.graph.Engine;
import jbuild.plan.CurrentPlan;
import jbuild.plan.Plan;
import org.jspecify.annotations.Nullable;

/** Holds the newest good reading of the build files, and knows when they must be read again. */
public final class BuildFileReloader implements CurrentPlan, AutoCloseable {
  private final Disk disk;
  private final Engine engine;
  private final Function<BuildFileInputs, BuildFiles> reader;
  private final Function<BuildFiles, PlannedBuild> planner;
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

  /**
   * Creates a reloader that has read nothing yet.
   *
   * @param reader reads the build files, and notes each file that it reads
   * @param planner plans the jobs of a reading
   */
  public BuildFileReloader(
      Disk disk,
      Engine engine,
      Function<BuildFileInputs, BuildFiles> reader,
      Function<BuildFiles, PlannedBuild> planner) {
    this.disk = disk;
    this.engine = engine;
    this.reader = reader;
    this.planner = planner;
    this.inputs = new BuildFileInputs(disk);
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
    return files != null && files.programs().stream().allMatch(PurityCheck::holdsFor);
  }

  /** Whether the build files must be read again before the next round. */
  public boolean isStale() {
    PlannedBuild current = build;
    return stale || (current != null && current.plan().broken());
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
    inputs = new BuildFileInputs(disk);
    BuildFiles next;
    try {
      next = reader.apply(inputs);
    } finally {
      if (!inputs.sameAs(former)) {
        onEdited.run();
      }
    }
    BuildFiles unused = next;
    try {
      planFailed = true;
      PlannedBuild planned = planner.apply(next);
      planFailed = false;
      build = planned;
      unused = files;
      files = next;
      engine.invalidateAll();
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
