package jbuild.jobs;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.TimeoutException;
import jbuild.cache.Cache;
import jbuild.cache.Cluster;
import jbuild.cache.Partner;
import jbuild.event.Event;
import jbuild.graph.Abandoned;
import jbuild.graph.Failure;
import jbuild.graph.Strand;
import jbuild.graph.Work;
import jbuild.jvm.Heap;
import jbuild.keys.Keys;
import jbuild.rules.Job;
import jbuild.rules.Provenance;
import jbuild.text.BadRequest;
import jbuild.text.Causes;
import jbuild.text.Durations;
import jbuild.track.TracedAccesses;
import jbuild.track.TracedRun;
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

  /** A source that the command has removed, so that another run would be pointless. */
  private @Nullable String removedSource;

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
    Partner<Cache> cache =
        workshop.lint() == null ? workshop.partners().cacheFor(job.rule()) : null;
    Reuse reuse = cache == null ? null : new Reuse(project, job, strand, cache);
    while (true) {
      InputCheck inputCheck = new InputCheck(project, order, strand);
      Outputs outputs = new Outputs(project, order, strand);
      Failure failure = tryOnce(outputs, inputCheck, retries + catchUps == 0 ? reuse : null);
      boolean restored = transcript.status() == Event.Status.RESTORED && !transcript.isRemote();
      if (strand.cancelled() && failure != null) {
        throw new Abandoned();
      }
      try {
        learnFromTracing(inputCheck, outputs);
        if (!restored) {
          inputCheck.learnFromDepfile(failure == null);
        }
      } catch (Failure e) {
        failure = e;
      } catch (Abandoned e) {
        inputCheck.noteBlocked();
        throw e;
      }
      if (inputCheck.readStaleOutput() && catchUps++ < MOST_CATCH_UPS) {
        transcript.clear();
      } else if (failure != null && retries++ < job.rule().policy().retries()) {
        transcript.output().line("jbuild: " + failure.getMessage() + "; trying again");
      } else {
        Work.Outcome outcome = conclude(inputCheck, failure);
        if (reuse != null && !restored && !outcome.disturbed() && !strand.abandoned()) {
          reuse.keep(transcript.output().toString(), inputCheck.tracedAccesses());
        }
        return outcome;
      }
    }
  }

  private void learnFromTracing(InputCheck inputCheck, Outputs outputs) {
    TracedAccesses seen = inputCheck.tracedAccesses();
    if (seen != null && job.rule().setting().trace()) {
      new TracedInputs(project, job, strand, inputCheck, seen).learn();
    } else if (seen != null) {
      requireNonNull(workshop.lint()).check(project, order, strand, inputCheck, outputs, seen);
    }
  }

  private @Nullable Failure tryOnce(Outputs outputs, InputCheck inputCheck, @Nullable Reuse reuse) {
    Failure failure = null;
    boolean succeeded = false;
    TracedRun traced = null;
    try {
      workshop.unrest().beforeRun(Keys.job(job), strand);
      outputs.prepare();
      inputCheck.begin();
      traced =
          job.rule().setting().trace()
              ? new TracedRun(workshop.disk(), workshop.ledger(), workshop.rewritten(), job, strand)
              : null;
      if (job.rule().policy().ready() != null) {
        workshop.services().restart(order, transcript);
      } else {
        make(
            new RunningJob(project, order, strand, outputs, inputCheck, transcript),
            inputCheck,
            reuse);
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
    } catch (OutOfMemoryError e) {
      failure = new Failure(Heap.EXHAUSTED);
    } catch (InterruptedException e) {
      throw new Abandoned();
    } finally {
      boolean whollyTraced =
          traced != null && traced.end(inputCheck::tracedAccesses) && !order.commands().isEmpty();
      LostSources sources =
          new LostSources(
              project, job, strand, inputCheck.stamps(), whollyTraced ? traced : null, succeeded);
      if (traced != null && sources.ofRun().kind() == Provenance.Kind.REPRODUCIBLE) {
        traced.byProducts().forEach(outputs::adoptByProduct);
      }
      Failure unmade = outputs.collect(succeeded, sources);
      if (traced != null) {
        traced.close();
      }
      sources.report();
      removedSource = sources.removedByCommand();
      failure = failure == null ? unmade : failure;
    }
    return failure;
  }

  private void make(RunningJob running, InputCheck inputCheck, @Nullable Reuse reuse)
      throws IOException, InterruptedException, TimeoutException {
    if (reuse != null && reuse.restore(running)) {
      transcript.cameFrom(Event.Status.RESTORED, false);
      return;
    }
    Partner<Cluster> cluster =
        workshop.lint() == null ? workshop.partners().clusterFor(order) : null;
    Event.Status there =
        cluster == null ? null : new RemoteRun(project, order, running, inputCheck).tryOn(cluster);
    transcript.cameFrom(there == null ? Event.Status.RAN : there, there != null);
    if (there == null) {
      requireNonNull(job.rule().action()).run(running);
    } else {
      order.commands().forEach(command -> transcript.ran(command.text()));
    }
  }

  private Work.Outcome conclude(InputCheck inputCheck, @Nullable Failure failure) {
    long value = job.rule().task() ? order.needs() : Products.hash(workshop, job);
    String disturbed = inputCheck.disturbed(value);
    workshop.unrest().note(Keys.job(job), removedSource == null ? disturbed : null);
    if (failure != null) {
      throw failure;
    }
    return new Work.Outcome(value, disturbed != null);
  }
}
