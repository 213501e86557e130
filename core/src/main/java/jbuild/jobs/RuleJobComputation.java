package jbuild.jobs;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ThreadLocalRandom;
import jbuild.action.Action;
import jbuild.action.JobContext;
import jbuild.action.Placeholders;
import jbuild.errors.BadRequest;
import jbuild.files.Names;
import jbuild.graph.Computation;
import jbuild.graph.Continuation;
import jbuild.graph.DirtyReason;
import jbuild.graph.Key;
import jbuild.graph.ResourceClaim;
import jbuild.graph.RunRecord;
import jbuild.keys.Keys;
import jbuild.model.Rule;
import jbuild.model.RuleKey;
import jbuild.plan.Input;
import jbuild.plan.Job;
import jbuild.plan.ResolvedRule;
import jbuild.plan.RuleResolver;
import jbuild.shell.IndirectProgram;
import jbuild.shell.ShellCommand;
import jbuild.text.Hash;
import jbuild.text.Template;
import org.jspecify.annotations.Nullable;

/**
 * A job or a task: builds its inputs, and then has it run. It asks in groups, each of which follows
 * from those before it: variables and listings, files, what is in folders, and programs.
 */
record RuleJobComputation(Project project, Job job) implements Computation {
  @Override
  public Memory memory() {
    Rule rule = job.rule();
    if (rule.action() == null) {
      return Memory.NONE;
    }
    return !rule.task() || rule.get(RuleKey.ONCE) ? Memory.STORED : Memory.ENGINE;
  }

  @Override
  public long signature() {
    return new Hash()
        .add(job.resolvedRule().fingerprint() + (job.rule().get(RuleKey.SERVICE) ? 1 : 0))
        .add(job.source() == null ? "" : job.source())
        .add(job.match().values())
        .add(job.outputs())
        .value();
  }

  @Override
  public @Nullable DirtyReason lost(RunRecord trace) {
    if (job.rule().task()) {
      return project.workshop().services().isDead(Keys.job(job))
          ? DirtyReason.because("it had ended")
          : null;
    }
    String conflict = project.plan().conflict(job);
    String damage =
        conflict != null ? conflict : ProducedFiles.damage(project.workshop(), job, trace.value());
    return damage == null ? null : DirtyReason.because(damage);
  }

  @Override
  public Continuation start(DirtyReason reason) {
    String conflict = project.plan().conflict(job);
    if (conflict != null) {
      throw new BadRequest(conflict);
    }
    RuleResolver resolver = project.plan().resolver();
    InputGroup from =
        new InputGroup(
            project,
            job.source() == null
                ? resolver.inputsOfFrom(job.resolvedRule())
                : new RuleResolver.Inputs(
                    List.of(new Input.Named(job.source())), List.of(), job.resolvedRule()));
    List<Key> first = new ArrayList<>(from.listings());
    job.resolvedRule().variables().forEach(name -> first.add(Keys.variable(name)));
    job.rule().get(RuleKey.TRACKED_ENV).forEach(name -> first.add(Keys.environment(name)));
    return Continuation.need(first, values -> needFiles(reason, from));
  }

  private Continuation needFiles(DirtyReason reason, InputGroup from) {
    List<String> sources = from.names();
    Placeholders placeholders = new Placeholders(job, sources, project.variables());
    InputGroup needs = InputGroup.of(project, job, job.rule().get(RuleKey.NEEDS), placeholders);
    if (job.rule().action() != null) {
      needs = needs.with(job.rule().action().inputs(placeholders, project.workshop().names()));
    }
    return needFiles(reason, from, needs, placeholders);
  }

