package jbuild.jobs;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.function.Function;
import jbuild.action.Action;
import jbuild.errors.Abandoned;
import jbuild.errors.Failure;
import jbuild.event.Event;
import jbuild.graph.RunRecord;
import jbuild.graph.Work;
import jbuild.graph.WorkerContext;
import jbuild.keys.Keys;
import jbuild.model.RuleKey;
import jbuild.plan.Job;

/** What the user is told of a job on its thread, and what is kept of that for later. */
final class JobReporter {

  private final Project project;
  private final Workshop workshop;
  private final JobSpec spec;
  private final Job job;
  private final WorkerContext worker;
  private final JobTranscript transcript;
  private final long start = System.nanoTime();

  JobReporter(Project project, JobSpec spec, WorkerContext worker, boolean wantsTerminal) {
    this.project = project;
    this.workshop = project.workshop();
    this.spec = spec;
    this.job = spec.job();
    this.worker = worker;
    this.transcript = new JobTranscript(wantsTerminal && workshop.terminal().tryAcquire());
  }

  Work.Outcome perform(Function<JobTranscript, Work.Outcome> work) {
    Action action = job.rule().action();

    if (!job.rule().task() && (action == null || !action.isAtomic())) {
      RunRecord last = worker.previous();
      boolean whole = last != null && last.status() != RunRecord.Status.UNFINISHED;
      workshop
          .listener()
          .on(
              new Event.Writing(
                  spec.name(),
                  job.outputs(),
                  whole ? ProducedFiles.files(workshop, job) : List.of(),
                  action == null || spec.commands().isEmpty()));
    }
    Event.JobFinished report = null;
    workshop
        .listener()
        .on(
            new Event.JobStarted(
                spec.name(),
                spec.rerunReason().text(),
                transcript.ownsTerminal(),
                transcript::ending));
    try {
      Work.Outcome outcome = work.apply(transcript);
      report = report(transcript.status(), "");
      RunRecord previous = worker.previous();
      workshop
          .history()
          .note(spec, report, previous == null || previous.value() != outcome.value());
      return outcome;
    } catch (Failure e) {
      if (worker.cancelled()) {
        throw new Abandoned();
      }
      report = report(Event.Status.FAILED, requireNonNull(e.getMessage()));
      workshop.history().note(spec, report, false);
      throw new JobFailure(
          report.forLater(),
          spec.surroundings().depfile() != null && !job.rule().get(RuleKey.TRACE),
          workshop.disk().now());
    } finally {
      project.ended(job);
      if (report == null) {
        workshop.unstableInputs().cancelled(Keys.job(job));
        report = report(Event.Status.CANCELLED, "");
      }
      workshop.listener().on(report);
      if (transcript.ownsTerminal()) {
        workshop.terminal().release();
      }
    }
  }

  private Event.JobFinished report(Event.Status status, String error) {
    String output = transcript.output().toString();
    return new Event.JobFinished(
        spec.name(),
        job.rule().task(),
        status,
        status.succeeded() && transcript.isRemote(),
        (System.nanoTime() - start) / 1_000_000,
        transcript.commands(),
        output,
        error,
        workshop.history().allow(job, status, output));
  }
}
