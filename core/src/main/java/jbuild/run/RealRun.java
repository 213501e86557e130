package jbuild.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import jbuild.action.Action;
import jbuild.event.Event;
import jbuild.event.Listener;
import jbuild.graph.Continuation;
import jbuild.graph.Engine;
import jbuild.graph.Key;
import jbuild.graph.RunRecord;
import jbuild.graph.Work;
import jbuild.history.RerunReasons;
import jbuild.keys.Keys;
import jbuild.plan.JobSpec;
import jbuild.sharing.SharingPolicy;
import jbuild.slots.ResourceClaim;
import jbuild.track.UnstableInputs;

/** The runner of a real build: it queues a job for a slot, where {@link AttemptLoop} runs it. */
public final class RealRun implements JobRunner {
  /** The queued or running jobs whose action asks for dependencies as it runs. */
  private final Set<Key> runningCode = ConcurrentHashMap.newKeySet();

  private final AttemptLoop loop;
  private final JobReporter reporter;
  private final RerunReasons explainer;
  private final UnstableInputs unstableInputs;
  private final SharingPolicy sharing;
  private final Engine engine;
  private final Listener listener;

  public RealRun(
      AttemptLoop loop,
      JobReporter reporter,
      RerunReasons explainer,
      UnstableInputs unstableInputs,
      SharingPolicy sharing,
      Engine engine,
      Listener listener) {
    this.loop = loop;
    this.reporter = reporter;
    this.explainer = explainer;
    this.unstableInputs = unstableInputs;
    this.sharing = sharing;
    this.engine = engine;
    this.listener = listener;
  }

  @Override
  public Continuation run(JobSpec spec, Scheduling scheduling, JobAttempt.Factory attempts) {
    Key key = Keys.job(spec.job());
    unstableInputs.checkSettles(key, spec.job());
    RerunReasons.Reason reason = explainer.of(spec);
    RunRecord last = engine.runRecord(key);
    long millis = last == null || last.began() == 0 ? -1 : last.millis();
    listener.on(new Event.JobQueued(spec.name(), millis, engine.remainingPathMillis(key)));
    Action action = spec.job().rule().action();
    if (action != null && action.findsInputs()) {
      runningCode.add(key);
    }
    List<ResourceClaim> claims = new ArrayList<>(scheduling.claims());
    if (sharing.runsRemotely(spec)) {
      claims.add(sharing.clusterClaim());
    }
    Work work =
        worker -> {
          try {
            return reporter.report(
                spec,
                reason,
                worker,
                scheduling.wantsTerminal(),
                transcript -> loop.run(spec, attempts, worker, transcript));
          } finally {
            runningCode.remove(key);
          }
        };
    return new Continuation.Run(work, claims, scheduling.cancellable());
  }

  @Override
  public void cancelCode() {
    engine.cancel(
        key ->
            key.kind() == Keys.ORACLE || key.kind() == Keys.JOB_LIST || runningCode.contains(key));
  }
}
