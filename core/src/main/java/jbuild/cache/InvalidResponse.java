package jbuild.cache;

import java.io.IOException;

/**
 * Reports a damaged or wrong answer from a cache or a cluster. Unlike after other I/O failures, the
 * service stays in use, since its other answers may be right.
 */
public final class InvalidResponse extends IOException {
  /** Creates the exception with a message that says what is wrong. */
  public InvalidResponse(String message) {
    super(message);
  }
}
