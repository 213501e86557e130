package jbuild.ninja;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import jbuild.graph.Continuation;
import jbuild.graph.DirtyReason;
import jbuild.graph.ResourceClaim;
import jbuild.ninja.syntax.BuildEdge;
import jbuild.ninja.syntax.Dyndep;
import jbuild.ninja.syntax.Manifest;
import jbuild.outputs.OutputTree;
import jbuild.plan.CurrentPlan;
import jbuild.plan.Job;
import jbuild.plan.JobSpec;
import jbuild.run.JobRunner;
import jbuild.shell.ShellCommand;
import org.jspecify.annotations.Nullable;

/**
 * Hands an edge to the {@link JobRunner}, with the pool that it needs and a factory for its
 * attempts.
 */
public final class EdgeLauncher {
  private @Nullable NinjaLog ninjaLog;

  private final Manifest manifest;
  private final JobRunner runner;
  private final OutputTree tree;
  private final CurrentPlan currentPlan;

  public EdgeLauncher(
      Manifest manifest, JobRunner runner, OutputTree tree, CurrentPlan currentPlan) {
    this.manifest = manifest;
    this.runner = runner;
    this.tree = tree;
    this.currentPlan = currentPlan;
  }

  /**
   * Launches an edge whose inputs are built.
   *
   * @param added what its dyndep file adds to it
   */
  Continuation launch(
      Job job, BuildEdge edge, DirtyReason reason, Map<String, Long> inputs, Dyndep added) {
    String depfile = edge.has("depfile") ? manifest.nameOf(edge.path("depfile")) : null;
    JobSpec spec =
        new JobSpec(
            job,
            job.name(),
            reason,
            List.of(),
            List.of(ShellCommand.lenient(edge.text("command"))),
            manifest.folder().name(),
            Map.of(),
            depfile,
            inputs,
            edge.files()::orderOnly,
            0);
    String pool = edge.text("pool");
    int depth = manifest.depth(pool);
    List<ResourceClaim> claims =
        depth == 0
            ? List.of()
            : List.of(
                new ResourceClaim(
                    pool.equals(Manifest.CONSOLE) ? pool : manifest.folder().qualify(pool),
                    depth,
                    1));
    List<String> outputs = Stream.concat(job.outputs().stream(), added.outputs().stream()).toList();
    return runner.run(
        spec,
        new JobRunner.Scheduling(claims, !edge.has("generator"), pool.equals(Manifest.CONSOLE)),
        (tracker, transcript) ->
            new EdgeAttempt(
                edge,
                new EdgeOutputs(
                    tracker, edge, outputs, manifest, this::ninjaLog, tree, currentPlan),
                tracker,
                transcript,
                tree.disk(),
                currentPlan));
  }

  /** Ninja's own log, which is read when it is first needed. For any thread. */
  private synchronized NinjaLog ninjaLog() {
    if (ninjaLog == null) {
      ninjaLog = NinjaLog.read(tree.disk().names(), manifest);
    }
    return ninjaLog;
  }
}
