package jbuild.errors;

/** A mistake in the build file or on the command line. The message says where, what, and how. */
public final class BadRequest extends RuntimeException {
  /** A mistake that the message explains in full. */
  public BadRequest(String message) {
    super(message, null, false, false);
  }
}
