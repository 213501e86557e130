package jbuild.session;

import java.util.List;
import java.util.TreeMap;
import java.util.TreeSet;
import jbuild.environment.Environment;
import jbuild.environment.HomeFolder;
import jbuild.files.GitIgnore;
import jbuild.load.BuildFileInputs;
import jbuild.load.BuildFiles;
import jbuild.load.ProjectLocation;
import jbuild.model.Rule;
import jbuild.model.RuleSetting;
import jbuild.plan.ResolvedRule;
import jbuild.plan.RuleResolver;
import jbuild.text.Hash;

/**
 * A hash of all that a plan and a graph rest on, apart from sources, variables and the environment.
 * A snapshot's plan and graph serve only a reading of the build files with the same signature.
 *
 * <p>The files' contents are not enough, since patterns may use variables, and a Build.java may
 * declare its rules by anything that it can see.
 */
final class PlanSignature {
  private PlanSignature() {}

  static long of(
      ProjectLocation location, BuildFiles files, BuildFileInputs inputs, RuleResolver resolver) {
    Hash hash =
        new Hash()
            .add(location.buildFiles())
            .add(inputs.hash())
            .add(new TreeSet<>(files.prunable()));
    hash.add(new TreeSet<>(files.definition().gitignore()));
    for (String variable :
        files.definition().gitignore().isEmpty() ? List.<String>of() : GitIgnore.ENVIRONMENT) {
      hash.add(String.valueOf(Environment.get(variable)));
    }
    // Any pattern may begin with the home folder.
    hash.add(String.valueOf(Environment.get(HomeFolder.VARIABLE)));
    for (ResolvedRule rule : resolver.all()) {
      add(rule, hash);
    }
    new TreeMap<>(files.definition().oracles())
        .forEach(
            (name, oracle) -> hash.add(name).add(oracle.kind().name()).add(oracle.fingerprint()));
    return hash.value();
  }

  private static void add(ResolvedRule resolved, Hash hash) {
    Rule rule = resolved.rule();
    hash.add(rule.name())
        .add(resolved.kind().name())
        .add(resolved.fingerprint())
        .add(rule.task() ? 1 : 0);
    hash.add(resolved.origin().file());
    resolved.origin().variables().forEach((name, value) -> hash.add(name).add(value));
    hash.add(resolved.patterns());
    hash.add(rule.get(RuleSetting.PRIORITY));
    hash.add((rule.get(RuleSetting.ONCE) ? 1 : 0) + (rule.get(RuleSetting.SERVICE) ? 2 : 0));
    hash.add(String.valueOf(rule.find(RuleSetting.JOB_FINDER)))
        .add(String.valueOf(rule.find(RuleSetting.TARGET)));
  }

  /**
   * Whether the signature leaves something out: a test in Java of which files a rule makes, in code
   * that may look at anything.
   */
  static boolean isIncomplete(BuildFiles files) {
    return files.definition().rules().values().stream()
            .anyMatch(rule -> rule.find(RuleSetting.MATCHING) != null)
        && !files.isRepeatable();
  }
}
