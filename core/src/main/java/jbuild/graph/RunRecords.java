package jbuild.graph;

import org.jspecify.annotations.Nullable;

/** Keeps run records from one process to the next. It is called only on the engine's thread. */
public interface RunRecords {
  /** The run record that was last put for the key, if any. */
  @Nullable RunRecord get(Key key);

  /** Saves a run record. Once this returns, the end of the process does not lose it. */
  void put(Key key, RunRecord runRecord);

  /** Drops the key's run record. */
  void remove(Key key);
}
