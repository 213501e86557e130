package jbuild.graph;

import jbuild.errors.Failure;
import org.jspecify.annotations.Nullable;

/**
 * How one key gets its value. Every method runs on the engine's thread, so it must be quick and
 * must not invalidate anything; what takes time goes into a {@link Continuation.Run}.
 *
 * <p>What a computation asks for may depend only on its signature and on the values it has been
 * given so far. That is what lets the engine stop checking at the first group that changed.
 */
@FunctionalInterface
public interface Computation {
  /** How long a result is remembered. */
  enum Retention {
    /** No run record is kept, so the key is computed again whenever it is invalidated. */
    NONE,
    /** The run record is kept in memory, for as long as the engine lives. */
    ENGINE,
    /** The run record is kept in {@link RunRecords}, so that later processes can check it too. */
    STORED
  }

  /** Begins to compute. It fails by throwing {@link Failure}, as may every later continuation. */
  Continuation start(DirtyReason reason);

  /**
   * Whether the keys that depend on this one can do without it. If an optional key is part of a
   * cycle it ends at once, with a value that never counts as changed. It must need no thread, and
   * its retention must be {@link Retention#NONE}.
   */
  default boolean isOptional() {
    return false;
  }

  /**
   * Whether a change of an input that it reads directly is kept from its users until its own value
   * is known to differ. That spares a key with very many users a walk over them all. In return it
   * may be computed when no target wants it any more, so it must be cheap, have no effects, and
   * never be part of a cycle.
   */
  default boolean defersInvalidation() {
    return false;
  }

  /** Whether its work may write files that nothing declares, as any command may. */
  default boolean mayHaveSideEffects() {
    return false;
  }

  /** How long the result is remembered. */
  default Retention retention() {
    return Retention.NONE;
  }

  /** A hash of the key's definition. A run record with another signature is out of date. */
  default long signature() {
    return 0;
  }

  /**
   * Checks that the result of the recorded run, such as an output file, still exists.
   *
   * @return why the key must be computed again, or null if the result is intact
   */
  default @Nullable DirtyReason whyLost(RunRecord runRecord) {
    return null;
  }
}
