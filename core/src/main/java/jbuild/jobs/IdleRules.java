package jbuild.jobs;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import jbuild.files.Disk;
import jbuild.files.Glob;
import jbuild.keys.Keys;
import jbuild.rules.Input;
import jbuild.rules.PatternAdvice;
import jbuild.rules.Rule;
import jbuild.rules.Selection;
import jbuild.rules.Shape;
import jbuild.rules.Shapes;
import org.jspecify.annotations.Nullable;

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
                        ? project.workshop().engine().value(Keys.listing(files)).isPresent()
                            && project.plan().listing(files.id()).names().isEmpty()
                        : isMistakenForPattern(project, shape, input));
  }

  /** An entry such as a?.c has no wildcard, and so names one file, which is missing. */
  private static boolean isMistakenForPattern(Project project, Shape shape, Input input) {
    return input instanceof Input.Named file
        && project.workshop().engine().knows(Keys.file(file.name()))
        && project.workshop().engine().value(Keys.file(file.name())).isEmpty()
        && project.plan().makers(file.name()).isEmpty()
        && !project.workshop().disk().stamp(file.name()).present()
        && project.plan().shapes().entriesOfFrom(shape).stream()
            .anyMatch(entry -> PatternAdvice.on(entry.text()) != null);
  }

  /** Why the entries of an idle rule match nothing, as far as that can be told: a line for each. */
  public static List<String> reasons(Project project, Rule rule) {
    Shapes shapes = project.plan().shapes();
    List<Shapes.Entry> entries = shapes.entriesOfFrom(requireNonNull(shapes.get(rule.name())));
    List<String> reasons = new ArrayList<>();
    for (Shapes.Entry entry : entries) {
      if (!entry.text().startsWith("!") && shapes.get(entry.text()) == null) {
        String advice = PatternAdvice.on(entry.text());
        if (advice != null) {
          reasons.add(advice);
        } else {
          for (Glob glob : Shapes.globs(entry.text(), entry.place(), project.workshop().names())) {
            Stream.ofNullable(reason(project, glob)).forEach(reasons::add);
          }
        }
      }
    }
    return reasons.stream().distinct().toList();
  }

  private static @Nullable String reason(Project project, Glob glob) {
    Disk disk = project.workshop().disk();
    String base = glob.base();
    if (glob.startsDeep()
        && project.plan().outputs().stream().anyMatch(name -> glob.match(name, false) != null)) {
      return "A pattern that begins with ** sees no outputs. Begin it with a folder, or name the rule.";
    }
    if (!disk.stamp(base).isFolder()) {
      return project.plan().holdsOutputs(base) ? null : "There is no folder " + base + ".";
    }
    for (String name : disk.list(base)) {
      if (glob.match(name, false) == null && glob.match(name, true) != null) {
        return "Wildcards skip " + name + ", which begins with a dot. Say dotfiles = true.";
      }
    }
    return null;
  }
}
