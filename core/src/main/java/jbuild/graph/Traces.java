package jbuild.graph;

import org.jspecify.annotations.Nullable;

/** Where traces outlive the process. Called on the engine's thread alone. */
public interface Traces {
  /** The last trace put for the key, if any. */
  @Nullable Trace get(Key key);

  /** Keeps the trace. Once this returns, the end of the process does not lose it. */
  void put(Key key, Trace trace);

  /** Drops the key's trace. */
  void remove(Key key);
}
