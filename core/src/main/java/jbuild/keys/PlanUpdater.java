package jbuild.keys;

import java.util.List;
import java.util.OptionalLong;
import java.util.function.Consumer;
import jbuild.errors.BadRequest;
import jbuild.files.Disk;
import jbuild.files.IgnoredFiles;
import jbuild.files.Names;
import jbuild.graph.Engine;
import jbuild.graph.Key;
import jbuild.ownership.Ownership;
import jbuild.plan.FileSet;
import jbuild.plan.Job;
import jbuild.plan.Plan;
import jbuild.plan.RuleResolver;
import jbuild.snapshot.Snapshot;

/**
 * Keeps the plan and the graph in step with the disk. When a name may have changed, it invalidates
 * the keys about that name and has the plan look at it again, and it passes each resulting change
 * of the plan on to the graph. For the engine's thread.
 */
public final class PlanUpdater implements Plan.Changes {
  private final Disk disk;
  private final Engine engine;
  private final Plan plan;
  private Consumer<Job> onRetired = job -> {};

  /** Grows whenever a job or a listing changes. */
  private int planChanges;

  /**
   * Plans the jobs of some rules, or takes them from a snapshot that was saved for the same rules.
   *
   * @throws BadRequest if the rules make no sense
   */
  public PlanUpdater(
      RuleResolver resolver,
      IgnoredFiles ignored,
      Disk disk,
      Ownership ownership,
      Engine engine,
      Snapshot snapshot) {
    this.disk = disk;
    this.engine = engine;
    this.plan = new Plan(resolver, ownership, disk, ignored, this, snapshot);
  }

  /** The plan that it keeps current. */
  public Plan plan() {
    return plan;
  }

  /** Sets the listener that is told of each job that leaves the plan from now on. */
  public void onRetired(Consumer<Job> listener) {
    onRetired = listener;
  }

  /** Takes note that something under a name may have changed, on disk or in its ownership. */
  public void refresh(String name) {
    Keys.about(name).forEach(engine::invalidate);
    String folder = Names.folderOf(name);
    engine.invalidate(Keys.folders(folder));
    engine.invalidate(Keys.entries(folder));
    plan.refresh(name);
    if (plan.isDeclared(name + "/") && !disk.stamp(name).isFolder()) {
      plan.makers(name + "/").forEach(job -> engine.invalidate(Keys.job(job)));
    }
  }

  /**
   * As {@link #refresh}, for a change from outside the build.
   *
   * @return whether it matters: the build uses the file and its content differs, or the plan
   *     changed
   */
  public boolean changed(String name) {
    int before = planChanges;
    boolean differs = false;
    for (Key key : List.of(Keys.file(name), Keys.seen(name))) {
      OptionalLong known = engine.value(key);
      differs |=
          engine.knows(key) && (known.isEmpty() || known.getAsLong() != disk.look(name).value());
    }
    refresh(name);
    return differs || planChanges != before;
  }

  @Override
  public void claimed(String name) {
    Keys.about(name).forEach(engine::invalidate);
    for (String folder = Names.parent(name); folder != null; folder = Names.parent(folder)) {
      // A folder counts as being there for as long as an output is declared in it.
      for (Key key :
          List.of(
              Keys.entries(folder), Keys.exists(folder), Keys.file(folder), Keys.seen(folder))) {
        engine.invalidate(key);
      }
    }
  }

  @Override
  public void planned(Job job, boolean active) {
    planChanges++;
    Key key = Keys.job(job);
    engine.setMember(Keys.rule(job.rule().name()), key, active);
    engine.invalidate(key);
    if (job.computed() != null) {
      engine.invalidate(Keys.jobValue(job));
    }
  }

  @Override
  public void listed(FileSet fileSet, String name, boolean present) {
    planChanges++;
    engine.invalidate(Keys.listing(fileSet));
    engine.setMember(Keys.contentsOf(fileSet), Keys.file(name), present);
  }

  @Override
  public void retired(Job job) {
    onRetired.accept(job);
  }
}
