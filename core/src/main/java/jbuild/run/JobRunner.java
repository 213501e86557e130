package jbuild.run;

import java.util.List;
import jbuild.graph.Continuation;
import jbuild.plan.JobSpec;
import jbuild.slots.ResourceClaim;

/** Takes a job that must run. A real build runs it, and a dry run only reports it. */
public interface JobRunner {
  /**
   * How a job is scheduled.
   *
   * @param claims the pools that it must have a place in
   * @param cancellable whether it is stopped when one of its inputs changes
   * @param wantsTerminal whether it gets jbuild's own streams, if no other job has them
   */
  record Scheduling(List<ResourceClaim> claims, boolean cancellable, boolean wantsTerminal) {}

  /**
   * Returns the continuation that runs a job. Call this on the engine's thread, once the job's
   * inputs are built.
   */
  Continuation run(JobSpec spec, Scheduling scheduling, JobAttempt.Factory attempts);

  /**
   * Cancels the running jobs whose action is code, since the build files were read again and that
   * code is replaced. Commands go on.
   */
  default void cancelCode() {}
}
