package jbuild.graph;

import org.jspecify.annotations.Nullable;

/** Where traces outlive the process. Called on the engine's thread alone. */
public interface RunRecords {
  /** The last trace put for the key, if any. */
  @Nullable RunRecord get(Key key);

  /** Keeps the trace. Once this returns, the end of the process does not lose it. */
  void put(Key key, RunRecord runRecord);

  /** Drops the key's trace. */
  void remove(Key key);
}
