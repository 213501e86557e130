package jbuild.plan;

import java.util.List;
import jbuild.environment.Environment;
import jbuild.environment.HomeFolder;
import jbuild.files.Glob;
import jbuild.model.Rule;
import jbuild.model.RuleSetting;
import jbuild.text.Hash;
import jbuild.text.Template;

/**
 * Hashes the keys of a rule whose change reruns its jobs. The hash is stored, so a new key may add
 * to it only for the rules that set that key.
 */
record RuleFingerprint(RuleResolver resolver) {
  long of(ResolvedRule resolvedRule) {
    Rule rule = resolvedRule.rule();
    Template depfile = rule.find(RuleSetting.DEPFILE);
    Template cwd = rule.find(RuleSetting.CWD);
    Hash hash = new Hash().add(rule.action() == null ? 0 : rule.action().fingerprint());
    hash.add(depfile == null ? "" : depfile.source());
    hash.add(cwd == null ? "" : cwd.source());
    if (!rule.folder().isTop()) {
      hash.add(rule.folder().name());
    }
    rule.get(RuleSetting.ENV).forEach((name, value) -> hash.add(name).add(value.source()));
    hash.add(rule.get(RuleSetting.TRACKED_ENV))
        .add((rule.get(RuleSetting.DOTFILES) ? 1 : 0) + (rule.get(RuleSetting.TRACE) ? 2 : 0));
    if (resolvedRule.kind() == ResolvedRule.Kind.SINGLE
        || (resolvedRule.kind() == ResolvedRule.Kind.TASK && !resolvedRule.from().isEmpty())) {
      RuleResolver.Inputs from = resolver.inputsOfFrom(resolvedRule);
      hash.add(from.exclusions().stream().map(Glob::toString).toList());
      for (Input input : from.list()) {
        hash.add(input instanceof Input.Named file ? file.name() : ((FileSet) input).id());
      }
    }
    if (rule.action() != null && rule.action().findsInputs()) {
      rule.action().templates().forEach(entry -> hash.add(meaning(entry, resolvedRule)));
    }
    for (List<Template> entries :
        List.of(rule.get(RuleSetting.NEEDS), rule.get(RuleSetting.AFTER))) {
      hash.add(entries.size());
      entries.forEach(entry -> hash.add(entry.source()).add(meaning(entry, resolvedRule)));
    }
    List<Template> paths = rule.jobTemplates();
    paths.removeAll(rule.get(RuleSetting.ENV).values());
    if (rule.action() != null && !rule.action().findsInputs()) {
      paths.removeAll(rule.action().templates());
    }
    if (paths.stream().anyMatch(path -> HomeFolder.beginsPattern(path.source()))) {
      hash.add(String.valueOf(Environment.get(HomeFolder.VARIABLE)));
    }
    return hash.value();
  }

  /**
   * Says whether an entry names a rule, a task or a file, which can change while its text does not.
   */
  private String meaning(Template entry, ResolvedRule reader) {
    ResolvedRule named =
        resolver.named(reader.rule().folder().entry(entry.source()).replaceFirst("^!", ""), reader);
    return named == null ? "" : named.rule().task() ? "task" : "rule";
  }
}
