package jbuild.cache;

import java.io.IOException;

/** An answer that cannot be right. Others from the same place may be. */
public final class WrongAnswer extends IOException {
  /** Says what is wrong. */
  public WrongAnswer(String message) {
    super(message);
  }
}
