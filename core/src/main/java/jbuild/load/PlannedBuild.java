package jbuild.load;

import jbuild.cleanup.Pruner;
import jbuild.graph.Computation;
import jbuild.graph.Key;
import jbuild.keys.KeyComputations;
import jbuild.keys.PlanUpdater;
import jbuild.model.BuildDefinition;
import jbuild.plan.Plan;
import jbuild.run.JobSource;

/**
 * One reading of the build files, with the jobs that were planned for it. For the engine's thread.
 */
public record PlannedBuild(
    BuildDefinition definition,
    PlanUpdater updater,
    Pruner pruner,
    KeyComputations keys,
    JobSource jobs) {
  /** Its jobs, and the files that its patterns match. */
  public Plan plan() {
    return updater.plan();
  }

  /** How a key gets its value. */
  public Computation computation(Key key) {
    Computation general = keys.of(key);
    return general == null ? jobs.computation(key) : general;
  }
}
