package jbuild.execjob;

import java.io.IOException;
import java.util.Collection;
import java.util.List;

/** The inputs of the command while it is still running, when the graph does not know them yet. */
interface RunningInputs {
  /**
   * Looks whether the command must start again. It is called over and over, on one thread.
   *
   * @param reported the names that the watcher has reported since the last call
   * @return the inputs that someone else has changed since the command used them
   */
  List<String> changed(Collection<String> reported) throws IOException;

  /** Whether a change is waiting to be confirmed, so that the next call should come soon. */
  default boolean isUndecided() {
    return false;
  }
}
