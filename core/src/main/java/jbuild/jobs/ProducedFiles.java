package jbuild.jobs;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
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

/** What a job has made, as it lies on disk. */
final class ProducedFiles {
  private ProducedFiles() {}

  /** The job's files: those that its rule declares, then those that it was found to make. */
  static List<String> files(Workshop workshop, Job job) {
    List<String> files = new ArrayList<>(job.outputs().size());
    for (String output : job.outputs()) {
      if (!Names.isFolder(output)) {
        files.add(output);
      }
    }
    for (String extra : workshop.ownership().extras(job.id())) {
      OwnedFile owned = workshop.ownership().get(extra);
      if (owned != null && owned.isFile() && owned.role() != OwnedFile.Role.DEPFILE) {
        files.add(extra);
      }
    }
    return files;
  }

  /** The value of a job that has just run, from what the ledger says that it left. */
  static long hash(Workshop workshop, Job job) {
    Hash hash = new Hash();
    for (String name : files(workshop, job)) {
      OwnedFile owned = workshop.ownership().get(name);
      FileState state = workshop.disk().lastSeen(name);
      long identity = owned == null ? FileState.ABSENT : owned.identity();
      boolean plain = state != null && !state.stamp().link();
      hash.add(name).add(identity).add(plain ? identity : workshop.disk().look(name).value());
    }
    return hash.value();
  }

  /** How the job's outputs differ from those that gave a value, or null if they do not. */
  static @Nullable String damage(Workshop workshop, Job job, long value) {
    for (String output : job.outputs()) {
      if (Names.isFolder(output) && !workshop.disk().stamp(Names.bare(output)).isFolder()) {
        return output + " is missing";
      }
    }
    Hash hash = new Hash();
    List<String> files = files(workshop, job);
    for (String name : files) {
      FileState state = workshop.disk().look(name);
      OwnedFile owned = workshop.ownership().get(name);
      if (!state.stamp().present()) {
        return name + " is missing";
      }
      if (owned == null || !owned.job().equals(job.id()) || owned.identity() != state.identity()) {
        return name + " was changed from outside";
      }
      if (!isInPlace(workshop, name, state)) {
        return "a link now leads the folder of " + name + " elsewhere";
      }
      hash.add(name).add(state.identity()).add(state.value());
    }
    if (hash.value() != value) {
      return "its outputs were changed from outside";
    }

    adopt(workshop.ownership(), files, job);
    adopt(workshop.ownership(), workshop.ownership().extras(job.id()), job);
    return null;
  }

  /** A file whose stamp is as an earlier process stored it has not moved, which spares the look. */
  private static boolean isInPlace(Workshop workshop, String name, FileState state) {
    Provenance provenance = requireNonNull(workshop.ownership().get(name)).provenance();
    return state.since() == 0 || provenance.wasIn(new RealPaths(workshop.names()).folderOf(name));
  }

  /** A job may come to stand under other variables, or in another file, without running again. */
  private static void adopt(Ownership ownership, List<String> names, Job job) {
    Origin origin = job.resolvedRule().origin();
    for (String name : names) {
      OwnedFile owned = ownership.get(name);
      if (owned != null && !owned.origin().equals(origin)) {
        ownership.set(name, owned.under(origin));
      }
    }
  }
}
