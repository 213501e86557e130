package jbuild.jobs;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.function.Function;
import jbuild.event.Event;
import jbuild.graph.Abandoned;
import jbuild.graph.Failure;
import jbuild.graph.Strand;
import jbuild.graph.Trace;
import jbuild.graph.Work;
import jbuild.keys.Keys;
import jbuild.rules.Action;
import jbuild.rules.Job;

/** What the user is told of a job on its thread, and what is kept of that for later. */
final class JobRun {

  private final Project project;
  private final Workshop workshop;
  private final Order order;
  private final Job job;
  private final Strand strand;
  private final Transcript transcript;
  private final long start = System.nanoTime();

  JobRun(Project project, Order order, Strand strand, boolean wantsTerminal) {
    this.project = project;
    this.workshop = project.workshop();
    this.order = order;
    this.job = order.job();
    this.strand = strand;
    this.transcript = new Transcript(wantsTerminal && workshop.terminal().tryAcquire());
  }

  Work.Outcome perform(Function<Transcript, Work.Outcome> work) {
    Action action = job.rule().action();

    if (!job.rule().task() && (action == null || !action.isAtomic())) {
      Trace last = strand.previous();
      boolean whole = last != null && last.status() != Trace.Status.UNFINISHED;
      workshop
          .listener()
          .on(
              new Event.Writing(
                  order.name(),
                  job.outputs(),
                  whole ? Products.files(workshop, job) : List.of(),
                  action == null || order.commands().isEmpty()));
    }
    Event.JobFinished report = null;
    workshop
        .listener()
        .on(
            new Event.JobStarted(
                order.name(), order.blame().text(), transcript.ownsTerminal(), transcript::ending));
    try {
      Work.Outcome outcome = work.apply(transcript);
      report = report(transcript.status(), "");
      Trace previous = strand.previous();
      workshop
          .history()
          .note(order, report, previous == null || previous.value() != outcome.value());
      return outcome;
    } catch (Failure e) {
      if (strand.cancelled()) {
        throw new Abandoned();
      }
      report = report(Event.Status.FAILED, requireNonNull(e.getMessage()));
      workshop.history().note(order, report, false);
      throw new JobFailure(
          report.forLater(),
          order.surroundings().depfile() != null && !job.rule().setting().trace(),
          workshop.disk().now());
    } finally {
      project.ended(job);
      if (report == null) {
        workshop.unrest().cancelled(Keys.job(job));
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
        order.name(),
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
