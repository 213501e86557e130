package jbuild.event;

import java.util.List;

/** Something that happened in a build. */
public sealed interface Event {
  /**
   * A job, as users know it.
   *
   * @param target its first output, or a task's name
   */
  record JobName(String rule, String target) {}

  /** How a job ended. */
  enum Status {
    RAN,
    FAILED,
    CANCELLED
  }

  /** A job has to run, and waits for a slot. It may never get one. */
  record JobQueued(JobName job) implements Event {}

  /**
   * A job has begun.
   *
   * @param ownsTerminal it uses jbuild's own streams: nothing else may be printed until it ends
   */
  record JobStarted(JobName job, String reason, boolean ownsTerminal) implements Event {}

  /**
   * A job has ended.
   *
   * @param commands those that it started
   * @param output what it wrote, unless it owned the terminal
   * @param error why it failed, or nothing
   */
  record JobFinished(
      JobName job,
      boolean task,
      Status status,
      long millis,
      List<String> commands,
      String output,
      String error)
      implements Event {}

  /** A service has printed a line. */
  record ServiceOutput(String service, String line) implements Event {}

  /** A dry run has found a job that would run. */
  record WouldRun(JobName job, String reason, List<String> commands) implements Event {}

  /** An output was removed or, in a dry run, would be. */
  record Removed(String name, boolean dryRun) implements Event {}

  /** Something that only a user who asked for details is told. */
  record Detail(String text) implements Event {}

  /** Something that the user should know, and that fails nothing. */
  record Warning(String text) implements Event {}

  /** A reason for the round's failure, other than a job that has just failed. */
  record Trouble(String text) implements Event {}

  /**
   * A round has ended.
   *
   * @param failed counts the jobs that failed in earlier rounds and are still failed, too
   */
  record RoundFinished(boolean ok, int ran, int failed, long millis) implements Event {}
}
