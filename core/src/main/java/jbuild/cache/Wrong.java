package jbuild.cache;

import java.io.IOException;

/** An answer that cannot be right. Others from the same place may be. */
public final class Wrong extends IOException {
  /** Says what is wrong. */
  public Wrong(String message) {
    super(message);
  }
}
