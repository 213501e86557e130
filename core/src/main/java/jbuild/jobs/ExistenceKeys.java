package jbuild.jobs;

import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import jbuild.files.Disk;
import jbuild.files.Names;
import jbuild.files.Stamp;
import jbuild.graph.Continuation;
import jbuild.graph.Key;
import jbuild.keys.Keys;
import jbuild.ownership.OwnedFile;
import jbuild.ownership.Ownership;
import jbuild.plan.Plan;
import jbuild.text.Hash;

/** The keys that say what there is, without saying what is in it. */
final class ExistenceKeys {
  private ExistenceKeys() {}

  /** As patterns see it: what is only made on demand is not there, whether or not it was made. */
  static Continuation exists(Project project, String name) {
    return Continuation.after(
        AggregateKeys.gates(project.plan(), name), () -> existsOncePlanned(project, name));
  }

  private static Continuation existsOncePlanned(Project project, String name) {
    Plan plan = project.plan();
    if (plan.isDeclared(name) || plan.holdsOutputs(name)) {
      return new Continuation.Done(1);
    }
    List<Key> folderJobs =
        plan.makers(name).stream()
            .filter(job -> job.writes(name) && !job.outputs().contains(name))
            .map(Keys::job)
            .toList();
    return Continuation.need(
        folderJobs,
        values -> {
          OwnedFile owned = project.workshop().ownership().ours(name);
          boolean seen = owned == null || owned.isInFolder();
          Stamp stamp = project.workshop().disk().stamp(name);
          return new Continuation.Done(seen && stamp.kind() != Stamp.Kind.ABSENT ? 1 : 0);
        });
  }

  static List<String> folders(Workshop workshop, String folder) {
    Disk disk = workshop.disk();
    return disk.list(folder).stream()
        .filter(
            name ->
                !Names.last(name).startsWith(".") && workshop.ownership().ours(name + "/") == null)
        .filter(name -> disk.stamp(name).isFolder())
        .toList();
  }

  static long entries(Project project, String folder) {
    Ownership ownership = project.workshop().ownership();
    Set<String> names = new TreeSet<>(project.plan().outputsIn(folder));
    for (String name : project.workshop().disk().list(folder)) {
      OwnedFile owned = ownership.ours(name);
      OwnedFile asFolder = ownership.ours(name + "/");
      boolean incidental =
          (owned != null && !owned.isInFolder()) || (asFolder != null && asFolder.job().isEmpty());
      if (!incidental && !Names.isNoise(Names.last(name))) {
        names.add(name);
      }
    }
    return new Hash().add(names).value();
  }

  static long link(Disk disk, String name) {
    return disk.stamp(name).link() ? disk.look(name).identity() : 0;
  }

  static long hash(List<String> folders) {
    return new Hash().add(folders).value();
  }
}
