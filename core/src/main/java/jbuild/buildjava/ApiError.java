package jbuild.buildjava;

import java.io.IOException;
import jbuild.errors.IoErrors;

/** A failure within the API, whose message says all but where the user's code was. */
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

  /** Throws what code threw, in a form that needs no declaration. */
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
