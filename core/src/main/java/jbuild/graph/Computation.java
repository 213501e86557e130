package jbuild.graph;

import jbuild.errors.Failure;
import org.jspecify.annotations.Nullable;

/**
 * How one key gets its value. Every method runs on the engine's thread, so must be quick and must
 * not invalidate anything; what takes time goes into a {@link Continuation.Run}.
 *
 * <p>What a computation asks for may depend only on its signature and on the values it has been
 * given so far. That is what lets the engine stop checking at the first group that changed.
 */
@FunctionalInterface
public interface Computation {
  /** How long a result is remembered. */
  enum Memory {
    /** Computed again whenever the key is invalidated. */
    NONE,
    /** Checked against a trace that lasts as long as the engine. */
    ENGINE,
    /** Checked against a trace in {@link RunRecords}. */
    STORED
  }

  /** Begins to compute. Fails by throwing {@link Failure}, as may every later step. */
  Continuation start(DirtyReason reason);

  /**
   * Whether its users can do without it. If it is part of a cycle it then ends at once, with a
   * value that never counts as changed. It must need no thread, and have no memory.
   */
  default boolean isOptional() {
    return false;
  }

  /** How long the result is remembered. */
  default Memory memory() {
    return Memory.NONE;
  }

  /** A hash of the definition. A trace made under another one is void. */
  default long signature() {
    return 0;
  }

  /** Why the result that the trace describes is no longer there, or null if it is. */
  default @Nullable DirtyReason lost(RunRecord runRecord) {
    return null;
  }
}
