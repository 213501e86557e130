package jbuild.rulejobs;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import jbuild.cleanup.Pruner;
import jbuild.files.Names;
import jbuild.graph.Continuation;
import jbuild.jobserver.Jobserver;
import jbuild.model.Rule;
import jbuild.model.RuleSetting;
import jbuild.outputs.OutputTree;
import jbuild.outputs.ProducedFiles;
import jbuild.outputs.RuleOutputs;
import jbuild.plan.CurrentPlan;
import jbuild.plan.Job;
import jbuild.plan.JobSpec;
import jbuild.plan.Plan;
import jbuild.plan.ResolvedRule;
import jbuild.run.JobRunner;
import jbuild.services.Services;
import jbuild.slots.ResourceClaim;

/**
 * Hands a rule's job or a task to the {@link JobRunner}, with the pools that it needs and a factory
 * for its attempts.
 *
 * @param isSingleBuild whether this is neither a watch nor a lint check
 */
public record RuleJobLauncher(
    JobRunner runner,
    OutputTree tree,
    CurrentPlan currentPlan,
    Services services,
    Jobserver jobserver,
    Pruner pruner,
    Map<String, Integer> pools,
    boolean isSingleBuild) {
  Continuation launch(JobSpec spec, BuildView build, OracleAnswers answers) {
    Job job = spec.job();
    Rule rule = job.rule();
    if (job.resolvedRule().kind() == ResolvedRule.Kind.ON_DEMAND) {
      pruner.madeOnDemand(job);
    }
    boolean service = rule.get(RuleSetting.SERVICE);
    return runner.run(
        spec,
        new JobRunner.Scheduling(
            claims(job, build.plan()),
            rule.get(RuleSetting.CANCEL),
            rule.task() && !service && !rule.get(RuleSetting.EACH)),
        (tracker, transcript) -> {
          RuleOutputs outputs = new RuleOutputs(spec, tracker.worker(), tree, currentPlan);
          RuleAttempt.Body body =
              service
                  ? () -> services.restart(spec, transcript)
                  : () ->
                      requireNonNull(rule.action())
                          .run(
                              new RunningJob(
                                  build, answers, outputs, tracker, transcript, jobserver));
          return new RuleAttempt(
              outputs, tracker, new ProducedFiles(tree.disk(), tree.ownership()), body);
        });
  }

  /**
   * Returns a job's claims: its pool, and each folder output in which it takes turns with another
   * job.
   */
  private List<ResourceClaim> claims(Job job, Plan plan) {
    Set<ResourceClaim> claims = new LinkedHashSet<>();
    String pool = job.rule().find(RuleSetting.POOL);
    if (pool != null) {
      String name = job.buildFolder().qualify(pool);
      claims.add(new ResourceClaim(name, requireNonNull(pools.get(name)), 1));
    }
    for (String output : job.outputs()) {
      String shared = Names.isFolder(output) ? plan.sharedFolder(job, output) : null;
      if (shared != null) {
        claims.add(new ResourceClaim("\0" + shared, 1, 1));
      }
    }
    return List.copyOf(claims);
  }
}
