package jbuild.run;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import jbuild.errors.Abandoned;
import jbuild.errors.Failure;
import jbuild.event.Event;
import jbuild.event.Listener;
import jbuild.files.Disk;
import jbuild.graph.RunRecord;
import jbuild.graph.Work;
import jbuild.graph.WorkerContext;
import jbuild.history.JobHistory;
import jbuild.history.JobTranscript;
import jbuild.history.RerunReasons;
import jbuild.keys.Keys;
import jbuild.model.RuleSetting;
import jbuild.ownership.Ownership;
import jbuild.plan.Job;
import jbuild.plan.JobSpec;
import jbuild.track.UnstableInputs;

/** Tells the user when a job begins and how it ends, and enters that into the history. */
public final class JobReporter {
  /**
   * Has one permit while no job is using jbuild's own input and output, if those may be lent at
   * all.
   */
  private final Semaphore terminal;

  private final Disk disk;
  private final Ownership ownership;
  private final JobHistory history;
  private final UnstableInputs unstableInputs;
  private final Listener listener;

  /**
   * Creates a reporter. With {@code lendTerminal}, one job at a time may use this process's own
   * input and output.
   */
  public JobReporter(
      Disk disk,
      Ownership ownership,
      JobHistory history,
      UnstableInputs unstableInputs,
      Listener listener,
      boolean lendTerminal) {
    this.disk = disk;
    this.ownership = ownership;
    this.history = history;
    this.unstableInputs = unstableInputs;
    this.listener = listener;
    this.terminal = new Semaphore(lendTerminal ? 1 : 0);
  }

  /**
   * Does a job's work on its thread, and reports it. A failure comes out as a {@link JobFailure}.
   */
  Work.Outcome report(
      JobSpec spec,
      RerunReasons.Reason reason,
      WorkerContext worker,
      boolean wantsTerminal,
      Function<JobTranscript, Work.Outcome> work) {
    Job job = spec.job();
    long start = System.nanoTime();
    RunRecord last = worker.previous();
    JobTranscript transcript = new JobTranscript(wantsTerminal && terminal.tryAcquire());
    if (!job.isTask() && !job.rule().isAtomic()) {
      boolean whole = last != null && last.status() != RunRecord.Status.UNFINISHED;
      boolean inPlace =
          job.rule().action() == null
              || spec.commands().isEmpty()
              || job.rule().get(RuleSetting.INCREMENTAL);
      listener.on(
          new Event.Writing(
              spec.name(), job.outputs(), whole ? ownership.filesOf(job) : List.of(), inPlace));
    }
    listener.on(
        new Event.JobStarted(
            spec.name(),
            reason.text(),
            spec.commandLines(),
            transcript.ownsTerminal(),
            transcript::outputTail));
    Event.JobFinished report = null;
    try {
      Work.Outcome outcome = work.apply(transcript);
      report = finished(spec, transcript, start, transcript.status(), "");
      history.warnings().set(Keys.job(job), transcript.warnings());
      history.note(job, reason, report, last == null || last.value() != outcome.value());
      return outcome;
    } catch (Failure e) {
      if (worker.cancelled()) {
        throw new Abandoned();
      }
      report =
          finished(spec, transcript, start, Event.Status.FAILED, requireNonNull(e.getMessage()));
      history.note(job, reason, report, false);
      throw new JobFailure(
          report.forLater(),
          spec.depfile() != null && !job.rule().get(RuleSetting.TRACE),
          disk.now());
    } finally {
      if (report == null) {
        unstableInputs.cancelled(Keys.job(job));
        report = finished(spec, transcript, start, Event.Status.CANCELLED, "");
      }
      listener.on(report);
      if (transcript.ownsTerminal()) {
        terminal.release();
      }
    }
  }

  private Event.JobFinished finished(
      JobSpec spec, JobTranscript transcript, long start, Event.Status status, String error) {
    String output = transcript.output().toString();
    return new Event.JobFinished(
        spec.name(),
        spec.job().isTask(),
        status,
        status.succeeded() && transcript.isRemote(),
        (System.nanoTime() - start) / 1_000_000,
        transcript.commands(),
        output,
        error,
        history.allow(spec.job(), status, output));
  }
}
