package jbuild.errors;

/** Reports that a key could not be computed, as when a job fails. The message is for the user. */
public class Failure extends RuntimeException {
  /**
   * Creates the exception without a stack trace, since the message explains the failure in full.
   */
  public Failure(String message) {
    super(message, null, false, false);
  }

  private Failure(Throwable cause) {
    super(cause.toString(), cause, false, false);
  }

  /** Returns the exception itself if it is a failure, and otherwise wraps it in one. */
  public static Failure of(Throwable thrown) {
    return thrown instanceof Failure failure ? failure : new Failure(thrown);
  }
}
