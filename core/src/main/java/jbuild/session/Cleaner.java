package jbuild.session;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiPredicate;
import jbuild.jobs.Remover;
import jbuild.jobs.Workshop;
import jbuild.rules.Input;
import jbuild.rules.Owned;
import jbuild.rules.Plan;
import jbuild.rules.Selection;

/** Removes what jbuild has made. */
final class Cleaner {
  private Cleaner() {}

  /** Removes the outputs of this build's files that pass a test, whatever variables made them. */
  static void clean(Workshop workshop, BiPredicate<String, Owned> chosen) {
    Remover remover = new Remover(workshop);
    for (String name : new TreeSet<>(workshop.ledger().all().keySet())) {
      Owned owned = workshop.ledger().ours(name);
      if (owned != null && chosen.test(name, owned)) {
        remover.remove(name, owned);
      }
    }
    remover.tidy(folder -> false);
  }

  /** The test for the outputs of the jobs that make some targets, but not of what those need. */
  static BiPredicate<String, Owned> outputsOf(List<Input> targets, Workshop workshop, Plan plan) {
    Set<String> jobs = new HashSet<>();
    for (Input target : targets) {
      Selection files = null;
      if (target instanceof Input.Named named) {
        plan.makers(named.name()).forEach(job -> jobs.add(job.id()));
        files = plan.shapes().contents(named.name(), plan.shapes().inputs(List.of(), null));
      } else if (target instanceof Selection selection) {
        files = selection;
      }
      for (String name : files == null ? Set.<String>of() : plan.listing(files.id()).names()) {
        Owned owned = workshop.ledger().ours(name);
        if (owned != null) {
          jobs.add(owned.job());
        }
      }
    }
    return (name, owned) -> jobs.contains(owned.job());
  }
}
