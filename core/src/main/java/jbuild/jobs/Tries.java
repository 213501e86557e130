package jbuild.jobs;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.TimeoutException;
import jbuild.graph.Abandoned;
import jbuild.graph.Failure;
import jbuild.graph.Strand;
import jbuild.graph.Work;
import jbuild.rules.Job;
import jbuild.text.BadRequest;
import jbuild.text.Causes;
import jbuild.text.Durations;
import org.jspecify.annotations.Nullable;

/**
 * A job's tries, on its thread: each readies its outputs, runs its action and notes what it read.
 */
final class Tries {
  /** How often a job starts over because a generated file that it turned out to read was stale. */
  static final int MOST_CATCH_UPS = 10;

  private final Project project;
  private final Workshop workshop;
  private final Order order;
  private final Job job;
  private final Strand strand;
  private final Transcript transcript;

  Tries(Project project, Order order, Strand strand, Transcript transcript) {
    this.project = project;
    this.workshop = project.workshop();
    this.order = order;
    this.job = order.job();
    this.strand = strand;
    this.transcript = transcript;
  }

  Work.Outcome untilDone() {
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
      if (job.rule().policy().ready() != null) {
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
