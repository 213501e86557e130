package jbuild.graph;

import java.util.List;

/** Why a key has no value, in words for the user. */
public class Failure extends RuntimeException {
  /** A failure that the message explains in full. */
  public Failure(String message) {
    super(message, null, false, false);
  }

  private Failure(Throwable cause) {
    super(cause.toString(), cause, false, false);
  }

  static Failure of(Throwable thrown) {
    return thrown instanceof Failure failure ? failure : new Failure(thrown);
  }

  /** Work that waits for something which cannot go on until the work gives back what it holds. */
  public static final class Deadlock extends Failure {
    Deadlock() {
      super("deadlock");
    }
  }

  /** Keys that wait for one another. */
  public static final class Cycle extends Failure {
    private final List<Key> keys;

    Cycle(List<Key> keys) {
      super("cycle");
      this.keys = keys;
    }

    /** Each key waits for the next, and the last for the first. */
    public List<Key> keys() {
      return keys;
    }
  }
}
