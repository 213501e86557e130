package jbuild.rulejobs;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import jbuild.files.BuildFolder;
import jbuild.graph.Computation;
import jbuild.graph.Continuation;
import jbuild.graph.Key;
import jbuild.keys.DryRunEffects;
import jbuild.keys.Keys;
import jbuild.model.BuildDefinition;
import jbuild.model.RuleSetting;
import jbuild.plan.Job;
import jbuild.plan.ResolvedRule;
import jbuild.plan.TargetResolver;
import jbuild.run.CompileCommand;
import jbuild.run.JobSource;
import jbuild.sharing.SharingPolicy;
import jbuild.text.Template;

/**
 * The {@link JobSource} for jbuild.toml and Build.java, which gives each job and oracle its
 * computation.
 */
public record RuleJobs(
    BuildView build,
    Oracles oracles,
    RuleJobLauncher launcher,
    SharingPolicy sharing,
    DryRunEffects dryRun,
    BuildDefinition definition)
    implements JobSource {
  @Override
  public Computation computation(Key key) {
    if (key.kind() == Keys.ORACLE) {
      return oracles.computation(key, build);
    } else if (key.kind() == Keys.JOB_LIST) {
      ResolvedRule rule = build.plan().resolver().get(key.name());
      return rule == null || rule.kind() != ResolvedRule.Kind.COMPUTED
          ? GONE
          : new JobListComputation(key, rule, build, oracles.answers(), launcher.currentPlan());
    } else if (!Keys.isJob(key)) {
      throw new IllegalArgumentException("unknown kind of key: " + key);
    }
    ResolvedRule named = key.kind() == Keys.TASK ? build.plan().resolver().get(key.name()) : null;
    if (named != null && named.rule().get(RuleSetting.EACH)) {
      return reason ->
          Continuation.need(
              List.of(Keys.rule(key.name())), sum -> new Continuation.Done(sum.get(0)));
    }
    Job job = Keys.jobIn(build.plan(), key);
    return job == null
        ? GONE
        : new RuleJobComputation(job, build, oracles.answers(), launcher, sharing);
  }

  @Override
  public List<Key> targets(List<String> words, String start, boolean everyRule) {
    BuildFolder folder = definition.folderAround(start);
    TargetResolver resolver =
        new TargetResolver(build.plan(), build.disk(), build.ownership(), start, folder);
    if (!words.isEmpty()) {
      return resolver.resolve(words).stream().map(Keys::built).toList();
    }
    List<Key> keys = new ArrayList<>();
    for (BuildFolder one : definition.defaultFolders(folder, everyRule)) {
      List<Template> given =
          everyRule ? null : requireNonNull(definition.defaults().get(one.name())).given();
      resolver.defaults(one, given).forEach(input -> keys.add(Keys.built(input)));
    }
    return keys;
  }

  @Override
  public List<Key> generators() {
    return List.of();
  }

  @Override
  public List<CompileCommand> compileCommands() {
    return dryRun.jobs().stream()
        .flatMap(spec -> CompileCommand.of(spec, build.disk().names()).stream())
        .sorted(Comparator.comparing(CompileCommand::output))
        .toList();
  }
}
