package jbuild.run;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeoutException;
import jbuild.errors.Abandoned;
import jbuild.errors.BadRequest;
import jbuild.errors.Failure;
import jbuild.errors.IoErrors;
import jbuild.event.Listener;
import jbuild.graph.Engine;
import jbuild.graph.Work;
import jbuild.graph.WorkerContext;
import jbuild.history.JobTranscript;
import jbuild.jvm.HeapLimits;
import jbuild.keys.Keys;
import jbuild.model.RuleSetting;
import jbuild.outputs.SourceChanges;
import jbuild.ownership.Provenance;
import jbuild.plan.CurrentPlan;
import jbuild.plan.Job;
import jbuild.plan.JobSpec;
import jbuild.sharing.SharedResults;
import jbuild.text.Durations;
import jbuild.track.IncrementalRuns;
import jbuild.track.InputTracker;
import jbuild.track.InputTrackerFactory;
import jbuild.track.TracedRun;
import jbuild.track.UnstableInputs;
import org.jspecify.annotations.Nullable;

/**
 * Makes attempts at a job until one counts. Each prepares the outputs, gets the result from the
 * cache, the cluster or this machine, records the outputs, and learns what was read. Another
 * follows if the rule has retries left, if the job read a generated file before that was up to
 * date, or if an incremental tool has overlooked a change.
 */
public final class AttemptLoop {
  /** How often a job starts over because a generated file that it turned out to read was stale. */
  private static final int MOST_RESTARTS = 10;

  private final InputTrackerFactory tracking;
  private final IncrementalRuns incrementalRuns;
  private final SharedResults shared;
  private final UnstableInputs unstableInputs;
  private final CurrentPlan currentPlan;
  private final Engine engine;
  private final Listener listener;

  public AttemptLoop(
      InputTrackerFactory tracking,
      IncrementalRuns incrementalRuns,
      SharedResults shared,
      UnstableInputs unstableInputs,
      CurrentPlan currentPlan,
      Engine engine,
      Listener listener) {
    this.tracking = tracking;
    this.incrementalRuns = incrementalRuns;
    this.shared = shared;
    this.unstableInputs = unstableInputs;
    this.currentPlan = currentPlan;
    this.engine = engine;
    this.listener = listener;
  }

  /** Runs a job on its thread. It fails by throwing {@link Failure}. */
  Work.Outcome run(
      JobSpec spec, JobAttempt.Factory attempts, WorkerContext worker, JobTranscript transcript) {
    SharedResults.ForJob sharing = shared.forJob(spec, worker, transcript, attempts::cacheKey);
    IncrementalRuns.ForJob incremental = incrementalRuns.forJob(spec.job(), worker);
    int retries = 0;
    int restarts = 0;
    while (true) {
      InputTracker tracker = tracking.track(spec, worker);
      Attempt attempt =
          new Attempt(attempts.begin(tracker, transcript), tracker, sharing, incremental);
      attempt.make(retries + restarts == 0);
      attempt.learnInputs();
      Failure failure = attempt.failure;
      if ((tracker.readStaleOutput() || attempt.overlookedChange) && restarts++ < MOST_RESTARTS) {
        transcript.clear();
      } else if (failure != null && retries++ < spec.job().rule().get(RuleSetting.RETRIES)) {
        transcript.output().line("jbuild: " + failure.getMessage() + "; trying again");
      } else {
        if (failure != null && retries > 1) {
          // The rule has retries because its tool cannot be trusted with what a failure leaves.
          incremental.startOver();
        }
        // A cache would not bring the warnings back.
        return attempt.conclude(transcript.warnings().isEmpty());
      }
      incremental.startOver();
    }
  }

  /** The state of one attempt, from one phase to the next. */
  private final class Attempt {
    private final JobAttempt jobAttempt;
    private final InputTracker tracker;
    private final SharedResults.ForJob sharing;
    private final IncrementalRuns.ForJob incremental;
    private final Job job;
    private final WorkerContext worker;
    private @Nullable Failure failure;
    private boolean restored;

    /** Whether the command has removed a source, so that another run would be pointless. */
    private boolean removedSource;

