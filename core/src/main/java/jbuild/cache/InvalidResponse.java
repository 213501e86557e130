package jbuild.cache;

import java.io.IOException;

/** An answer that cannot be right. Others from the same place may be. */
public final class InvalidResponse extends IOException {
  /** Says what is wrong. */
  public InvalidResponse(String message) {
    super(message);
  }
}
