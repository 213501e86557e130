package jbuild.graph;

import java.util.List;
import jbuild.errors.Failure;

/**
 * A key that failed by itself, and not because of a dependency.
 *
 * @param chain the key, then what wanted it, and so on up to a target
 */
public record Problem(Failure failure, List<Key> chain) {
  /** The key that failed. */
  public Key key() {
    return chain.get(0);
  }

  /** The failure of keys that depend on one another in a cycle. */
  public static final class Cycle extends Failure {
    private final List<Key> keys;

    Cycle(List<Key> keys) {
      super("cycle");
      this.keys = keys;
    }

    /** The keys of the cycle. Each waits for the next, and the last waits for the first. */
    public List<Key> keys() {
      return keys;
    }
  }

  /**
   * The failure of work that waits for something which needs a resource that the work itself holds.
   */
  public static final class Deadlock extends Failure {
    Deadlock() {
      super("deadlock");
    }
  }
}
