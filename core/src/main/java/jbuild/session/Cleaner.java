package jbuild.session;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiPredicate;
import java.util.function.Supplier;
import jbuild.jobs.Project;
import jbuild.jobs.Remover;
import jbuild.jobs.Workshop;
import jbuild.rules.Input;
import jbuild.rules.Owned;
import jbuild.rules.Plan;
import jbuild.rules.Selection;
import jbuild.rules.Variables;

/** Removes what jbuild has made. */
final class Cleaner {
  private Cleaner() {}

  /** Removes the outputs of a request's targets, or else of its variables, or else all. */
  static void clean(Site site, Request request, Workshop workshop, Supplier<Project> read) {
    if (!request.targets().isEmpty()) {
      Project project = read.get();
      List<Input> targets = new Targets(site, workshop, project).resolve(request.targets(), null);
      remove(workshop, outputsOf(targets, workshop, project.plan()));
    } else if (!request.variables().isEmpty()) {
      Variables variables = read.get().variables();
      remove(workshop, (name, owned) -> owned.origin().agreesWith(variables, variable -> true));
    } else {
      remove(workshop, (name, owned) -> true);
    }
  }

  private static void remove(Workshop workshop, BiPredicate<String, Owned> chosen) {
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
  private static BiPredicate<String, Owned> outputsOf(
      List<Input> targets, Workshop workshop, Plan plan) {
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
