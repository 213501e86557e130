package jbuild.noop;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import jbuild.files.Names;
import jbuild.variables.VariableCommands;
import org.jspecify.annotations.Nullable;

/**
 * Finds out that a command line has nothing to do without opening its project, by asking a running
 * watch.
 */
public final class NoOpCheck {
  private NoOpCheck() {}

  /**
   * Returns the output mode in which to report that all is current, or null if a build must run.
   *
   * @param hint a guess at where the search for the project begins. A wrong one only costs time.
   * @param commands keeps what variables' commands print, for the build that follows otherwise
   */
  public static @Nullable String outputModeIfCurrent(
      CommandWords call, Path hint, VariableCommands commands) {
    if (Boolean.getBoolean("jbuild.asked")) {
      // The launcher has asked already.
      return null;
    }
    try {
      for (Path root = hint.toRealPath(); root != null; root = root.getParent()) {
        File lock = root.resolve(Names.STATE + "/lock").toFile();
        if (lock.exists()) {
          Names names = new Names(root);
          NoOpAnswer noOpAnswer = lock.length() == 0 ? null : WatchSocket.ask(names, call);
          return noOpAnswer != null && noOpAnswer.holds(commands) ? noOpAnswer.outputMode() : null;
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (IOException | RuntimeException e) {
      // The ordinary build will say what is wrong, if anything is.
    }
    return null;
  }
}