    /** Whether an incremental tool has succeeded without a look at an input that has changed. */
    private boolean overlookedChange;

    Attempt(
        JobAttempt jobAttempt,
        InputTracker tracker,
        SharedResults.ForJob sharing,
        IncrementalRuns.ForJob incremental) {
      this.jobAttempt = jobAttempt;
      this.tracker = tracker;
      this.sharing = sharing;
      this.incremental = incremental;
      this.job = tracker.spec().job();
      this.worker = tracker.worker();
    }

    /** Makes the outputs, and records them however that ends. */
    void make(boolean mayRestore) {
      boolean succeeded = false;
      TracedRun traced = null;
      try {
        unstableInputs.beforeRun(Keys.job(job), worker);
        jobAttempt.outputs().prepare();
        tracker.begin();
        traced = tracking.beginTrace(job, worker);
        restored = mayRestore && sharing.restore(jobAttempt.outputs());
        if (restored) {
          jobAttempt.restored();
        } else if (!sharing.runRemotely(jobAttempt.outputs(), tracker)) {
          incremental.beforeAction(jobAttempt.outputs()::keepIfIntact);
          jobAttempt.execute();
        }
        succeeded = true;
      } catch (Failure e) {
        failure = e;
      } catch (BadRequest e) {
        failure = new Failure(requireNonNull(e.getMessage()));
      } catch (IOException e) {
        failure = new Failure(IoErrors.of(e));
      } catch (TimeoutException e) {
        tracker.noteStopped();
        Duration limit = requireNonNull(job.rule().find(RuleSetting.TIMEOUT));
        failure = new Failure("it was stopped at its timeout of " + Durations.format(limit));
      } catch (OutOfMemoryError e) {
        failure = new Failure(HeapLimits.EXHAUSTED);
      } catch (InterruptedException e) {
        throw new Abandoned();
      } finally {
        recordOutputs(succeeded, traced);
      }
      if (worker.cancelled() && failure != null) {
        throw new Abandoned();
      }
    }

    private void recordOutputs(boolean succeeded, @Nullable TracedRun traced) {
      boolean whollyTraced =
          traced != null
              && traced.end(tracker::tracedAccesses)
              && !tracker.spec().commands().isEmpty();
      SourceChanges sources =
          new SourceChanges(tracker, whollyTraced ? traced : null, succeeded, currentPlan, engine);
      List<String> byProducts =
          traced != null && sources.ofRun().kind() == Provenance.Kind.REPRODUCIBLE
              ? traced.byProducts()
              : List.of();
      Failure notMade = jobAttempt.outputs().collect(succeeded, sources, byProducts);
      if (traced != null) {
        traced.close();
      }
      sources.report(listener);
      removedSource = sources.removedByCommand() != null;
      failure = failure == null ? notMade : failure;
    }

    /** Makes the job depend on what it turned out to read, which may have to be built first. */
    void learnInputs() {
      try {
        tracking.useTrace(tracker, jobAttempt.outputs()::has);
        if (!restored) {
          jobAttempt.learnInputs(failure == null);
        }
        overlookedChange = incremental.carryOver(tracker, failure == null) && failure == null;
      } catch (Failure e) {
        failure = e;
      } catch (Abandoned e) {
        String changed = tracker.changedWhileBlocked();
        if (changed != null) {
          unstableInputs.note(Keys.job(job), changed);
        }
        throw e;
      }
    }

    /** Ends the job with this attempt, and stores its result if no input changed meanwhile. */
    Work.Outcome conclude(boolean mayStore) {
      long result = jobAttempt.result();
      String changed = tracker.disturbed(result);
      boolean disturbed = changed != null && !jobAttempt.mayChange(changed);
      unstableInputs.note(Keys.job(job), disturbed && !removedSource ? changed : null);
      incremental.end(tracker, disturbed);
      if (failure != null) {
        throw failure;
      }
      long value = jobAttempt.value(result);
      if (mayStore
          && !restored
          && !disturbed
          && !worker.abandoned()
          && !incremental.builtOnOldFiles()) {
        sharing.store(tracker);
      }
      return new Work.Outcome(value, disturbed);
    }
  }
}
