package jbuild.cleanup;

import static java.util.Objects.requireNonNull;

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
import jbuild.plan.ResolvedRule;
import jbuild.snapshot.Snapshot;
import jbuild.snapshot.SnapshotWriter;
import jbuild.text.Bytes;

/** Finds the outputs that no job makes any more, and has them removed. */
public final class Pruner {
  private static final String SPARED = "pruner/spared";

  private final PlanUpdater updater;
  private final Plan plan;
  private final Disk disk;
  private final Ownership ownership;
  private final Engine engine;
  private final JobHistory history;
  private final Listener listener;
  private final Scope scope;
  private final OutputRemover remover;
  private final Deque<String> candidates = new ArrayDeque<>();

  /** The candidates that a finder may still name. */
  private final List<String> undecided = new ArrayList<>();

  /** The origins under which files were made that no job makes now, and that may not be pruned. */
  private final Set<Origin> spared = new HashSet<>();

  /** Whether a source may have gone since on-demand outputs were last pruned. */
  private boolean sourceRemoved;

  private boolean hasPrunedUnasked;
  private boolean consideredAll;
  private int findersAwaited;
  private final Set<String> retiredWhileRunning = new HashSet<>();

  /** The ids of the jobs whose outputs exist only because they were once asked for. */
  private final Set<String> onDemand = new HashSet<>();

  /**
   * Limits what may be pruned.
   *
   * @param buildFiles the build files whose rules are all known, so that their outputs may go
   * @param isNamedInput whether a rule spells a name out as an input, so that it stays as a source
   */
  public record Scope(Set<String> buildFiles, Predicate<String> isNamedInput) {}

  /** A pruner for one plan. */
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

    updater.onRetired(this::addCandidates);
  }

  /**
   * Has the next run look at every owned file. That is needed unless the plan comes from a snapshot
   * that {@link #isFinished} held for.
   */
  public void considerAll() {
    if (!consideredAll) {
      consideredAll = true;
      candidates.addAll(ownership.names());
    }
  }

  /**
   * Goes on from a snapshot. If the variables now have the values of a variant that was spared
   * then, all files are looked at.
   */
  public void resume(Snapshot snapshot) {
    Bytes.In in = requireNonNull(snapshot.value(SPARED));
    while (in.hasMore()) {
      Origin origin = Origin.read(in);
      if (mayPrune(origin)) {
        considerAll();
      } else {
        spared.add(origin);
      }
    }
  }

  /** Writes what {@link #resume} needs into a snapshot. */
  public void save(SnapshotWriter out) {
    Bytes.Out bytes = new Bytes.Out();
    spared.forEach(origin -> origin.write(bytes));
    out.value(SPARED, bytes);
  }

  /** Has the next run look at a file. */
  public void consider(String name) {
    candidates.add(name);
  }

  /** Whether no file is waiting to be looked at. */
  public boolean isFinished() {
    return candidates.isEmpty() && undecided.isEmpty() && !sourceRemoved;
  }

  /** Takes note that a source has gone, which may have been the input of an on-demand output. */
  public void noteSourceRemoved() {
    sourceRemoved = true;
  }

  private void addCandidates(Job job) {
    candidates.addAll(job.outputs());
    job.outputs().forEach(remover::tidyAround);
    candidates.addAll(ownership.extras(job.id()));
  }

  /** Notes that a job which was asked for by its output has run. */
  public void madeOnDemand(Job job) {
    onDemand.add(job.id());
  }

  /**
   * Removes the outputs that no job makes any more. It looks at the files of the jobs that have
   * left the plan since the last call.
   */
  public void pruneOrphans() {
    List<String> busy = new ArrayList<>();
    if (plan.findersAwaited() != findersAwaited) {
      findersAwaited = plan.findersAwaited();
      candidates.addAll(undecided);
      undecided.clear();
    }
    // A job that was retired in mid-run may have left files since.
    for (String id : List.copyOf(retiredWhileRunning)) {
      if (!engine.isRunning(Keys.job(id))) {
        retiredWhileRunning.remove(id);
        candidates.addAll(ownership.extras(id));
      }
    }
    for (String name = candidates.poll(); name != null; name = candidates.poll()) {
      OwnedFile owned = ownership.get(name);
      if (owned == null || isWanted(name, owned)) {
        continue;
      } else if (!mayPrune(owned.origin()) && !isInFindersFolder(name, owned.origin())) {
        spared.add(owned.origin());
        continue;
      }
      if (plan.isUndecided(Job.targetOf(owned.job()))) {
        undecided.add(name);
      } else if (engine.isRunning(Keys.job(owned.job()))) {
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
    candidates.addAll(busy);
  }

  private void remove(String name, OwnedFile owned) {
    if (remover.remove(name, owned)) {
      updater.refresh(name);
    } else if (owned.isFile()) {
      plan.takeAsRemoved(name);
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
   * Whether a file lies where a rule with a finder now has its outputs, and was made with other
   * values of that rule's variables. Those values were another spelling of the same folder.
   */
  private boolean isInFindersFolder(String name, Origin origin) {
    return plan.resolver().computedRules(name).stream()
        .map(ResolvedRule::origin)
        .anyMatch(
            now ->
                now.file().equals(origin.file())
                    && now.variables().keySet().equals(origin.variables().keySet()));
  }

  /**
   * Removes the on-demand outputs that the round did not ask for and whose input is gone. Call this
   * after a successful round.
   */
  public void pruneUnasked() {
    if (hasPrunedUnasked && !sourceRemoved) {
      return;
    }
    hasPrunedUnasked = true;
    if (sourceRemoved
        && plan.resolver().all().stream()
            .anyMatch(rule -> rule.kind() == ResolvedRule.Kind.ON_DEMAND)) {
      considerAll();
      pruneOrphans();
    }
    sourceRemoved = false;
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
      } else if (owned != null) {
        spared.add(owned.origin());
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
