package jbuild.query;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import jbuild.files.Disk;
import jbuild.files.Glob;
import jbuild.graph.Engine;
import jbuild.keys.DryRunEffects;
import jbuild.keys.Keys;
import jbuild.model.Rule;
import jbuild.plan.FileSet;
import jbuild.plan.Input;
import jbuild.plan.PatternAdvice;
import jbuild.plan.Plan;
import jbuild.plan.ResolvedRule;
import jbuild.plan.RuleResolver;
import org.jspecify.annotations.Nullable;

/** Finds the rules whose {@code from} matches no file, and the likely reasons, for a warning. */
public record IdleRules(Plan plan, Engine engine, Disk disk, DryRunEffects dryRun) {

  /** Returns the rules that matched nothing in the last round. */
  public List<Rule> find() {
    return plan.resolver().all().stream()
        .filter(
            resolvedRule ->
                resolvedRule.kind() == ResolvedRule.Kind.EACH
                    ? hasNoJob(resolvedRule)
                    : hasNoInput(resolvedRule))
        .map(ResolvedRule::rule)
        .toList();
  }

  /**
   * Whether a rule has no job, and no folder output that is still to be built could give it one.
   */
  private boolean hasNoJob(ResolvedRule resolvedRule) {

    return plan.matchesNothing(resolvedRule)
        && resolvedRule.from().stream()
            .flatMap(input -> plan.resolver().lateRules((FileSet) input).stream())
            .allMatch(
                folderRule ->
                    engine.value(Keys.rule(folderRule.rule().name())).isPresent()
                        && engine.knows(Keys.rule(folderRule.rule().name()))
                        && !dryRun.wouldRunAny());
  }

  private boolean hasNoInput(ResolvedRule resolvedRule) {
    return !resolvedRule.from().isEmpty()
        && !dryRun.wouldRunAny()
        && resolvedRule.from().stream()
            .allMatch(
                input ->
                    input instanceof FileSet files
                        ? engine.value(Keys.listing(files)).isPresent()
                            && plan.listing(files.id()).isEmpty()
                            && engine.knows(Keys.listing(files))
                        : isMistakenForPattern(resolvedRule, input));
  }

  /**
   * Whether an entry was probably meant as a pattern. One such as a?.c has no wildcard, and so
   * names a single file, which is missing.
   */
  private boolean isMistakenForPattern(ResolvedRule resolvedRule, Input input) {
    return input instanceof Input.Named file
        && engine.knows(Keys.file(file.name()))
        && engine.value(Keys.file(file.name())).isEmpty()
        && plan.makers(file.name()).isEmpty()
        && !disk.stamp(file.name()).present()
        && plan.resolver().entriesOfFrom(resolvedRule).stream()
            .anyMatch(entry -> PatternAdvice.on(Glob.shown(entry.text())) != null);
  }

  /** Why the entries of an idle rule match nothing, as far as that can be told: a line for each. */
  public List<String> reasons(Rule rule) {
    RuleResolver resolver = plan.resolver();
    List<RuleResolver.Entry> entries =
        resolver.entriesOfFrom(requireNonNull(resolver.get(rule.name())));
    List<String> reasons = new ArrayList<>();
    for (RuleResolver.Entry entry : entries) {
      if (!entry.text().startsWith("!") && resolver.get(entry.text()) == null) {
        String advice = PatternAdvice.on(Glob.shown(entry.text()));
        if (advice != null) {
          reasons.add(advice);
        } else {
          for (Glob glob : Glob.parseAt(entry.text(), entry.place(), disk.names())) {
            Stream.ofNullable(reason(glob)).forEach(reasons::add);
          }
        }
      }
    }
    return reasons.stream().distinct().toList();
  }

  private @Nullable String reason(Glob glob) {
    String base = glob.base();
    if (glob.startsDeep()
        && plan.outputs().stream().anyMatch(name -> glob.match(name, false) != null)) {
      return "A pattern that begins with ** sees no outputs. Begin it with a folder, or name the rule.";
    }
    if (!disk.stamp(base).isFolder()) {
      return plan.holdsOutputs(base) ? null : "There is no folder " + base + ".";
    }
    for (String name : disk.list(base)) {
      if (glob.match(name, false) != null && plan.isIgnored(name)) {
        return "Wildcards skip " + name + ", which git ignores.";
      }
      if (glob.match(name, false) == null && glob.match(name, true) != null) {
        return "Wildcards skip " + name + ", which begins with a dot. Say dotfiles = true.";
      }
    }
    return null;
  }
}
