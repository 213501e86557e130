package jbuild.graph;

import java.util.List;

/** Ends a build whose graph has passed the limit on jobs or on threads that wait. */
public final class GraphTooLarge extends RuntimeException {
  private final List<Key> chain;

  GraphTooLarge(String message, Node last) {
    super(message, null, false, false);
    this.chain = FailureDiagnosis.chain(last);
  }

  /** The key that passed the limit, the key that wanted it, and so on up to a target. */
  public List<Key> chain() {
    return chain;
  }
}
