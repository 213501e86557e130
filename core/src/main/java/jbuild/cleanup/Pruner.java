package jbuild.cleanup;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import jbuild.event.Listener;
import jbuild.files.Disk;
import jbuild.graph.Engine;
import jbuild.graph.RunRecord;
import jbuild.history.JobHistory;
import jbuild.keys.Keys;
import jbuild.keys.PlanUpdater;
import jbuild.model.Origin;
import jbuild.outputs.OutputTree;
import jbuild.outputs.Removal;
import jbuild.ownership.OwnedFile;
import jbuild.ownership.Ownership;
import jbuild.plan.Job;
import jbuild.plan.Plan;

/** Finds the outputs that no job makes any more, and has them removed. */
public final class Pruner {
  private final PlanUpdater updater;
  private final Plan plan;
  private final Disk disk;
  private final Ownership ownership;
  private final Engine engine;
  private final JobHistory history;
  private final Listener listener;
  private final Scope scope;
  private final OutputRemover remover;
  private final Deque<String> suspects = new ArrayDeque<>();
  private final Set<String> retiredWhileRunning = new HashSet<>();

  /** The outputs that exist only because they were once asked for. */
  private final Set<String> onDemand = new HashSet<>();

  /**
   * What the build files allow to be pruned.
   *
   * @param buildFiles those that can be trusted to have all their rules
   * @param isNamedInput whether a rule spells a name out as an input, so that it stays as a source
   */
  public record Scope(Set<String> buildFiles, Predicate<String> isNamedInput) {}

  /** A pruner for one plan. Its first run looks at every owned file. */
  public Pruner(
      PlanUpdater updater,
      Scope scope,
      OutputTree tree,
      Removal removal,
      Engine engine,
      JobHistory history,
      Listener listener) {
    this.updater = updater;
    this.plan = updater.plan();
    this.scope = scope;
    this.disk = tree.disk();
    this.ownership = tree.ownership();
    this.engine = engine;
    this.history = history;
    this.listener = listener;
    this.remover = new OutputRemover(removal, listener);
    suspects.addAll(ownership.all().keySet());
    updater.onRetired(this::suspect);
  }

  private void suspect(Job job) {
    suspects.addAll(job.outputs());
    job.outputs().forEach(remover::tidyAround);
    suspects.addAll(ownership.extras(job.id()));
  }

  /** Notes that a job which was asked for by its output has run. */
  public void madeOnDemand(Job job) {
    onDemand.add(job.id());
  }

  /** Removes the orphans among the names whose jobs have changed; at first that is all of them. */
  public void pruneSuspects() {
    List<String> busy = new ArrayList<>();
    // A job that was retired in mid-run may have left files since.
    for (String id : List.copyOf(retiredWhileRunning)) {
      if (!engine.isRunning(Keys.job(id))) {
        retiredWhileRunning.remove(id);
        suspects.addAll(ownership.extras(id));
      }
    }
    for (String name = suspects.poll(); name != null; name = suspects.poll()) {
      OwnedFile owned = ownership.get(name);
      if (owned == null || isWanted(name, owned) || !mayPrune(owned.origin())) {
        continue;
      }
      if (engine.isRunning(Keys.job(owned.job()))) {
        busy.add(name);
        retiredWhileRunning.add(owned.job());
      } else if (owned.isFile() && owned.certain() && scope.isNamedInput.test(name)) {
        listener.warn(
            "no rule makes " + name + " any more, but one reads it. It stays, as a source.");
        ownership.set(name, null);
        updater.refresh(name);
      } else {
        remove(name, owned);
      }
    }
    suspects.addAll(busy);
  }

  private void remove(String name, OwnedFile owned) {
    if (remover.remove(name, owned)) {
      updater.refresh(name);
    }
    if (plan.job(owned.job()) == null) {
      engine.forget(Keys.job(owned.job()));
      history.forget(Keys.job(owned.job()));
    }
  }

  private boolean isWanted(String name, OwnedFile owned) {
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
    return scope.buildFiles.contains(origin.file())
        && origin.agreesWith(plan.resolver().variables(), name -> true);
  }

  /**
   * After a good round: removes what was made on demand from a file that is now gone, and that the
   * round therefore did not ask for.
   */
  public void pruneUnasked() {
    boolean again = true;
    while (again) {
      again = false;
      for (String id : List.copyOf(onDemand)) {
        Job job = plan.job(id);
        if (job != null && !engine.knows(Keys.job(id)) && hasLostInput(id)) {
          onDemand.remove(id);
          again = true;
          removeAll(job);
        }
      }
    }
  }

  private void removeAll(Job job) {
    List<String> names = new ArrayList<>(job.outputs());
    names.addAll(ownership.extras(job.id()));
    for (String name : names) {
      OwnedFile owned = ownership.get(name);
      if (owned != null && mayPrune(owned.origin())) {
        remove(name, owned);
      }
    }
  }

  private boolean hasLostInput(String id) {
    RunRecord runRecord = engine.stored(Keys.job(id));
    return runRecord != null
        && runRecord.dependencies().stream()
            .map(RunRecord.Dependency::key)
            .filter(key -> key.kind() == Keys.FILE && !plan.isDeclared(key.name()))
            .anyMatch(key -> !disk.stamp(key.name()).present());
  }

  /** Removes the folders that pruning has emptied. No job may be running. */
  public void tidy() {
    remover.tidy(plan::isDeclared);
  }
}
