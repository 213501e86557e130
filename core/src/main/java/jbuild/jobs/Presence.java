package jbuild.jobs;

import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import jbuild.files.Disk;
import jbuild.files.Names;
import jbuild.files.Stamp;
import jbuild.graph.Key;
import jbuild.graph.Step;
import jbuild.keys.Keys;
import jbuild.rules.Ledger;
import jbuild.rules.Owned;
import jbuild.rules.Plan;
import jbuild.text.Hash;

/** The keys that say what there is, without saying what is in it. */
final class Presence {
  private Presence() {}

  /** As patterns see it: what is only made on demand is not there, whether or not it was made. */
  static Step exists(Project project, String name) {
    return Step.after(Sets.gates(project.plan(), name), () -> existsOncePlanned(project, name));
  }

  private static Step existsOncePlanned(Project project, String name) {
    Plan plan = project.plan();
    if (plan.isDeclared(name) || plan.holdsOutputs(name)) {
      return new Step.Done(1);
    }
    List<Key> folderJobs =
        plan.makers(name).stream()
            .filter(job -> job.writes(name) && !job.outputs().contains(name))
            .map(Keys::job)
            .toList();
    return Step.need(
        folderJobs,
        values -> {
          Owned owned = project.workshop().ledger().ours(name);
          boolean seen = owned == null || owned.isInFolder();
          Stamp stamp = project.workshop().disk().stamp(name);
          return new Step.Done(seen && stamp.kind() != Stamp.Kind.ABSENT ? 1 : 0);
        });
  }

  static List<String> folders(Workshop workshop, String folder) {
    Disk disk = workshop.disk();
    return disk.list(folder).stream()
        .filter(
            name -> !Names.last(name).startsWith(".") && workshop.ledger().ours(name + "/") == null)
        .filter(name -> disk.stamp(name).isFolder())
        .toList();
  }

  static long entries(Project project, String folder) {
    Ledger ledger = project.workshop().ledger();
    Set<String> names = new TreeSet<>(project.plan().outputsIn(folder));
    for (String name : project.workshop().disk().list(folder)) {
      Owned owned = ledger.ours(name);
      Owned asFolder = ledger.ours(name + "/");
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
