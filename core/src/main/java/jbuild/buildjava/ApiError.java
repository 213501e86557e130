package jbuild.buildjava;

import java.io.IOException;
import jbuild.errors.IoErrors;

/**
 * An error in a call of the API. Its message is complete but for the place in the user's code,
 * which is added from the stack trace.
 */
final class ApiError extends RuntimeException {
  ApiError(String message) {
    super(message);
  }

  ApiError(IOException cause) {
    super(IoErrors.of(cause));
  }

  static void check(boolean holds, String otherwise) {
    if (!holds) {
      throw new ApiError(otherwise);
    }
  }

  /**
   * Returns an unchecked form of an exception, for the caller to throw. An Error is thrown at once.
   */
  static RuntimeException unchecked(Throwable thrown) {
    if (thrown instanceof Error error) {
      throw error;
    }
    if (thrown instanceof InterruptedException) {
      Thread.currentThread().interrupt();
    }
    return thrown instanceof RuntimeException as ? as : new Wrapped(thrown);
  }

  /** A checked exception of the user's on its way through the API. */
  static final class Wrapped extends RuntimeException {
    Wrapped(Throwable cause) {
      super(cause);
    }
  }
}
