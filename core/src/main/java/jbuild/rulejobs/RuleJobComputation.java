package jbuild.rulejobs;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import jbuild.action.Action;
import jbuild.action.JobContext;
import jbuild.action.Placeholders;
import jbuild.action.ShellAction;
import jbuild.errors.BadRequest;
import jbuild.files.Names;
import jbuild.graph.Computation;
import jbuild.graph.Continuation;
import jbuild.graph.DirtyReason;
import jbuild.graph.Key;
import jbuild.graph.RunRecord;
import jbuild.keys.InputGroup;
import jbuild.keys.Keys;
import jbuild.model.Rule;
import jbuild.model.RuleSetting;
import jbuild.outputs.ProducedFiles;
import jbuild.plan.Input;
import jbuild.plan.Job;
import jbuild.plan.JobSpec;
import jbuild.plan.RuleResolver;
import jbuild.sharing.SharingPolicy;
import jbuild.shell.IndirectProgram;
import jbuild.shell.ShellCommand;
import jbuild.text.Hash;
import jbuild.text.Template;
import org.jspecify.annotations.Nullable;

/**
 * The computation of a rule's job or a task: it builds the inputs, and then has the job run. It
 * needs its keys in groups, each of which follows from those before it: variables and listings,
 * files, the contents of folders, and programs.
 */
