package jbuild.execjob;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import jbuild.event.Listener;
import jbuild.graph.Computation;
import jbuild.graph.Continuation;
import jbuild.graph.DirtyReason;
import jbuild.graph.Engine;
import jbuild.graph.Key;
import jbuild.graph.RunRecord;
import jbuild.keys.Keys;
import jbuild.outputs.OutputTree;
import jbuild.outputs.RuleOutputs;
import jbuild.plan.CurrentPlan;
import jbuild.plan.Job;
import jbuild.plan.JobSpec;
import jbuild.plan.Plan;
import jbuild.run.CompileCommand;
import jbuild.run.JobRunner;
import jbuild.run.JobSource;
import jbuild.shell.ShellCommand;
import org.jspecify.annotations.Nullable;

/** The source of the one job that {@code -x} has, and that job's computation. */
public final class ExecJobs implements JobSource, Computation {
  /** What the runs of the command share. */
  record Shared(
      boolean watching,
      FolderInputs folder,
      WrittenFiles written,
      RestartMonitor monitor,
      Listener listener,
      Set<String> noticesGiven) {
    /** Tells the user something, unless that was done before. */
    void notice(String text) {
      if (noticesGiven.add(text)) {
        listener.warn(text);
      }
    }
  }

  /** Runs the job, and gives each attempt its outputs, of which it has none. */
  public record Launcher(
      JobRunner runner,
      OutputTree tree,
      CurrentPlan currentPlan,
      Engine engine,
      Listener listener) {}

  private final ExecCommand command;
  private final Job job;
  private final Launcher launcher;
  private final ExecSignature signature;
  private final Shared shared;

  /** The job of a command, whose task a plan has. */
  public ExecJobs(
      ExecCommand command,
      Plan plan,
      boolean watching,
      FolderInputs folder,
      WrittenFiles written,
      Launcher launcher) {
    this.command = command;
    this.job = requireNonNull(plan.task(command.text()));
    this.launcher = launcher;
    this.signature = ExecSignature.of(command, watching);
    RestartMonitor monitor =
        new RestartMonitor(launcher.engine, launcher.listener, command.whyUntraced() == null);
    this.shared =
        new Shared(
            watching, folder, written, monitor, launcher.listener, ConcurrentHashMap.newKeySet());
  }

  @Override
  public Computation computation(Key key) {
    return key.equals(Keys.job(job)) ? this : GONE;
  }

  @Override
  public List<Key> targets(List<String> words, String start, boolean everyRule) {
    return List.of(Keys.job(job));
  }

  @Override
  public List<Key> generators() {
    return List.of();
  }

  @Override
  public List<CompileCommand> compileCommands() {
    return List.of();
  }

  @Override
  public void changed(String name) {
    shared.monitor.report(name);
  }

  @Override
  public Retention retention() {
    return Retention.STORED;
  }

  @Override
  public long signature() {
    return signature.value();
  }

  @Override
  public @Nullable DirtyReason whyLost(RunRecord last) {
    return shared.watching ? null : shared.written.difference();
  }

  @Override
  public Continuation start(DirtyReason given) {
    if (command.whyUntraced() != null) {
      shared.notice(
          "the command cannot be traced, since "
              + command.whyUntraced()
              + ". All the folder's files that git does not ignore count as its inputs.");
    }
    String cause = shared.monitor.takeCause();
    DirtyReason reason =
        cause != null
            ? new DirtyReason("changed", Keys.seen(cause))
            : given.equals(DirtyReason.REDEFINED)
                ? signature.reason(launcher.engine.runRecord(Keys.job(job)))
                : given;
    JobSpec spec =
        new JobSpec(
            job,
            job.name(),
            reason,
            List.of(),
            List.of(ShellCommand.lenient(command.text())),
            ".",
            Map.of(),
            null,
            new HashMap<>(),
            List::of,
            0);
    return launcher.runner.run(
        spec,
        new JobRunner.Scheduling(List.of(), true, true),
        (tracker, transcript) ->
            new ExecAttempt(
                shared,
                new RuleOutputs(spec, tracker.worker(), launcher.tree, launcher.currentPlan),
                tracker,
                transcript));
  }
}