  private Continuation needFiles(
      DirtyReason reason, InputGroup from, InputGroup needs, Placeholders placeholders) {
    InputGroup after = InputGroup.of(project, job, job.rule().get(RuleKey.AFTER), placeholders);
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
                    : needPrograms(spec(reason, action, from, needs, hash.value()));
              });
        });
  }

  private JobSpec spec(
      DirtyReason reason, Action action, InputGroup from, InputGroup needs, long needsHash) {
    Names names = project.workshop().names();
    Template cwd = job.rule().find(RuleKey.CWD);
    Template depfileKey = job.rule().find(RuleKey.DEPFILE);
    List<JobContext.Source> sources = from.files();
    Placeholders inProject =
        new Placeholders(
            job, sources.stream().map(JobContext.Source::name).toList(), project.variables());
    String folder = cwd == null ? "." : names.of(inProject.path(cwd));
    Placeholders inFolder = inProject.forCommandIn(folder, names);
    Map<String, String> env = new TreeMap<>();
    job.rule().get(RuleKey.ENV).forEach((name, value) -> env.put(name, inFolder.text(value)));
    String depfile = depfileKey == null ? null : names.of(inProject.path(depfileKey));
    Map<String, Long> inputs = from.values();
    inputs.putAll(needs.values());
    return new JobSpec(
        job,
        project.nameOf(job),
        RerunReason.of(project, job, reason, sources),
        reason.cause(),
        sources,
        action.commands(inFolder),
        new JobSpec.Surroundings(folder, env, depfile),
        inputs,
        needsHash);
  }

  private Continuation needPrograms(JobSpec spec) {
    Names names = project.workshop().names();
    JobSpec.Surroundings surroundings = spec.surroundings();
    Set<Key> programs = new LinkedHashSet<>();
    for (ShellCommand command : spec.commands()) {
      for (String program : command.programs()) {
        Key file =
            Keys.program(program, surroundings.folder(), surroundings.env().get("PATH"), names);
        if (file.kind() != Keys.SEEN || !job.writes(file.name())) {
          programs.add(file);
        }
      }
    }
    for (IndirectProgram program : ShellCommand.indirectPrograms(spec.commands())) {
      Key file =
          Keys.program(
              program.name(), surroundings.folder(), surroundings.env().get("PATH"), names);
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
          return dispatch(spec);
        });
  }

  /** Whether that is known before the job runs. A cluster must be sent all that may be one. */
  private boolean isInput(IndirectProgram program, Key file, JobSpec spec) {
    return switch (ProgramInputs.timing(project, job, program, file)) {
      case BEFORE_THE_RUN -> true;
      case AFTER_THE_RUN ->
          !program.mayBeWritten()
              || (project.workshop().sharing().clusterFor(spec) != null
                  && project.workshop().disk().stamp(file.name()).isFile());
      case NEVER -> false;
    };
  }

  /** A value that differs from whatever anybody has seen. */
  static long unknown() {
    return ThreadLocalRandom.current().nextLong(Integer.MAX_VALUE, Long.MAX_VALUE);
  }

  private Continuation dispatch(JobSpec spec) {
    Set<ResourceClaim> shares = new LinkedHashSet<>();
    String pool = job.rule().find(RuleKey.POOL);
    if (pool != null) {
      shares.add(
          new ResourceClaim(pool, requireNonNull(project.definition().pools().get(pool)), 1));
    }
    for (String output : job.outputs()) {
      String shared = Names.isFolder(output) ? project.plan().sharedFolder(job, output) : null;
      if (shared != null) {
        shares.add(new ResourceClaim("\0" + shared, 1, 1));
      }
    }
    if (project.workshop().sharing().clusterFor(spec) != null) {
      shares.add(project.workshop().sharing().clusterShare());
    }
    if (job.resolvedRule().kind() == ResolvedRule.Kind.ON_DEMAND && !project.workshop().dryRun()) {
      project.pruner().madeOnDemand(job);
    }
    boolean wantsTerminal = job.rule().task() && !job.rule().get(RuleKey.SERVICE);
    return project.dispatch(
        spec,
        List.copyOf(shares),
        job.rule().get(RuleKey.CANCEL),
        worker ->
            new JobReporter(project, spec, worker, wantsTerminal)
                .perform(
                    transcript -> new AttemptLoop(project, spec, worker, transcript).untilDone()));
  }
}
