package jbuild.graph;

import java.util.List;

/**
 * What a key's last run saw and gave.
 *
 * @param signature the definition that ran
 * @param began in milliseconds since 1970
 * @param dependencies in the order in which they were asked for
 */
public record RunRecord(
    Status status,
    long signature,
    long value,
    long began,
    int millis,
    List<Dependency> dependencies) {

  /** How far the trace can be believed. */
  public enum Status {
    /** The value follows from the dependencies. */
    SOUND,
    /** A later run began and did not succeed. The rest describes the last one that did. */
    UNFINISHED,
    /** An input was modified while the run read it. */
    DISTURBED,
    /** The user asked for everything to run again. */
    DISCARDED
  }

  /** One key that was asked for. Those asked for at once share a group. */
  public record Dependency(Key key, int group, boolean orderOnly, long seen) {}

  static final RunRecord NEVER_FINISHED = new RunRecord(Status.UNFINISHED, 0, 0, 0, 0, List.of());

  RunRecord with(Status other) {
    return new RunRecord(other, signature, value, began, millis, dependencies);
  }
}
