package jbuild.jobs;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ThreadLocalRandom;
import jbuild.exec.IndirectProgram;
import jbuild.exec.ShellCommand;
import jbuild.files.Names;
import jbuild.graph.Computation;
import jbuild.graph.Key;
import jbuild.graph.Reason;
import jbuild.graph.Share;
import jbuild.graph.Step;
import jbuild.graph.Trace;
import jbuild.keys.Keys;
import jbuild.rules.Action;
import jbuild.rules.Execution;
import jbuild.rules.Input;
import jbuild.rules.Job;
import jbuild.rules.Placeholders;
import jbuild.rules.Rule;
import jbuild.rules.Shape;
import jbuild.rules.Shapes;
import jbuild.text.BadRequest;
import jbuild.text.Hash;
import org.jspecify.annotations.Nullable;

/**
 * A job or a task: builds its inputs, and then has it run. It asks in groups, each of which follows
 * from those before it: variables and listings, files, what is in folders, and programs.
 */
record JobComputation(Project project, Job job) implements Computation {
  @Override
  public Memory memory() {
    Rule rule = job.rule();
    if (rule.action() == null) {
      return Memory.NONE;
    }
    return !rule.task() || rule.policy().once() ? Memory.STORED : Memory.ENGINE;
  }

  @Override
  public long signature() {
    return new Hash()
        .add(job.shape().fingerprint() + (job.rule().policy().ready() == null ? 0 : 1))
        .add(job.source() == null ? "" : job.source())
        .add(job.match().values())
        .add(job.outputs())
        .value();
  }

  @Override
  public @Nullable Reason lost(Trace trace) {
    if (job.rule().task()) {
      return project.workshop().services().isDead(Keys.job(job))
          ? Reason.because("it had ended")
          : null;
    }
    String conflict = project.plan().conflict(job);
    String damage =
        conflict != null ? conflict : Products.damage(project.workshop(), job, trace.value());
    return damage == null ? null : Reason.because(damage);
  }

  @Override
  public Step start(Reason reason) {
    String conflict = project.plan().conflict(job);
    if (conflict != null) {
      throw new BadRequest(conflict);
    }
    Shapes shapes = project.plan().shapes();
    Demands from =
        new Demands(
            project,
            job.source() == null
                ? shapes.inputsOfFrom(job.shape())
                : new Shapes.Inputs(
                    List.of(new Input.Named(job.source())), List.of(), job.shape()));
    List<Key> first = new ArrayList<>(from.listings());
    job.shape().variables().forEach(name -> first.add(Keys.variable(name)));
    job.rule().setting().inherited().forEach(name -> first.add(Keys.environment(name)));
    return Step.need(first, values -> needFiles(reason, from));
  }

  private Step needFiles(Reason reason, Demands from) {
    List<String> sources = from.names();
    Placeholders placeholders = new Placeholders(job, sources, project.variables());
    Demands needs = Demands.of(project, job, job.rule().paths().needs(), placeholders);
    if (job.rule().action() != null) {
      needs = needs.with(job.rule().action().inputs(placeholders, project.workshop().names()));
    }
    return needFiles(reason, from, needs, placeholders);
  }

  private Step needFiles(Reason reason, Demands from, Demands needs, Placeholders placeholders) {
    Demands after = Demands.of(project, job, job.rule().paths().after(), placeholders);
    List<Key> keys = new ArrayList<>(placeholders.inputs().stream().map(Keys::file).toList());
    keys.addAll(needs.contents());
    return new Step.Need(
        keys,
        after.built(),
        values -> {
          List<Key> folders = new ArrayList<>(from.folders());
          folders.addAll(needs.folders());
          return Step.need(
              folders,
              contents -> {
                Hash hash = new Hash();
                values.forEach(hash::add);
                contents.forEach(hash::add);
                Action action = job.rule().action();
                return action == null
                    ? new Step.Done(hash.value())
                    : needPrograms(order(reason, action, from, needs, hash.value()));
              });
        });
  }

