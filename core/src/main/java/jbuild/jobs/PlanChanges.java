package jbuild.jobs;

import jbuild.graph.Engine;
import jbuild.graph.Key;
import jbuild.rules.Job;
import jbuild.rules.Plan;
import jbuild.rules.Selection;

/** Carries changes of the plan into the graph. */
final class PlanChanges implements Plan.Changes {
  private final Engine engine;
  private final Pruner pruner;

  PlanChanges(Workshop workshop, Pruner pruner) {
    this.engine = workshop.engine();
    this.pruner = pruner;
  }

  static void invalidateFile(Engine engine, String name) {
    engine.invalidate(Keys.file(name));
    engine.invalidate(Keys.seen(name));
  }

  @Override
  public void claimed(String name) {
    invalidateFile(engine, name);
  }

  @Override
  public void planned(Job job, boolean active) {
    Key key = Keys.job(job);
    engine.patch(Keys.rule(job.rule().name()), key, active);
    engine.invalidate(key);
  }

  @Override
  public void listed(Selection selection, String name, boolean present) {
    engine.invalidate(Keys.listing(selection));
    engine.patch(Keys.union(selection), Keys.file(name), present);
  }

  @Override
  public void retired(Job job) {
    pruner.suspect(job);
  }
}
