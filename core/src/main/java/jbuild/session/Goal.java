package jbuild.session;

import java.util.List;
import jbuild.graph.Computation;
import jbuild.graph.Failure;
import jbuild.graph.Key;
import jbuild.graph.Step;
import jbuild.jobs.Project;
import jbuild.jobs.Workshop;
import jbuild.text.BadRequest;
import org.jspecify.annotations.Nullable;

/** What a round is for: the targets, after any build file that a job makes. */
final class Goal {
  private static final int MOST_REGENERATIONS = 100;

  private final Site site;
  private final Request request;
  private final Workshop workshop;
  private List<Key> wanted = List.of();

  /** Why the targets could not be had, where that turned out only within the round. */
  private @Nullable BadRequest refusal;

  private int regenerations;

  Goal(Site site, Request request, Workshop workshop) {
    this.site = site;
    this.request = request;
    this.workshop = workshop;
  }

  /** The targets, as they were last found. */
  List<Key> wanted() {
    return wanted;
  }

  /**
   * What the engine is to build. It fails, with no key, where the targets cannot be known.
   *
   * @param outdated is told when a job has changed the build files
   * @throws BadRequest if a target is unknown, and no job could change that
   */
  Computation in(Project project, Premises premises, Runnable outdated) {
    refusal = null;
    List<Key> generators = project.generators();
    if (generators.isEmpty()) {
      Step targets = targets(project);
      return reason -> targets;
    }
    return reason ->
        Step.need(
            generators,
            made -> {
              try {
                if (!premises.isBroken()) {
                  return targets(project);
                } else if (++regenerations > MOST_REGENERATIONS) {
                  throw new BadRequest(
                      site.buildFiles().get(0)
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

  private Step targets(Project project) {
    wanted = new Targets(site, workshop, project).keys(request);
    return Step.need(wanted, values -> new Step.Done(0));
  }

  /**
   * Ends a round.
   *
   * @throws BadRequest if its targets could not be had
   */
  void conclude() {
    regenerations = 0;
    if (refusal != null) {
      throw refusal;
    }
  }
}
