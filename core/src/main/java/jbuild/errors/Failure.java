package jbuild.errors;



/** Why a key has no value, in words for the user. */
public class Failure extends RuntimeException {
  /** A failure that the message explains in full. */
  public Failure(String message) {
    super(message, null, false, false);
  }

  private Failure(Throwable cause) {
    super(cause.toString(), cause, false, false);
  }

  /** A failure as it is, or else one that has the exception as its cause. */
  public static Failure of(Throwable thrown) {
    return thrown instanceof Failure failure ? failure : new Failure(thrown);
  }
}
