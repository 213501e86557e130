package jbuild.graph;

import java.util.List;

/** A build that was given up because it kept growing. */
public final class Overrun extends RuntimeException {
  private final List<Key> chain;

  Overrun(String message, Node last) {
    super(message, null, false, false);
    this.chain = Diagnosis.chain(last);
  }

  /** The key that was one too many, what wanted it, and so on up to a target. */
  public List<Key> chain() {
    return chain;
  }
}
