package jbuild.errors;

/**
 * A mistake in the build file or on the command line. The message says where it is, what is wrong,
 * and how to fix it.
 */
public final class BadRequest extends RuntimeException {
  /**
   * Creates the exception without a stack trace, since the message explains the mistake in full.
   */
  public BadRequest(String message) {
    super(message, null, false, false);
  }
}
