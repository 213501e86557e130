package jbuild.keys;

import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import jbuild.files.Disk;
import jbuild.files.Names;
import jbuild.files.Stamp;
import jbuild.graph.Continuation;
import jbuild.graph.Key;
import jbuild.ownership.OwnedFile;
import jbuild.ownership.Ownership;
import jbuild.plan.Plan;
import jbuild.text.Hash;

/** Computes the keys that say which files, folders and links exist, without reading any content. */
public record ExistenceKeys(Plan plan, Disk disk, Ownership ownership) {

  /**
   * Computes whether a name exists as patterns see it. A file that is only made on demand counts as
   * absent, whether or not it was made.
   */
  Continuation exists(String name) {
    return Continuation.after(
        AggregateKeys.jobLists(plan, disk, ownership, name),
        () ->
            Continuation.after(AggregateKeys.lateRules(plan, name), () -> existsOncePlanned(name)));
  }

  private Continuation existsOncePlanned(String name) {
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
          OwnedFile owned = ownership.ours(name);
          boolean seen = owned == null || owned.isInFolder();
          Stamp stamp = disk.stamp(name);
          return new Continuation.Done(seen && stamp.kind() != Stamp.Kind.ABSENT ? 1 : 0);
        });
  }

  /**
   * Returns the source folders in a folder: those that are not hidden and that jbuild did not make.
   */
  public List<String> folders(String folder) {
    return disk.list(folder).stream()
        .filter(name -> !Names.last(name).startsWith(".") && ownership.ours(name + "/") == null)
        .filter(name -> disk.stamp(name).isFolder())
        .toList();
  }

  long entries(String folder) {
    Set<String> names = new TreeSet<>(plan.outputsIn(folder));
    for (String name : disk.list(folder)) {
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

  long link(String name) {
    return disk.stamp(name).link() ? disk.look(name).identity() : 0;
  }

  public static long hash(List<String> folders) {
    return new Hash().add(folders).value();
  }
}
