package jbuild.graph;

import jbuild.errors.Failure;

/** The slow part of a computation. It is cancelled by an interrupt. */
@FunctionalInterface
public interface Work {
  /**
   * A result.
   *
   * @param disturbed the value serves for now, but is not believed at the next check
   */
  record Outcome(long value, boolean disturbed) {}

  /** Does the work. Fails by throwing {@link Failure}. */
  Outcome run(WorkerContext worker);
}
