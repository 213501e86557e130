package jbuild.jobs;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import jbuild.graph.RunRecord;
import jbuild.keys.Keys;
import jbuild.model.Origin;
import jbuild.ownership.OwnedFile;
import jbuild.ownership.Ownership;
import jbuild.plan.Job;
import jbuild.plan.Plan;
import jbuild.variables.Variables;

/** Finds the outputs that no job makes any more, and has them removed. */
public final class Pruner {
  private final Workshop workshop;
  private final Ownership ownership;
  private final Variables variables;
  private final Set<String> prunable;
  private final OutputRemover remover;
  private final Deque<String> suspects = new ArrayDeque<>();
  private final Set<String> retiredWhileRunning = new HashSet<>();
  private final Set<String> removedInDryRun = new HashSet<>();

  /** The outputs that exist only because they were once asked for. */
  private final Set<String> onDemand = new HashSet<>();

  Pruner(Workshop workshop, Variables variables, Set<String> prunable) {
    this.workshop = workshop;
    this.ownership = workshop.ownership();
    this.variables = variables;
    this.prunable = prunable;
    this.remover = new OutputRemover(workshop);
    suspects.addAll(ownership.all().keySet());
  }

  void suspect(Job job) {
    suspects.addAll(job.outputs());
    job.outputs().forEach(remover::tidyAround);
    suspects.addAll(ownership.extras(job.id()));
  }

  /** Notes that a job which was asked for by its output has run. */
  void madeOnDemand(Job job) {
    onDemand.add(job.id());
  }

  boolean wouldRemove(String name) {
    return removedInDryRun.contains(name);
  }

  /** Removes the orphans among the names whose jobs have changed; at first that is all of them. */
  public void pruneSuspects(Project project) {
    List<String> busy = new ArrayList<>();
    // A job that was retired in mid-run may have left files since.
    for (String id : List.copyOf(retiredWhileRunning)) {
      if (!workshop.engine().isRunning(Keys.job(id))) {
        retiredWhileRunning.remove(id);
        suspects.addAll(ownership.extras(id));
      }
    }
    for (String name = suspects.poll(); name != null; name = suspects.poll()) {
      OwnedFile owned = ownership.get(name);
      if (owned == null || isWanted(project.plan(), name, owned) || !mayPrune(owned.origin())) {
        continue;
      }
      if (workshop.engine().isRunning(Keys.job(owned.job()))) {
        busy.add(name);
        retiredWhileRunning.add(owned.job());
      } else if (owned.isFile() && owned.certain() && project.dialect().takesAsSource(name)) {
        workshop.warn(
            "no rule makes " + name + " any more, but one reads it. It stays, as a source.");
        ownership.set(name, null);
        project.refresh(name);
      } else {
        remove(project, name, owned);
      }
    }
    suspects.addAll(busy);
  }

  private void remove(Project project, String name, OwnedFile owned) {
    if (remover.remove(name, owned) && workshop.dryRun()) {
      removedInDryRun.add(name);
    } else if (owned.isFile()) {
      project.refresh(name);
    }
    if (project.plan().job(owned.job()) == null) {
      workshop.engine().forget(Keys.job(owned.job()));
      workshop.history().forget(Keys.job(owned.job()));
    }
  }

  private boolean isWanted(Plan plan, String name, OwnedFile owned) {
    if (plan.isDeclared(name)) {
      return true;
    }
    if (owned.role() != OwnedFile.Role.DECLARED) {
      // A folder that only holds outputs goes with the last of them.
      return owned.job().isEmpty() || plan.job(owned.job()) != null;
    }
    if (plan.isClaimed(name)) {
      onDemand.add(owned.job());
      return true;
    }
    return false;
  }

  private boolean mayPrune(Origin origin) {
    return prunable.contains(origin.file()) && origin.agreesWith(variables, name -> true);
  }

  /**
   * After a good round: removes what was made on demand from a file that is now gone, and that the
   * round therefore did not ask for.
   */
  public void pruneUnasked(Project project) {
    boolean again = true;
    while (again) {
      again = false;
      for (String id : List.copyOf(onDemand)) {
        Job job = project.plan().job(id);
        if (job != null && !workshop.engine().knows(Keys.job(id)) && hasLostInput(project, id)) {
          onDemand.remove(id);
          again = true;
          removeAll(project, job);
        }
      }
    }
  }

  private void removeAll(Project project, Job job) {
    List<String> names = new ArrayList<>(job.outputs());
    names.addAll(ownership.extras(job.id()));
    for (String name : names) {
      OwnedFile owned = ownership.get(name);
      if (owned != null && mayPrune(owned.origin())) {
        remove(project, name, owned);
      }
    }
  }

  private boolean hasLostInput(Project project, String id) {
    RunRecord trace = workshop.engine().stored(Keys.job(id));
    return trace != null
        && trace.dependencies().stream()
            .map(RunRecord.Dependency::key)
            .filter(key -> key.kind() == Keys.FILE && !project.plan().isDeclared(key.name()))
            .anyMatch(key -> !workshop.disk().stamp(key.name()).present());
  }

  /** Removes the folders that pruning has emptied. No job may be running. */
  public void tidy(Project project) {
    remover.tidy(project.plan()::isDeclared);
  }
}
