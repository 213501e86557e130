package jbuild.graph;

import java.util.List;

/** A build that was given up because it kept growing. */
public final class GraphTooLarge extends RuntimeException {
  private final List<Key> chain;

  GraphTooLarge(String message, Node last) {
    super(message, null, false, false);
    this.chain = FailureDiagnosis.chain(last);
  }

  /** The key that was one too many, what wanted it, and so on up to a target. */
  public List<Key> chain() {
    return chain;
  }
}
