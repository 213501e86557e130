package jbuild.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import jbuild.shell.ShellCommand;

/** Puts exit codes into words. */
public final class ExitCodes {
  /** A process that a signal ended has this plus the signal's number as its exit code. */
  private static final int SIGNALLED = 128;

  private static final int SIGINT = 2;

  /**
   * The length in bytes from which a command may be too long to start. It is Linux's limit for one
   * argument, and no system's limit for a whole command line is far lower.
   */
  private static final int LONG_COMMAND = 128 * 1024;

  private ExitCodes() {}

  /**
   * Says how a command failed. If it died of SIGINT this first waits briefly, because Ctrl-C
   * reaches the command and jbuild at once, and should cancel the job and not fail it.
   *
   * @throws InterruptedException if the job is cancelled during that wait
   */
  public static String describe(int exit) throws InterruptedException {
    if (exit == SIGNALLED + SIGINT) {
      Thread.sleep(200);
    }
    boolean signal = exit > SIGNALLED && exit < SIGNALLED + 32;
    return ended(
        exit,
        signal
            ? " (signal " + (exit - SIGNALLED) + ")"
            : didNotStart(exit) ? " (a program was not found, or is not executable)" : "");
  }

  /**
   * As {@link #describe(int)}, but says so if the command may have been too long to start.
   *
   * @param cure the advice to add in that case
   */
  public static String describe(int exit, ShellCommand command, String cure)
      throws InterruptedException {
    int bytes = didNotStart(exit) ? command.text().getBytes(UTF_8).length : 0;
    return bytes < LONG_COMMAND
        ? describe(exit)
        : ended(exit, ". Its " + bytes + " bytes may be too long for the system. " + cure);
  }

  /** Whether a shell's exit code says that a program was not found, or is not executable. */
  public static boolean didNotStart(int exit) {
    return exit == 126 || exit == 127;
  }

  /** The exit code that a text from {@link #describe} tells of, or 1 for any other text. */
  public static int in(String description) {
    Matcher code =
        Pattern.compile("^the command ended with exit code (\\d{1,3})").matcher(description);
    return code.find() ? Integer.parseInt(code.group(1)) : 1;
  }

  private static String ended(int exit, String meaning) {
    return "the command ended with exit code " + exit + meaning;
  }

  /** Whether an exit code is one that stands for a signal: 128 and the signal's number. */
  static boolean isSignal(int exit) {
    return exit > 128 && exit <= 128 + 64;
  }
}