record RuleJobComputation(
    Job job,
    BuildView build,
    OracleAnswers answers,
    RuleJobLauncher launcher,
    SharingPolicy sharing)
    implements Computation {
  @Override
  public Retention retention() {
    Rule rule = job.rule();
    if (rule.action() == null) {
      return Retention.NONE;
    }
    return rule.alwaysRuns() ? Retention.ENGINE : Retention.STORED;
  }

  @Override
  public boolean mayHaveSideEffects() {
    return !job.rule().isAtomic();
  }

  @Override
  public long signature() {
    return new Hash()
        .add(job.resolvedRule().fingerprint() + (job.rule().get(RuleSetting.SERVICE) ? 1 : 0))
        .add(job.source() == null ? "" : job.source())
        .add(job.match().values())
        .add(job.outputs())
        .value();
  }

  @Override
  public @Nullable DirtyReason whyLost(RunRecord runRecord) {
    if (job.rule().task()) {
      return launcher.services().isDead(Keys.job(job)) ? DirtyReason.because("it had ended") : null;
    }
    String conflict = build.plan().conflict(job);
    String difference =
        conflict != null
            ? conflict
            : new ProducedFiles(build.disk(), build.ownership()).difference(job, runRecord.value());
    return difference == null ? null : DirtyReason.because(difference);
  }

  @Override
  public Continuation start(DirtyReason reason) {
    String conflict = build.plan().conflict(job);
    if (conflict != null) {
      throw new BadRequest(conflict);
    }
    RuleResolver resolver = build.plan().resolver();
    InputGroup from =
        new InputGroup(
            build.plan(),
            build.engine(),
            job.source() == null
                ? resolver.inputsOfFrom(job.resolvedRule())
                : new RuleResolver.Inputs(
                    List.of(new Input.Named(job.source())), List.of(), job.resolvedRule(), false));
    List<Key> first = new ArrayList<>(from.listings());
    if (job.computed() != null) {
      first.add(Keys.jobValue(job));
    }
    job.resolvedRule().variables().forEach(name -> first.add(Keys.variable(name)));
    job.rule().get(RuleSetting.TRACKED_ENV).forEach(name -> first.add(Keys.environment(name)));
    return Continuation.need(first, values -> needFiles(reason, from));
  }

  private Continuation needFiles(DirtyReason reason, InputGroup from) {
    List<String> sources = from.names();
    Placeholders placeholders = new Placeholders(job, sources, build.variables());
    InputGroup needs =
        InputGroup.of(
            build.plan(), build.engine(), job, job.rule().get(RuleSetting.NEEDS), placeholders);
    if (job.rule().action() != null) {
      needs = needs.with(job.rule().action().inputs(placeholders, build.disk().names()));
    }
    return needFiles(reason, from, needs, placeholders);
  }

  private Continuation needFiles(
      DirtyReason reason, InputGroup from, InputGroup needs, Placeholders placeholders) {
    InputGroup after =
        InputGroup.of(
            build.plan(), build.engine(), job, job.rule().get(RuleSetting.AFTER), placeholders);
    List<Key> keys = new ArrayList<>(placeholders.inputs().stream().map(Keys::file).toList());
    keys.addAll(needs.contents());
    return new Continuation.Need(
        keys,
        after.built(),
        values -> {
          List<Key> folders = new ArrayList<>(from.folders());
          folders.addAll(needs.folders());
          return Continuation.need(
              folders,
              contents -> {
                Hash hash = new Hash();
                values.forEach(hash::add);
                contents.forEach(hash::add);
                Action action = job.rule().action();
                return action == null
                    ? new Continuation.Done(hash.value())
                    : needPrograms(spec(reason, action, from, needs, after, hash.value()));
              });
        });
  }

  private JobSpec spec(
      DirtyReason reason,
      Action action,
      InputGroup from,
      InputGroup needs,
      InputGroup after,
      long needsHash) {
    Names names = build.disk().names();
    Template cwd = job.rule().find(RuleSetting.CWD);
    Template depfileKey = job.rule().find(RuleSetting.DEPFILE);
    List<JobContext.Source> sources = from.files();
    Placeholders inProject =
        new Placeholders(
            job, sources.stream().map(JobContext.Source::name).toList(), build.variables());
    String folder = cwd == null ? job.buildFolder().name() : names.of(inProject.path(cwd));
    Placeholders inFolder = inProject.forCommandIn(folder, names);
    Map<String, String> env = new TreeMap<>();
    job.rule().get(RuleSetting.ENV).forEach((name, value) -> env.put(name, inFolder.text(value)));
    String depfile = depfileKey == null ? null : names.of(inProject.path(depfileKey));
    Map<String, Long> inputs = from.values();
    if (!isIndifferentToChanges(action)) {
      inputs.putAll(needs.values());
    }
    Supplier<List<String>> afterFiles =
        () -> {
          after.folders();
          return after.names();
        };
    return new JobSpec(
        job,
        job.name(),
        reason,
        sources,
        action.commands(inFolder),
        folder,
        env,
        depfile,
        inputs,
        afterFiles,
        needsHash);
  }

  /**
   * Whether nothing would follow if a need changed while the job ran. So it is for a plain task in
   * a single build, since that runs again anyway. Its needs may be all the outputs, and are then
   * spared two looks each.
   */
  private boolean isIndifferentToChanges(Action action) {
    Rule rule = job.rule();
    return launcher.isSingleBuild()
        && rule.alwaysRuns()
        && action instanceof ShellAction
        && !rule.get(RuleSetting.TRACE)
        && rule.find(RuleSetting.DEPFILE) == null;
  }

  private Continuation needPrograms(JobSpec spec) {
    Names names = build.disk().names();

    Set<Key> programs = new LinkedHashSet<>();
    for (ShellCommand command : spec.commands()) {
      for (String program : command.programs()) {
        Key file = Keys.program(program, spec.folder(), spec.env().get("PATH"), names);
        if (file.kind() != Keys.SEEN || !job.writes(file.name())) {
          programs.add(file);
        }
      }
    }
    for (IndirectProgram program : ShellCommand.indirectPrograms(spec.commands())) {
      Key file = Keys.program(program.name(), spec.folder(), spec.env().get("PATH"), names);
      if (!(file.kind() == Keys.SEEN && spec.inputs().containsKey(file.name()))
          && isInput(program, file, spec)) {
        programs.add(file);
      }
    }
    List<Key> keys = List.copyOf(programs);
    return Continuation.need(
        keys,
        values -> {
          for (int i = 0; i < keys.size(); i++) {
            if (keys.get(i).kind() == Keys.SEEN) {
              spec.inputs().put(keys.get(i).name(), values.get(i));
            }
          }
          return launcher.launch(spec, build, answers);
        });
  }

  /**
   * Whether an indirect program counts as an input before the job runs. A cluster must be sent all
   * that may be one.
   */
  private boolean isInput(IndirectProgram program, Key file, JobSpec spec) {
    return switch (build.programPolicy().of(job, program, file)) {
      case BEFORE_THE_RUN -> true;
      case AFTER_THE_RUN ->
          !program.mayBeWritten()
              || (sharing.runsRemotely(spec) && build.disk().stamp(file.name()).isFile());
      case NEVER -> false;
    };
  }
}
