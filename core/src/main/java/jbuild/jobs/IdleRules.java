package jbuild.jobs;

import java.util.List;
import jbuild.rules.Rule;
import jbuild.rules.Selection;
import jbuild.rules.Shape;

/** Finds the rules that were built, and whose {@code from} gave them no file. */
public final class IdleRules {
  private IdleRules() {}

  /** Those of a project, as its last round left it. */
  public static List<Rule> of(Project project) {
    return project.plan().shapes().all().stream()
        .filter(
            shape ->
                shape.kind() == Shape.Kind.EACH
                    ? hasNoJob(project, shape)
                    : hasNoInput(project, shape))
        .map(Shape::rule)
        .toList();
  }

  /** A folder output that has not been built may yet give it some. */
  private static boolean hasNoJob(Project project, Shape shape) {
    Workshop workshop = project.workshop();
    return project.plan().isIdle(shape)
        && shape.from().stream()
            .flatMap(input -> project.plan().shapes().gates((Selection) input).stream())
            .allMatch(
                gate ->
                    workshop.engine().value(Keys.rule(gate.rule().name())).isPresent()
                        && !workshop.dryRun());
  }

  private static boolean hasNoInput(Project project, Shape shape) {
    return !shape.from().isEmpty()
        && project.forecast().pretended.isEmpty()
        && shape.from().stream()
            .allMatch(
                input ->
                    input instanceof Selection files
                        && project.workshop().engine().value(Keys.listing(files)).isPresent()
                        && project.plan().listing(files.id()).names().isEmpty());
  }
}
