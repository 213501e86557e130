package jbuild.graph;

import jbuild.errors.Failure;

/**
 * The failure of work that waits for something which needs a resource that the work itself holds.
 */
public final class DeadlockFailure extends Failure {
  DeadlockFailure() {
    super("deadlock");
  }
}
