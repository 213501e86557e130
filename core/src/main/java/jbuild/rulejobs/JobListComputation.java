package jbuild.rulejobs;

import static java.util.Objects.requireNonNull;

import java.util.List;
import jbuild.graph.Computation;
import jbuild.graph.Continuation;
import jbuild.graph.DirtyReason;
import jbuild.graph.Key;
import jbuild.graph.Work;
import jbuild.graph.WorkerContext;
import jbuild.history.JobTranscript;
import jbuild.model.ComputedJob;
import jbuild.model.RuleSetting;
import jbuild.plan.CurrentPlan;
import jbuild.plan.ResolvedRule;
import jbuild.track.InputStamps;

/** Asks a rule's finder for its jobs, and puts those into the plan. */
record JobListComputation(
    Key key, ResolvedRule rule, BuildView build, OracleAnswers answers, CurrentPlan currentPlan)
    implements Computation {
  @Override
  public Continuation start(DirtyReason reason) {
    return new Continuation.Run(this::find, List.of(), true);
  }

  private Work.Outcome find(WorkerContext worker) {
    DynamicDependencies context =
        new DynamicDependencies(
            build,
            answers,
            key,
            worker,
            new InputStamps(build.disk(), build.ownership()),
            new JobTranscript(false),
            null);
    Object answer = context.ask(requireNonNull(rule.rule().find(RuleSetting.JOB_FINDER)), "");
    // A dry run has no answer if the finder needs a file that is still to be made.
    if (answer != null) {
      List<ComputedJob> found = ((List<?>) answer).stream().map(ComputedJob.class::cast).toList();
      worker.runOnEngineThread(() -> apply(found));
    }
    return new Work.Outcome(0, false);
  }

  private void apply(List<ComputedJob> found) {
    // The build files may have been read again meanwhile, and this key is then computed anew.
    if (currentPlan.plan() == build.plan()) {
      build.plan().setJobs(rule, found);
      currentPlan.outputsChanged(List.of());
    }
  }
}
