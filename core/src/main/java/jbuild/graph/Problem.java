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
}
