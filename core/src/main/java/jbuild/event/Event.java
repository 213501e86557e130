package jbuild.event;

import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Something that happened in a build. */
public sealed interface Event {
  /**
   * The name under which a job is shown to the user.
   *
   * @param target its first output, or a task's name
   * @param description the description that a Ninja file gives it, or the empty string
   */
  record JobName(String rule, String target, String description) {
    // Written out: the generated methods are slow in a cold JVM.
    @Override
    public boolean equals(Object other) {
      return other instanceof JobName name
          && rule.equals(name.rule)
          && target.equals(name.target)
          && description.equals(name.description);
    }

    @Override
    public int hashCode() {
      return rule.hashCode() * 31 + target.hashCode();
    }
  }

  /** How a job ended. */
  enum Status {
    RAN,
    /** Its outputs came from a cache. */
    RESTORED,
    FAILED,
    CANCELLED;

    /** Whether its outputs are current. */
    public boolean succeeded() {
      return this == RAN || this == RESTORED;
    }
  }

  /** The state of a service's process. */
  enum Health {
    STARTING,
    UP,
    /** It was stopped by jbuild. */
    STOPPED,
    /** It ended by itself, without an error. */
    ENDED,
    /** It failed, or could not be started. */
    DIED
  }

  /**
   * A job has to run, and waits for a slot. It may never get one.
   *
   * @param millis how long it took last time, or -1
   * @param millisAfter how long the jobs that wait for it, one after another, took last time
   */
  record JobQueued(JobName job, long millis, long millisAfter) implements Event {}

  /**
   * A job has begun.
   *
   * @param ownsTerminal whether it uses jbuild's own streams, so that nothing else may be printed
   *     until it ends
   * @param commands those that it will run, as far as they are known beforehand
   * @param outputTail supplies the latest part of its output; any thread may call it
   */
  record JobStarted(
      JobName job,
      String reason,
      List<String> commands,
      boolean ownsTerminal,
      Supplier<String> outputTail)
      implements Event {}

  /**
   * A job is about to write its outputs, which will be incomplete for a while. The job waits until
   * the listeners have returned, so that they can save the old files first.
   *
   * @param outputs the names of its outputs, of which a folder's ends in a slash
   * @param whole the files that its last run left, if that succeeded
   * @param inPlace whether it may write into those files, as opposed to removing them first
   */
  record Writing(JobName job, List<String> outputs, List<String> whole, boolean inPlace)
      implements Event {}

  /**
   * A job has ended.
   *
   * @param remote whether its outputs came from a cluster
   * @param commands the commands that it started
   * @param output what it printed, unless it owned the terminal
   * @param error why it failed, or the empty string
   * @param kept how many characters of the output a listener may keep in memory after this event
   */
  record JobFinished(
      JobName job,
      boolean task,
      Status status,
      boolean remote,
      long millis,
      List<String> commands,
      String output,
      String error,
      int kept)
      implements Event {
    private static final String CUT = "\n[the rest was not kept]\n";

    /** Returns a copy whose output is cut to {@code kept} characters, for a listener to keep. */
    public JobFinished forLater() {
      String shorter =
          output.length() <= kept
              ? output
              : output.substring(0, Math.max(0, kept - CUT.length())) + CUT;
      return new JobFinished(
          job, task, status, remote, millis, commands, shorter, error, shorter.length());
    }
  }

  /** A job has printed a line that is shown at once, and not only when the job has ended. */
  record LiveOutput(JobName job, String line) implements Event {}

  /** A service has printed a line. */
  record ServiceOutput(String service, String line) implements Event {}

  /** A service's process has changed its state. */
  record ServiceChanged(String service, Health health) implements Event {}

  /**
   * What the targets' jobs printed when they last succeeded, in this round or an earlier one.
   *
   * @param outputs looks that up, which takes time. It may be called only while the event is being
   *     handled.
   */
  record Printed(Supplier<Map<JobName, String>> outputs) implements Event {}

  /** A watcher has seen a change that matters to the build. */
  record Changed(String name) implements Event {}

  /** A watch has ended a round, which may have had nothing to do, and waits for changes. */
  record Watching(int files) implements Event {}

  /** A folder is being served over HTTP. */
  record Serving(String url) implements Event {}

  /** A dry run has found a job that would run. */
  record WouldRun(JobName job, String reason, List<String> commands) implements Event {}

  /** An output was removed or, in a dry run, would be. */
  record Removed(String name, boolean dryRun) implements Event {}

  /** A message that is shown only to a user who asked for details. */
  record Detail(String text) implements Event {}

  /** Something that the user should know, and that fails nothing. */
  record Warning(String text) implements Event {}

  /** An error other than a job that ran and failed, such as a cycle or a service that died. */
  record BuildError(String text) implements Event {}

  /** A reminder of a job that failed in an earlier round. */
  record StillFailed(String text) implements Event {}

  /**
   * A round has ended.
   *
   * @param remote how many of the jobs that ran did so on a cluster
   * @param failed how many jobs are failed now, including those that failed in earlier rounds
   * @param failures the last events of those failed jobs that got as far as running
   */
  record RoundFinished(
      boolean ok,
      int ran,
      int restored,
      int remote,
      int failed,
      long millis,
      List<JobFinished> failures)
      implements Event {
    /** Creates the event for a round in which no job ran, was restored or failed. */
    public static RoundFinished idle(boolean ok, long millis) {
      return new RoundFinished(ok, 0, 0, 0, 0, millis, List.of());
    }
  }
}
