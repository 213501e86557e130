package jbuild.track;

import static java.util.Objects.requireNonNull;

import java.util.function.Predicate;
import jbuild.event.Listener;
import jbuild.files.Disk;
import jbuild.graph.Engine;
import jbuild.graph.WorkerContext;
import jbuild.keys.RewrittenFiles;
import jbuild.model.RuleSetting;
import jbuild.ownership.Ownership;
import jbuild.plan.CurrentPlan;
import jbuild.plan.Job;
import jbuild.plan.JobSpec;
import org.jspecify.annotations.Nullable;

/**
 * Sets up the tracking of each attempt's inputs, with tracing where the job's rule or {@code
 * --lint} asks for it.
 */
public final class InputTrackerFactory {
  private final Disk disk;
  private final Ownership ownership;
  private final Engine engine;
  private final CurrentPlan currentPlan;
  private final RewrittenFiles rewritten;
  private final Listener listener;
  private final @Nullable LintCheck lint;

  /** Sets up tracking. If {@code lint} is given, every command is traced for it. */
  public InputTrackerFactory(
      Disk disk,
      Ownership ownership,
      Engine engine,
      CurrentPlan currentPlan,
      RewrittenFiles rewritten,
      Listener listener,
      @Nullable LintCheck lint) {
    this.disk = disk;
    this.ownership = ownership;
    this.engine = engine;
    this.currentPlan = currentPlan;
    this.rewritten = rewritten;
    this.listener = listener;
    this.lint = lint;
  }

  /** The tracker for one attempt at a job. */
  public InputTracker track(JobSpec spec, WorkerContext worker) {
    boolean traced = spec.job().rule().get(RuleSetting.TRACE) || lint != null;
    return new InputTracker(spec, worker, traced, disk, ownership, currentPlan, listener);
  }

  /**
   * Call this just before a job's commands start. Returns null unless its rule says {@code trace}.
   */
  public @Nullable TracedRun beginTrace(Job job, WorkerContext worker) {
    return job.rule().get(RuleSetting.TRACE)
        ? new TracedRun(disk, ownership, rewritten, job, worker)
        : null;
  }

  /**
   * Makes a traced job depend on what it used, or has the lint check compare that with its rule.
   */
  public void useTrace(InputTracker tracker, Predicate<String> isOutput) {
    TraceFilter seen = tracker.tracedAccesses();
    if (seen != null && tracker.spec.job().rule().get(RuleSetting.TRACE)) {
      new TraceDependencies(tracker, seen, engine).learn();
    } else if (seen != null) {
      requireNonNull(lint).check(tracker, seen, isOutput);
    }
  }
}
