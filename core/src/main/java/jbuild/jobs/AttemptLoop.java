package jbuild.jobs;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.TimeoutException;
import jbuild.cache.Cache;
import jbuild.cache.Cluster;
import jbuild.cache.RemoteService;
import jbuild.errors.Abandoned;
import jbuild.errors.BadRequest;
import jbuild.errors.Failure;
import jbuild.errors.IoErrors;
import jbuild.event.Event;
import jbuild.graph.Work;
import jbuild.graph.WorkerContext;
import jbuild.jvm.HeapLimits;
import jbuild.keys.Keys;
import jbuild.model.RuleKey;
import jbuild.ownership.Provenance;
import jbuild.plan.Job;
import jbuild.text.Durations;
import jbuild.track.TracedAccesses;
import jbuild.track.TracedRun;
import org.jspecify.annotations.Nullable;

/**
 * A job's tries, on its thread: each readies its outputs, runs its action and notes what it read.
 */
final class AttemptLoop {
  /** How often a job starts over because a generated file that it turned out to read was stale. */
  static final int MOST_CATCH_UPS = 10;

  private final Project project;
  private final Workshop workshop;
  private final JobSpec spec;
  private final Job job;
  private final WorkerContext worker;
  private final JobTranscript transcript;

  /** A source that the command has removed, so that another run would be pointless. */
  private @Nullable String removedSource;

  AttemptLoop(Project project, JobSpec spec, WorkerContext worker, JobTranscript transcript) {
    this.project = project;
    this.workshop = project.workshop();
    this.spec = spec;
    this.job = spec.job();
    this.worker = worker;
    this.transcript = transcript;
  }

  Work.Outcome untilDone() {
    int retries = 0;
    int catchUps = 0;
    RemoteService<Cache> cache =
        workshop.lint() == null ? workshop.sharing().cacheFor(job.rule()) : null;
    CacheLookup reuse = cache == null ? null : new CacheLookup(project, job, worker, cache);
    while (true) {
      InputTracker tracker = new InputTracker(project, spec, worker);
      RuleOutputs outputs = new RuleOutputs(project, spec, worker);
      Failure failure = tryOnce(outputs, tracker, retries + catchUps == 0 ? reuse : null);
      boolean restored = transcript.status() == Event.Status.RESTORED && !transcript.isRemote();
      if (worker.cancelled() && failure != null) {
        throw new Abandoned();
      }
      try {
        learnFromTracing(tracker, outputs);
        if (!restored) {
          tracker.learnFromDepfile(failure == null);
        }
      } catch (Failure e) {
        failure = e;
      } catch (Abandoned e) {
        tracker.noteBlocked();
        throw e;
      }
      if (tracker.readStaleOutput() && catchUps++ < MOST_CATCH_UPS) {
        transcript.clear();
      } else if (failure != null && retries++ < job.rule().get(RuleKey.RETRIES)) {
        transcript.output().line("jbuild: " + failure.getMessage() + "; trying again");
      } else {
        Work.Outcome outcome = conclude(tracker, failure);
        if (reuse != null && !restored && !outcome.disturbed() && !worker.abandoned()) {
          reuse.keep(transcript.output().toString(), tracker.tracedAccesses());
        }
        return outcome;
      }
    }
  }

  private void learnFromTracing(InputTracker tracker, RuleOutputs outputs) {
    TracedAccesses seen = tracker.tracedAccesses();
    if (seen != null && job.rule().get(RuleKey.TRACE)) {
      new TracedInputs(project, job, worker, tracker, seen).learn();
    } else if (seen != null) {
      requireNonNull(workshop.lint()).check(project, spec, worker, tracker, outputs, seen);
    }
  }

  private @Nullable Failure tryOnce(
      RuleOutputs outputs, InputTracker tracker, @Nullable CacheLookup reuse) {
    Failure failure = null;
    boolean succeeded = false;
    TracedRun traced = null;
    try {
      workshop.unstableInputs().beforeRun(Keys.job(job), worker);
      outputs.prepare();
      tracker.begin();
      traced =
          job.rule().get(RuleKey.TRACE)
              ? new TracedRun(
                  workshop.disk(), workshop.ownership(), workshop.rewritten(), job, worker)
              : null;
      if (job.rule().get(RuleKey.SERVICE)) {
        workshop.services().restart(spec, transcript);
      } else {
        make(new RunningJob(project, spec, worker, outputs, tracker, transcript), tracker, reuse);
      }
      succeeded = true;
    } catch (Failure e) {
      failure = e;
    } catch (BadRequest e) {
      failure = new Failure(requireNonNull(e.getMessage()));
    } catch (IOException e) {
      failure = new Failure(IoErrors.of(e));
    } catch (TimeoutException e) {
      Duration limit = requireNonNull(job.rule().find(RuleKey.TIMEOUT));
      failure = new Failure("it was stopped at its timeout of " + Durations.format(limit));
    } catch (OutOfMemoryError e) {
      failure = new Failure(HeapLimits.EXHAUSTED);
    } catch (InterruptedException e) {
      throw new Abandoned();
    } finally {
      boolean whollyTraced =
          traced != null && traced.end(tracker::tracedAccesses) && !spec.commands().isEmpty();
      SourceChanges sources =
          new SourceChanges(
              project, job, worker, tracker.stamps(), whollyTraced ? traced : null, succeeded);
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

  private void make(RunningJob running, InputTracker tracker, @Nullable CacheLookup reuse)
      throws IOException, InterruptedException, TimeoutException {
    if (reuse != null && reuse.restore(running)) {
      transcript.cameFrom(Event.Status.RESTORED, false);
      return;
    }
    RemoteService<Cluster> cluster =
        workshop.lint() == null ? workshop.sharing().clusterFor(spec) : null;
    Event.Status there =
        cluster == null ? null : new RemoteRun(project, spec, running, tracker).tryOn(cluster);
    transcript.cameFrom(there == null ? Event.Status.RAN : there, there != null);
    if (there == null) {
      requireNonNull(job.rule().action()).run(running);
    } else {
      spec.commands().forEach(command -> transcript.ran(command.text()));
    }
  }

  private Work.Outcome conclude(InputTracker tracker, @Nullable Failure failure) {
    long value = job.rule().task() ? spec.needs() : ProducedFiles.hash(workshop, job);
    String disturbed = tracker.disturbed(value);
    workshop.unstableInputs().note(Keys.job(job), removedSource == null ? disturbed : null);
    if (failure != null) {
      throw failure;
    }
    return new Work.Outcome(value, disturbed != null);
  }
}
