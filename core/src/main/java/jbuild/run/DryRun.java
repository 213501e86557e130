package jbuild.run;

import jbuild.event.Event;
import jbuild.event.Listener;
import jbuild.graph.Continuation;
import jbuild.history.JobHistory;
import jbuild.history.RerunReasons;
import jbuild.keys.DryRunEffects;
import jbuild.keys.Keys;
import jbuild.outputs.OutputTree;
import jbuild.outputs.Removal;
import jbuild.ownership.OwnedFile;
import jbuild.plan.JobSpec;

/**
 * The runner of a dry run. It reports each job that would run and each file that would be removed,
 * and notes them as effects that the rest of the round allows for. It changes no file.
 */
public record DryRun(
    DryRunEffects effects,
    RerunReasons explainer,
    JobHistory history,
    OutputTree tree,
    Listener listener)
    implements JobRunner, Removal {
  @Override
  public Continuation run(JobSpec spec, Scheduling scheduling, JobAttempt.Factory attempts) {
    RerunReasons.Reason reason = explainer.of(spec);
    listener.on(new Event.WouldRun(spec.name(), reason.text(), spec.commandLines()));
    history.expect(spec, reason);
    if (spec.job().isTask()) {
      return new Continuation.Done(spec.needs());
    }
    effects.addJob(spec);
    return new Continuation.Done(Keys.unknownValue());
  }

  @Override
  public boolean removeFile(String name, OwnedFile owned) {
    boolean removable = tree.guard().mayRemove(name, owned, tree.disk().look(name));
    // A dry run works on a copy of the store.
    tree.ownership().set(name, null);
    if (removable) {
      effects.addRemoval(name);
      listener.on(new Event.Removed(name, true));
    }
    return !removable;
  }

  @Override
  public boolean removeFolder(String folder) {
    return false;
  }
}
