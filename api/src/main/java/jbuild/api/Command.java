package jbuild.api;

import java.time.Duration;

/**
 * A command as it is being prepared. It ends in {@link #run}, {@link #stdout}, {@link #bytes} or
 * {@link #capture}, which throw if it fails. Output that they do not return goes to the job's.
 */
public interface Command {
  /** Sets its working folder. The default is the rule's, or else the project. */
  Command cwd(Object folder);

  /** Sets an environment variable. */
  Command env(String name, String value);

  /** Removes an environment variable. */
  Command unsetEnv(String name);

  /** Starts it with no environment but what {@link #env} sets. */
  Command clearEnv();

  /** Puts a folder in front of its {@code PATH}. */
  Command addPath(Object folder);

  /** Gives it a text as its standard input, which is otherwise empty. */
  Command stdin(String text);

  /** Needs a file, and gives it that as its standard input. */
  Command stdinFrom(Object path);

  /** Sends its standard output to a file. */
  Command stdoutTo(Object path);

  /** Sends its errors where its standard output goes. */
  Command mergeErrors();

  /** Adds what is captured to the job's output as well. */
  Command echo();

  /** Takes white space off both ends of the text that is captured. */
  Command trim();

  /** Fails it after this long, and ends it with all that it started. */
  Command timeout(Duration limit);

  /** Makes any exit code a result, and no failure. */
  Command allowFailure();

  /** Runs it, and captures nothing. */
  Result run();

  /** Runs it, and returns its standard output as text. */
  String stdout();

  /** Runs it, and returns its standard output. */
  byte[] bytes();

  /** Runs it, and captures both its standard output and its errors. */
  Result capture();

  /**
   * How a command ended.
   *
   * @param exitCode its exit code
   * @param stdout its standard output, if that was captured
   * @param stderr its errors, if they were captured
   * @param time how long it ran
   */
  record Result(int exitCode, String stdout, String stderr, Duration time) {}
}