  private Order order(Reason reason, Action action, Demands from, Demands needs, long needsHash) {
    Names names = project.workshop().names();
    Rule.Setting setting = job.rule().setting();
    List<Execution.Source> sources = from.files();
    Placeholders inProject =
        new Placeholders(
            job, sources.stream().map(Execution.Source::name).toList(), project.variables());
    String folder = setting.cwd() == null ? "." : names.of(inProject.path(setting.cwd()));
    Placeholders inFolder = inProject.forCommandIn(folder, names);
    Map<String, String> env = new TreeMap<>();
    setting.env().forEach((name, value) -> env.put(name, inFolder.text(value)));
    String depfile = setting.depfile() == null ? null : names.of(inProject.path(setting.depfile()));
    Map<String, Long> inputs = from.values();
    inputs.putAll(needs.values());
    return new Order(
        job,
        project.nameOf(job),
        Blame.of(project, job, reason, sources),
        reason.cause(),
        sources,
        action.commands(inFolder),
        new Order.Surroundings(folder, env, depfile),
        inputs,
        needsHash);
  }

  private Step needPrograms(Order order) {
    Names names = project.workshop().names();
    Order.Surroundings surroundings = order.surroundings();
    Set<Key> programs = new LinkedHashSet<>();
    for (ShellCommand command : order.commands()) {
      for (String program : command.programs()) {
        Key file =
            Keys.program(program, surroundings.folder(), surroundings.env().get("PATH"), names);
        if (file.kind() != Keys.SEEN || !job.writes(file.name())) {
          programs.add(file);
        }
      }
    }
    for (IndirectProgram program : ShellCommand.indirectPrograms(order.commands())) {
      Key file =
          Keys.program(
              program.name(), surroundings.folder(), surroundings.env().get("PATH"), names);
      if (!(file.kind() == Keys.SEEN && order.inputs().containsKey(file.name()))
          && isInput(program, file, order)) {
        programs.add(file);
      }
    }
    List<Key> keys = List.copyOf(programs);
    return Step.need(
        keys,
        values -> {
          for (int i = 0; i < keys.size(); i++) {
            if (keys.get(i).kind() == Keys.SEEN) {
              order.inputs().put(keys.get(i).name(), values.get(i));
            }
          }
          return dispatch(order);
        });
  }

  /** Whether that is known before the job runs. A cluster must be sent all that may be one. */
  private boolean isInput(IndirectProgram program, Key file, Order order) {
    return switch (ProgramInputs.timing(project, job, program, file)) {
      case BEFORE_THE_RUN -> true;
      case AFTER_THE_RUN ->
          !program.mayBeWritten()
              || (project.workshop().partners().clusterFor(order) != null
                  && project.workshop().disk().stamp(file.name()).isFile());
      case NEVER -> false;
    };
  }

  /** A value that differs from whatever anybody has seen. */
  static long unknown() {
    return ThreadLocalRandom.current().nextLong(Integer.MAX_VALUE, Long.MAX_VALUE);
  }

  private Step dispatch(Order order) {
    Set<Share> shares = new LinkedHashSet<>();
    String pool = job.rule().policy().pool();
    if (pool != null) {
      shares.add(new Share(pool, requireNonNull(project.definition().pools().get(pool)), 1));
    }
    for (String output : job.outputs()) {
      String shared = Job.isFolder(output) ? project.plan().sharedFolder(job, output) : null;
      if (shared != null) {
        shares.add(new Share("\0" + shared, 1, 1));
      }
    }
    if (project.workshop().partners().clusterFor(order) != null) {
      shares.add(project.workshop().partners().clusterShare());
    }
    if (job.shape().kind() == Shape.Kind.ON_DEMAND && !project.workshop().dryRun()) {
      project.pruner().madeOnDemand(job);
    }
    boolean wantsTerminal = job.rule().task() && job.rule().policy().ready() == null;
    return project.dispatch(
        order,
        List.copyOf(shares),
        job.rule().policy().cancel(),
        strand ->
            new JobRun(project, order, strand, wantsTerminal)
                .perform(transcript -> new Tries(project, order, strand, transcript).untilDone()));
  }
}
