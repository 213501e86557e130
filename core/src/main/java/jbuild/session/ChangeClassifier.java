package jbuild.session;

import java.util.stream.Stream;
import jbuild.files.Disk;
import jbuild.files.FileState;
import jbuild.files.Names;
import jbuild.files.Stamp;
import jbuild.graph.Engine;
import jbuild.keys.Keys;
import jbuild.load.BuildFileInputs;
import jbuild.load.PlannedBuild;
import jbuild.ownership.OwnedFile;
import jbuild.ownership.Ownership;
import org.jspecify.annotations.Nullable;

/** Tells a watcher what a reported change of a file means to the build. */
public final class ChangeClassifier {
  /** What a reported change turns out to be. */
  public enum Change {
    /** The file is as a job left it, so the event only echoes the build's own write. */
    ECHO,
    /** A running job is writing the file, so it is too early to say. */
    IN_PROGRESS,
    /** Any other change, which is taken as a finished save. */
    SAVED,
    /** The file was emptied or removed, as in the middle of a save, or it is a build file. */
    PERHAPS_UNFINISHED
  }

  private final Disk disk;
  private final Ownership ownership;
  private final Engine engine;
  private final BuildFileInputs buildFileInputs;
  private final @Nullable PlannedBuild build;

  ChangeClassifier(
      Engine engine,
      Disk disk,
      Ownership ownership,
      BuildFileInputs buildFileInputs,
      @Nullable PlannedBuild build) {
    this.engine = engine;
    this.disk = disk;
    this.ownership = ownership;
    this.buildFileInputs = buildFileInputs;
    this.build = build;
  }

  /** Classifies the change of a file, so that a watcher can decide how long to wait. */
  public Change inspect(String name) {
    OwnedFile owned = ownership.ours(name);
    if (isBeingWritten(name, owned)) {
      return Change.IN_PROGRESS;
    }
    Stamp stamp = disk.stamp(name);
    if (owned != null && isEcho(name, owned, stamp)) {
      return Change.ECHO;
    }
    boolean used = owned != null || isKnown(name);
    boolean emptyOrGone = !stamp.present() || (stamp.isFile() && stamp.size() == 0);
    return buildFileInputs.covers(name) || (used && emptyOrGone)
        ? Change.PERHAPS_UNFINISHED
        : Change.SAVED;
  }

  private boolean isBeingWritten(String name, @Nullable OwnedFile owned) {
    if (build != null
        && buildFileInputs.covers(name)
        && build.jobs().generators().stream().anyMatch(engine::isRunning)) {
      return true;
    }
    if (owned != null) {
      return engine.isRunning(Keys.job(owned.job()));
    }
    for (String folder = name; build != null && folder != null; folder = Names.parent(folder)) {
      if (build.plan().isClaimed(folder + "/")
          && build.plan().makers(folder).stream()
              .anyMatch(job -> engine.isRunning(Keys.job(job.id())))) {
        return true;
      }
    }
    return false;
  }

  private boolean isEcho(String name, OwnedFile owned, Stamp stamp) {
    FileState state = disk.look(name, stamp);
    return state.identity() == owned.identity()
        && !stamp.link()
        && !buildFileInputs.covers(name)
        && Stream.of(Keys.file(name), Keys.seen(name))
            .allMatch(key -> engine.value(key).orElse(state.value()) == state.value());
  }

  boolean isKnown(String name) {
    return Keys.about(name).stream().anyMatch(engine::knows);
  }

  /** Whether it would matter to the build if a name that is missing now appeared. */
  public boolean awaits(String name) {
    return isKnown(name)
        || buildFileInputs.covers(name)
        || ownership.ours(name) != null
        || build == null
        || build.plan().isBase(name);
  }

  /** Whether a job is running that began after a moment on the clock of System.nanoTime. */
  public boolean isBusySince(long nanos) {
    return engine.isBusySince(nanos);
  }

  /** Whether a job that began after such a moment is still running, but will have to run again. */
  public boolean isOutdatedSince(long nanos) {
    return engine.isOutdatedSince(nanos);
  }
}
