package jbuild.ninja;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import jbuild.event.Listener;
import jbuild.graph.Continuation;
import jbuild.graph.DirtyReason;
import jbuild.history.JobTranscript;
import jbuild.ninja.syntax.BuildEdge;
import jbuild.ninja.syntax.Dyndep;
import jbuild.ninja.syntax.Manifest;
import jbuild.plan.CurrentPlan;
import jbuild.plan.Job;
import jbuild.plan.JobSpec;
import jbuild.run.JobAttempt;
import jbuild.run.JobRunner;
import jbuild.shell.ShellCommand;
import jbuild.slots.ResourceClaim;
import jbuild.track.InputTracker;
import org.jspecify.annotations.Nullable;

/**
 * Hands an edge to the {@link JobRunner}, with the pool that it needs and a factory for its
 * attempts.
 */
public record EdgeLauncher(
    JobRunner runner, CurrentPlan currentPlan, EdgeOptions options, Listener listener) {
  /**
   * Launches an edge whose inputs are built.
   *
   * @param added what its dyndep file adds to it
   */
  Continuation launch(
      Job job,
      BuildEdge edge,
      DirtyReason reason,
      Map<String, Long> inputs,
      Dyndep added,
      EdgeComputation.Shared shared) {
    Manifest manifest = shared.manifest();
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
    boolean console = pool.equals(Manifest.CONSOLE);
    int depth = manifest.depth(pool);
    List<ResourceClaim> claims =
        depth == 0
            ? List.of()
            : List.of(
                new ResourceClaim(console ? pool : manifest.folder().qualify(pool), depth, 1));
    List<String> outputs = Stream.concat(job.outputs().stream(), added.outputs().stream()).toList();
    return runner.run(
        spec,
        new JobRunner.Scheduling(claims, !edge.has("generator"), console),
        new JobAttempt.Factory() {
          @Override
          public JobAttempt begin(InputTracker tracker, JobTranscript transcript) {
            return new EdgeAttempt(
                edge,
                new EdgeOutputs(
                    tracker, edge, outputs, manifest, shared.logs(), shared.tree(), currentPlan),
                tracker,
                transcript,
                shared);
          }

          @Override
          public @Nullable String cacheKey() {
            return EdgeCacheKey.of(edge, manifest, shared.tree().disk());
          }
        });
  }
}
