package jbuild.action;

import jbuild.errors.Failure;
import org.jspecify.annotations.Nullable;

/** An oracle: code that answers questions, each of which is a key of its own. */
public interface OracleDefinition {
  /**
   * What the name of a step's oracle begins with. The rest is how messages introduce a question.
   */
  String BUILT_IN = "\1";

  /** How long an answer stands. */
  enum Kind {
    /** For one round. */
    FRESH,
    /** Until what it used changes. It is stored. */
    CACHED,
    /** Likewise, but it is neither stored nor compared: its users follow what it used. */
    SHARED
  }

  /** How long an answer stands. */
  Kind kind();

  /** A hash of its code. */
  long fingerprint();

  /** Whether the stored form of a question can still be read, after changes of the code. */
  boolean understands(String question);

  /** Answers a question. Fails by throwing {@link Failure}. */
  @Nullable Object answer(ActionContext context, String question);

  /** An answer's stored form, which is equal for equal answers. */
  byte[] encode(@Nullable Object answer);

  /** The answer that has a stored form. */
  @Nullable Object decode(byte[] bytes);
}
