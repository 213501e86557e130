package jbuild.api;

import java.io.Serializable;

/**
 * A named kind of question, for {@link Context#ask}.
 *
 * @param <Q> the question
 * @param <A> the answer
 */
public interface Oracle<Q, A> {
  /** The name that it was declared with. */
  String name();

  /** How a question is answered. */
  @FunctionalInterface
  interface Answerer<Q, A> extends Serializable {
    /** Answers, or throws. */
    A answer(Context context, Q question) throws Exception;
  }
}
