package jbuild.graph;

import java.util.List;

/**
 * What a key's last run depended on, and the value that it produced. The engine compares it with
 * the present to decide whether the key must run again.
 *
 * @param signature the {@link Computation#signature} at the time of the run
 * @param began when the run began, in milliseconds since 1970
 * @param millis how long its work took
 * @param dependencies in the order in which they were asked for
 */
public record RunRecord(
    Status status,
    long signature,
    long value,
    long began,
    int millis,
    List<Dependency> dependencies) {

  /** Whether the record can be trusted. With any status but {@code SOUND} the key runs again. */
  public enum Status {
    /** The value is valid as long as the dependencies keep their recorded values. */
    SOUND,
    /** A later run began and did not succeed. The other fields describe the last one that did. */
    UNFINISHED,
    /** An input was modified while the run read it. */
    DISTURBED,
    /** The user asked for everything to run again. */
    DISCARDED
  }

  /**
   * A key that the run asked for.
   *
   * @param group a number that the keys which were asked for together have in common
   * @param orderOnly whether the key was only waited for, so that its value does not matter
   * @param seen the value that the key had
   */
  public record Dependency(Key key, int group, boolean orderOnly, long seen) {}

  static final RunRecord NEVER_FINISHED = new RunRecord(Status.UNFINISHED, 0, 0, 0, 0, List.of());

  RunRecord with(Status other) {
    return new RunRecord(other, signature, value, began, millis, dependencies);
  }
}
