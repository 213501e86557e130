package jbuild.rulejobs;

import java.io.IOException;
import java.util.concurrent.TimeoutException;
import jbuild.outputs.ProducedFiles;
import jbuild.outputs.RuleOutputs;
import jbuild.plan.JobSpec;
import jbuild.run.JobAttempt;
import jbuild.track.InputTracker;

/**
 * One attempt at a rule's job or a task.
 *
 * @param action runs its action, or starts its service
 */
record RuleAttempt(RuleOutputs outputs, InputTracker tracker, ProducedFiles produced, Body action)
    implements JobAttempt {
  /** The work that an attempt does once its outputs are prepared. */
  interface Body {
    void run() throws IOException, InterruptedException, TimeoutException;
  }

  @Override
  public void execute() throws IOException, InterruptedException, TimeoutException {
    action.run();
  }

  @Override
  public void learnInputs(boolean succeeded) {
    tracker.learnFromDepfile(succeeded);
  }

  @Override
  public long result() {
    JobSpec spec = tracker.spec();
    return spec.job().isTask() ? spec.needs() : produced.hash(spec.job());
  }
}
