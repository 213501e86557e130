package jbuild.jobs;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import jbuild.files.Disk;
import jbuild.files.Glob;
import jbuild.keys.Keys;
import jbuild.model.Rule;
import jbuild.plan.FileSet;
import jbuild.plan.Input;
import jbuild.plan.PatternAdvice;
import jbuild.plan.ResolvedRule;
import jbuild.plan.RuleResolver;
import org.jspecify.annotations.Nullable;

/** Finds the rules that were built, and whose {@code from} gave them no file. */
public final class IdleRules {
  private IdleRules() {}

  /** Those of a project, as its last round left it. */
  public static List<Rule> of(Project project) {
    return project.plan().resolver().all().stream()
        .filter(
            resolvedRule ->
                resolvedRule.kind() == ResolvedRule.Kind.EACH
                    ? hasNoJob(project, resolvedRule)
                    : hasNoInput(project, resolvedRule))
        .map(ResolvedRule::rule)
        .toList();
  }

  /** A folder output that has not been built may yet give it some. */
  private static boolean hasNoJob(Project project, ResolvedRule resolvedRule) {
    Workshop workshop = project.workshop();
    return project.plan().isIdle(resolvedRule)
        && resolvedRule.from().stream()
            .flatMap(input -> project.plan().resolver().gates((FileSet) input).stream())
            .allMatch(
                gate ->
                    workshop.engine().value(Keys.rule(gate.rule().name())).isPresent()
                        && !workshop.dryRun());
  }

  private static boolean hasNoInput(Project project, ResolvedRule resolvedRule) {
    return !resolvedRule.from().isEmpty()
        && project.forecast().pretended.isEmpty()
        && resolvedRule.from().stream()
            .allMatch(
                input ->
                    input instanceof FileSet files
                        ? project.workshop().engine().value(Keys.listing(files)).isPresent()
                            && project.plan().listing(files.id()).names().isEmpty()
                        : isMistakenForPattern(project, resolvedRule, input));
  }

  /** An entry such as a?.c has no wildcard, and so names one file, which is missing. */
  private static boolean isMistakenForPattern(
      Project project, ResolvedRule resolvedRule, Input input) {
    return input instanceof Input.Named file
        && project.workshop().engine().knows(Keys.file(file.name()))
        && project.workshop().engine().value(Keys.file(file.name())).isEmpty()
        && project.plan().makers(file.name()).isEmpty()
        && !project.workshop().disk().stamp(file.name()).present()
        && project.plan().resolver().entriesOfFrom(resolvedRule).stream()
            .anyMatch(entry -> PatternAdvice.on(entry.text()) != null);
  }

  /** Why the entries of an idle rule match nothing, as far as that can be told: a line for each. */
  public static List<String> reasons(Project project, Rule rule) {
    RuleResolver resolver = project.plan().resolver();
    List<RuleResolver.Entry> entries =
        resolver.entriesOfFrom(requireNonNull(resolver.get(rule.name())));
    List<String> reasons = new ArrayList<>();
    for (RuleResolver.Entry entry : entries) {
      if (!entry.text().startsWith("!") && resolver.get(entry.text()) == null) {
        String advice = PatternAdvice.on(entry.text());
        if (advice != null) {
          reasons.add(advice);
        } else {
          for (Glob glob : Glob.parseAt(entry.text(), entry.place(), project.workshop().names())) {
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
