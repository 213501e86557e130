package jbuild.graph;

import jbuild.errors.Failure;

/** The slow part of a computation, which runs on a worker's thread. An interrupt cancels it. */
@FunctionalInterface
public interface Work {
  /**
   * The result of the work.
   *
   * @param disturbed whether an input changed while the work ran; the value is then used for now,
   *     but the key runs again at its next check
   */
  record Outcome(long value, boolean disturbed) {}

  /** Does the work. Fails by throwing {@link Failure}. */
  Outcome run(WorkerContext worker);
}
