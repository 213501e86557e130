package jbuild.jobs;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeoutException;
import jbuild.event.Event;
import jbuild.graph.Abandoned;
import jbuild.graph.Failure;
import jbuild.graph.Strand;
import jbuild.graph.Trace;
import jbuild.graph.Work;
import jbuild.rules.Job;
import jbuild.text.BadRequest;
import jbuild.text.Causes;
import jbuild.text.Durations;
import org.jspecify.annotations.Nullable;

/** One job on its thread: its tries, what it read and wrote, and what the user is told. */
final class JobRun {
  /** How often a job starts over because a generated file that it turned out to read was stale. */
  private static final int MOST_CATCH_UPS = 10;

  private final Project project;
  private final Workshop workshop;
  private final Order order;
  private final Job job;
  private final Strand strand;
  private final Transcript transcript;
  private final long start = System.nanoTime();

  JobRun(Project project, Order order, Strand strand) {
    this.project = project;
    this.workshop = project.workshop();
    this.order = order;
    this.job = order.job();
    this.strand = strand;
    this.transcript =
        new Transcript(job.rule().task() && !isService() && workshop.terminal().tryAcquire());
  }

  private boolean isService() {
    return job.rule().policy().ready() != null;
  }

  Work.Outcome perform() {
    if (requireNonNull(job.rule().action()).asks()) {
      project.usersOfCode().add(Keys.job(job));
    }
    if (!job.rule().task() && !requireNonNull(job.rule().action()).isAtomic()) {
      Trace last = strand.previous();
      boolean whole = last != null && last.status() != Trace.Status.UNFINISHED;
      workshop
          .listener()
          .on(
              new Event.Writing(
                  order.name(),
                  job.outputs(),
                  whole ? Products.files(workshop, job) : List.of(),
                  order.commands().isEmpty()));
    }
    Event.JobFinished report = null;
    workshop
        .listener()
        .on(
            new Event.JobStarted(
                order.name(),
                order.blame().text(),
                transcript.ownsTerminal(),
                () -> transcript.output().ending()));
    try {
      Work.Outcome outcome = tryUntilDone();
      report = report(Event.Status.RAN, "");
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
      throw new JobFailure(report, order.surroundings().depfile() != null);
    } finally {
      project.usersOfCode().remove(Keys.job(job));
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
    return new Event.JobFinished(
        order.name(),
        job.rule().task(),
        status,
        (System.nanoTime() - start) / 1_000_000,
        transcript.commands(),
        transcript.output().toString(),
        error);
  }

  private Work.Outcome tryUntilDone() {
    int retries = 0;
    int catchUps = 0;
    while (true) {
      Readings readings = new Readings(project, order, strand);
      Outputs outputs = new Outputs(project, order, strand);
      Failure failure = tryOnce(outputs, readings);
      if (strand.cancelled() && failure != null) {
        throw new Abandoned();
      }
      try {
        learnFromTracing(readings, outputs);
        readings.learnFromDepfile(failure == null);
      } catch (Failure e) {
        failure = e;
      }
      if (readings.readStaleOutput() && catchUps++ < MOST_CATCH_UPS) {
        transcript.clear();
      } else if (failure != null && retries++ < job.rule().policy().retries()) {
        transcript.output().line("jbuild: " + failure.getMessage() + "; trying again");
      } else {
        return conclude(readings, failure);
      }
    }
  }

  private void learnFromTracing(Readings readings, Outputs outputs) {
    Sightings seen = readings.sightings();
    if (seen != null && job.rule().setting().trace()) {
      seen.companions(job).forEach(outputs::adoptByProduct);
      new Traced(project, job, strand, readings, seen).learn();
    } else if (seen != null) {
      requireNonNull(workshop.lint()).check(project, order, strand, readings, outputs, seen);
    }
  }

  private @Nullable Failure tryOnce(Outputs outputs, Readings readings) {
    Failure failure = null;
    boolean succeeded = false;
    try {
      workshop.unrest().beforeRun(Keys.job(job), strand);
      outputs.prepare();
      readings.begin();
      if (isService()) {
        workshop.services().restart(order, transcript);
      } else {
        requireNonNull(job.rule().action())
            .run(new Running(project, order, strand, outputs, readings, transcript));
      }
      succeeded = true;
    } catch (Failure e) {
      failure = e;
    } catch (BadRequest e) {
      failure = new Failure(requireNonNull(e.getMessage()));
    } catch (IOException e) {
      failure = new Failure(Causes.of(e));
    } catch (TimeoutException e) {
      Duration limit = requireNonNull(job.rule().policy().timeout());
      failure = new Failure("it was stopped at its timeout of " + Durations.format(limit));
    } catch (InterruptedException e) {
      throw new Abandoned();
    } finally {
      Failure unmade = outputs.collect(succeeded);
      failure = failure == null ? unmade : failure;
    }
    return failure;
  }

  private Work.Outcome conclude(Readings readings, @Nullable Failure failure) {
    long value = job.rule().task() ? order.needs() : Products.hash(workshop, job);
    String disturbed = readings.disturbed(value);
    workshop.unrest().note(Keys.job(job), disturbed);
    if (failure != null) {
      throw failure;
    }
    return new Work.Outcome(value, disturbed != null);
  }
}
