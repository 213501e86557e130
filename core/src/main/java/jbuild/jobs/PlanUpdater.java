package jbuild.jobs;

import jbuild.files.Names;
import jbuild.graph.Engine;
import jbuild.graph.Key;
import jbuild.keys.Keys;
import jbuild.plan.FileSet;
import jbuild.plan.Job;
import jbuild.plan.Plan;

/** Carries changes of the plan into the graph. */
final class PlanUpdater implements Plan.Changes {
  private final Engine engine;
  private final Pruner pruner;
  private int count;

  PlanUpdater(Workshop workshop, Pruner pruner) {
    this.engine = workshop.engine();
    this.pruner = pruner;
  }

  static void invalidateFile(Engine engine, String name) {
    Keys.about(name).forEach(engine::invalidate);
  }

  /** Grows whenever a job or a listing changes. */
  int count() {
    return count;
  }

  @Override
  public void claimed(String name) {
    invalidateFile(engine, name);
    for (String folder = Names.parent(name); folder != null; folder = Names.parent(folder)) {
      engine.invalidate(Keys.entries(folder));
    }
  }

  @Override
  public void planned(Job job, boolean active) {
    count++;
    Key key = Keys.job(job);
    engine.patch(Keys.rule(job.rule().name()), key, active);
    engine.invalidate(key);
  }

  @Override
  public void listed(FileSet fileSet, String name, boolean present) {
    count++;
    engine.invalidate(Keys.listing(fileSet));
    engine.patch(Keys.union(fileSet), Keys.file(name), present);
  }

  @Override
  public void retired(Job job) {
    pruner.suspect(job);
  }
}
