package jbuild.session;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiPredicate;
import java.util.function.Supplier;
import jbuild.jobs.OutputRemover;
import jbuild.jobs.Project;
import jbuild.jobs.Workshop;
import jbuild.ownership.OwnedFile;
import jbuild.plan.FileSet;
import jbuild.plan.Input;
import jbuild.plan.Plan;
import jbuild.variables.Variables;

/** Removes what jbuild has made. */
final class Cleaner {
  private Cleaner() {}

  /** Removes the outputs of a request's targets, or else of its variables, or else all. */
  static void clean(
      ProjectLocation location, Request request, Workshop workshop, Supplier<Project> read) {
    if (!request.targets().isEmpty()) {
      Project project = read.get();
      List<Input> targets =
          new TargetResolver(location, workshop, project).resolve(request.targets(), null);
      remove(workshop, outputsOf(targets, workshop, project.plan()));
    } else if (!request.variables().isEmpty()) {
      Variables variables = read.get().variables();
      remove(workshop, (name, owned) -> owned.origin().agreesWith(variables, variable -> true));
    } else {
      remove(workshop, (name, owned) -> true);
    }
  }

  private static void remove(Workshop workshop, BiPredicate<String, OwnedFile> chosen) {
    OutputRemover remover = new OutputRemover(workshop);
    for (String name : new TreeSet<>(workshop.ownership().all().keySet())) {
      OwnedFile owned = workshop.ownership().ours(name);
      if (owned != null && chosen.test(name, owned)) {
        remover.remove(name, owned);
      }
    }
    remover.tidy(folder -> false);
  }

  /** The test for the outputs of the jobs that make some targets, but not of what those need. */
  private static BiPredicate<String, OwnedFile> outputsOf(
      List<Input> targets, Workshop workshop, Plan plan) {
    Set<String> jobs = new HashSet<>();
    for (Input target : targets) {
      FileSet files = null;
      if (target instanceof Input.Named named) {
        plan.makers(named.name()).forEach(job -> jobs.add(job.id()));
        files = plan.resolver().contents(named.name(), plan.resolver().inputs(List.of(), null));
      } else if (target instanceof FileSet fileSet) {
        files = fileSet;
      }
      for (String name : files == null ? Set.<String>of() : plan.listing(files.id()).names()) {
        OwnedFile owned = workshop.ownership().ours(name);
        if (owned != null) {
          jobs.add(owned.job());
        }
      }
    }
    return (name, owned) -> jobs.contains(owned.job());
  }
}
