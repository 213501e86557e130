package jbuild.exec;

import static java.nio.charset.StandardCharsets.UTF_8;

import jbuild.shell.ShellCommand;

/** Puts exit codes into words. */
public final class ExitCodes {
  /** A process that a signal ended has this plus the signal's number as its exit code. */
  private static final int SIGNALLED = 128;

  private static final int SIGINT = 2;

  /**
   * Linux takes no longer argument, and no system's limit for a whole command line is far lower.
   */
  private static final int LONG_COMMAND = 128 * 1024;

  private ExitCodes() {}

  /**
   * Says how a command failed.
   *
   * @throws InterruptedException if it was Ctrl-C, which reaches the command and jbuild at once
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
   * As {@link #describe(int)}, for a command that may have been too long.
   *
   * @param cure what to do if it was
   */
  public static String describe(int exit, ShellCommand command, String cure)
      throws InterruptedException {
    int bytes = didNotStart(exit) ? command.text().getBytes(UTF_8).length : 0;
    return bytes < LONG_COMMAND
        ? describe(exit)
        : ended(exit, ". Its " + bytes + " bytes may be too long for the system. " + cure);
  }

  private static boolean didNotStart(int exit) {
    return exit == 126 || exit == 127;
  }

  private static String ended(int exit, String meaning) {
    return "the command ended with exit code " + exit + meaning;
  }
}
