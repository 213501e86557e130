package jbuild.action;

import jbuild.errors.Failure;
import org.jspecify.annotations.Nullable;

/**
 * Code that answers questions, on whose answers jobs can depend. The graph has one key for each
 * question that is put to an oracle.
 */
public interface OracleDefinition {
  /**
   * The prefix of a built-in oracle's name. Messages show the rest of the name before the question.
   */
  String BUILT_IN = "\1";

  /** How long an oracle's answer stays valid. */
  enum Kind {
    /** The answer is worked out again in every round. */
    FRESH,
    /** The answer is stored, and stays valid until something that the oracle used changes. */
    CACHED,
    /**
     * As {@link #CACHED}, but the answer is neither stored nor compared: its users rerun whenever
     * something that the oracle used changes.
     */
    SHARED
  }

  /** Returns how long its answers stay valid. */
  Kind kind();

  /** Whether it is jbuild's own, and so has no effects and may be asked without need. */
  default boolean isBuiltIn() {
    return false;
  }

  /** Whether its errors name a place by themselves, so that the oracle need not be named. */
  default boolean namesThePlace() {
    return false;
  }

  /** A hash of its code. */
  long fingerprint();

  /** Whether the stored form of a question can still be read, after changes of the code. */
  boolean understands(String question);

  /** Answers a question. Fails by throwing {@link Failure}. */
  @Nullable Object answer(ActionContext context, String question);

  /** An answer's stored form, which is equal for equal answers. */
  byte[] encode(@Nullable Object answer);

  /** Recreates an answer from its stored form. */
  @Nullable Object decode(byte[] bytes);
}
