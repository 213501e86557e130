package jbuild.outputs;

import static java.util.Objects.requireNonNull;

import java.util.List;
import jbuild.files.Disk;
import jbuild.files.FileState;
import jbuild.files.Names;
import jbuild.files.RealPaths;
import jbuild.model.Origin;
import jbuild.ownership.OwnedFile;
import jbuild.ownership.Ownership;
import jbuild.ownership.Provenance;
import jbuild.plan.Job;
import jbuild.text.Hash;
import org.jspecify.annotations.Nullable;

/** Hashes the files that a job has made, and notices when they are no longer as it left them. */
public record ProducedFiles(Disk disk, Ownership ownership) {

  /**
   * Returns the value of a job that has just run: a hash of the files that the ownership table has
   * for it.
   */
  public long hash(Job job) {
    Hash hash = new Hash();
    for (String name : ownership.filesOf(job)) {
      OwnedFile owned = ownership.get(name);
      FileState state = disk.lastSeen(name);
      long identity = owned == null ? FileState.ABSENT : owned.identity();
      boolean plain = state != null && !state.stamp().link();
      hash.add(name).add(identity).add(plain ? identity : disk.look(name).value());
    }
    return hash.value();
  }

  /**
   * Checks a job's outputs against its recorded value. Returns how they differ, as words for the
   * user, or null if they are intact.
   */
  public @Nullable String difference(Job job, long value) {
    for (String output : job.outputs()) {
      if (Names.isFolder(output) && !disk.stamp(Names.bare(output)).isFolder()) {
        return output + " is missing";
      }
    }
    Hash hash = new Hash();
    List<String> files = ownership.filesOf(job);
    for (String name : files) {
      FileState state = disk.look(name);
      OwnedFile owned = ownership.get(name);
      if (!state.stamp().present()) {
        return name + " is missing";
      }
      if (owned == null || !owned.job().equals(job.id()) || owned.identity() != state.identity()) {
        return name + " was changed from outside";
      }
      if (!isInPlace(name, state)) {
        return "a link now leads the folder of " + name + " elsewhere";
      }
      hash.add(name).add(state.identity()).add(state.value());
    }
    if (hash.value() != value) {
      return "its outputs were changed from outside";
    }

    updateOrigins(files, job);
    updateOrigins(ownership.extras(job.id()), job);
    return null;
  }

  /**
   * Whether a file's folder still leads where it did. A file whose stamp is as an earlier process
   * stored it has not moved, which spares the look.
   */
  private boolean isInPlace(String name, FileState state) {
    Provenance provenance = requireNonNull(ownership.get(name)).provenance();
    return state.since() == 0 || provenance.wasIn(new RealPaths(disk.names()).folderOf(name));
  }

  /**
   * Gives a job's files its present origin. A job may move to another build file, or come under
   * other variables' values, without running again.
   */
  private void updateOrigins(List<String> names, Job job) {
    Origin origin = job.resolvedRule().origin();
    for (String name : names) {
      OwnedFile owned = ownership.get(name);
      if (owned != null && !owned.origin().equals(origin)) {
        ownership.set(name, owned.under(origin));
      }
    }
  }
}
