package jbuild.session;

import java.util.List;
import jbuild.errors.BadRequest;
import jbuild.errors.Failure;
import jbuild.graph.Computation;
import jbuild.graph.Continuation;
import jbuild.graph.Key;
import jbuild.load.BuildFileInputs;
import jbuild.load.ProjectLocation;
import jbuild.run.JobSource;
import org.jspecify.annotations.Nullable;

/** Works out what a round builds: first any build file that a job makes, and then the targets. */
final class RoundTargets {
  private static final int MOST_REGENERATIONS = 100;

  private final ProjectLocation location;
  private final Request request;

  private List<Key> wanted = List.of();

  /** Why the targets could not be resolved, where that turned out only within the round. */
  private @Nullable BadRequest refusal;

  private int regenerations;

  RoundTargets(ProjectLocation location, Request request) {
    this.location = location;
    this.request = request;
  }

  /** The keys of the targets, as they were last resolved. */
  List<Key> wanted() {
    return wanted;
  }

  /**
   * Returns the computation at the root of a round. It fails if the targets cannot be known yet.
   *
   * @param outdated is told when a job has changed the build files
   * @throws BadRequest if a target is unknown, and no job could change that
   */
  Computation in(JobSource jobs, BuildFileInputs buildFileInputs, Runnable outdated) {
    refusal = null;
    List<Key> generators = jobs.generators();
    if (generators.isEmpty()) {
      Continuation targets = targets(jobs);
      return reason -> targets;
    }
    return reason ->
        Continuation.need(
            generators,
            made -> {
              try {
                if (!buildFileInputs.hasChanged()) {
                  return targets(jobs);
                } else if (++regenerations > MOST_REGENERATIONS) {
                  throw new BadRequest(
                      location.buildFiles().get(0)
                          + " is still out of date after it was made "
                          + MOST_REGENERATIONS
                          + " times.");
                }
                outdated.run();
              } catch (BadRequest e) {
                refusal = e;
              }
              throw new Failure("the targets are not known");
            });
  }

  private Continuation targets(JobSource jobs) {
    wanted =
        jobs.targets(request.targets(), location.start(), request.has(Request.Option.EVERY_RULE));
    return Continuation.need(wanted, values -> new Continuation.Done(0));
  }

  /**
   * Ends a round.
   *
   * @throws BadRequest if its targets could not be resolved
   */
  void conclude() {
    regenerations = 0;
    if (refusal != null) {
      throw refusal;
    }
  }
}
