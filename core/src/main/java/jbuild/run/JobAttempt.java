package jbuild.run;

import java.io.IOException;
import java.util.concurrent.TimeoutException;
import jbuild.errors.Failure;
import jbuild.history.JobTranscript;
import jbuild.outputs.JobOutputs;
import jbuild.track.InputTracker;
import org.jspecify.annotations.Nullable;

/**
 * One attempt at a job: the part that differs between a rule's job and a Ninja edge. {@link
 * AttemptLoop} does the rest, and calls these methods in their order here, on the job's thread.
 */
public interface JobAttempt {
  /** Makes the attempts at one job. */
  @FunctionalInterface
  interface Factory {
    /** Creates an attempt, which has done nothing yet. */
    JobAttempt begin(InputTracker tracker, JobTranscript transcript);

    /**
     * For an edge that may use a cache: all that is known of its result before it runs. A rule's
     * job goes by its dependencies.
     */
    default @Nullable String cacheKey() {
      return null;
    }
  }

  /** The files that it may write. */
  JobOutputs outputs();

  /** Runs the action or the command on this machine. It fails by throwing {@link Failure}. */
  void execute() throws IOException, InterruptedException, TimeoutException;

  /** Is called in place of {@link #execute} when the outputs have come from a cache. */
  default void restored() throws IOException {}

  /** Makes the job depend on what its depfile lists. It is not called for a cached result. */
  void learnInputs(boolean succeeded);

  /** A hash that is equal for two runs that count as having given the same result. */
  long result();

  /** Whether the job is expected to change one of its own inputs, which then reruns nothing. */
  default boolean mayChange(String input) {
    return false;
  }

  /** Returns the value that the job has in the graph after a success. */
  default long value(long result) {
    return result;
  }
}
