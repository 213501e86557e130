package jbuild.variables;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeoutException;
import jbuild.process.CapturedOutput;
import jbuild.process.FullOutput;
import jbuild.process.ProcessLaunch;
import jbuild.shell.ShellCommand;
import org.jspecify.annotations.Nullable;

/**
 * Runs the commands that give variables their values. If a command was run ahead of the build, the
 * build gets that outcome and does not run it again. For any thread.
 */
public final class VariableCommands {
  /**
   * How a command ended.
   *
   * @param trouble null if it succeeded, and else the part of the error message that comes before
   *     the command's text
   */
  record Outcome(String output, String errors, @Nullable String trouble) {}

  private final Map<String, Outcome> unused = new ConcurrentHashMap<>();

  /**
   * Runs a command, and returns whether it succeeded and printed exactly {@code text}. The outcome
   * is kept for the build.
   */
  public boolean prints(String command, String text, Path root) throws InterruptedException {
    Outcome outcome = run(new ShellCommand(command), root);
    unused.put(command, outcome);
    return outcome.trouble() == null && outcome.output().equals(text);
  }

  /** Runs a command, unless an outcome of it is being kept already, and keeps the outcome. */
  void runAhead(ShellCommand command, Path root) throws InterruptedException {
    if (!unused.containsKey(command.text())) {
      unused.put(command.text(), run(command, root));
    }
  }

  /** Returns the outcome that was kept for a command, once; otherwise runs the command. */
  Outcome take(ShellCommand command, Path root) throws InterruptedException {
    Outcome kept = unused.remove(command.text());
    return kept == null ? run(command, root) : kept;
  }

  private static Outcome run(ShellCommand command, Path root) throws InterruptedException {
    FullOutput output = new FullOutput();
    CapturedOutput errors = new CapturedOutput();
    String trouble;
    try {
      int exit = new ProcessLaunch(root, root).output(output, errors).run(command);
      trouble = exit == 0 ? null : "ended with exit code " + exit + ": ";
    } catch (IOException | TimeoutException e) {
      trouble = "failed: " + e.getMessage() + "\n  command: ";
    }
    return new Outcome(output.toString(), errors.toString(), trouble);
  }
}
