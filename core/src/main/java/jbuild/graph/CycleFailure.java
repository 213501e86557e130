package jbuild.graph;

import java.util.List;
import jbuild.errors.Failure;

/** The failure of keys that depend on one another in a cycle. */
public final class CycleFailure extends Failure {
  private final List<Key> keys;

  CycleFailure(List<Key> keys) {
    super("cycle");
    this.keys = keys;
  }

  /** The keys of the cycle. Each waits for the next, and the last waits for the first. */
  public List<Key> keys() {
    return keys;
  }
}
