package jbuild.rules;

import java.io.IOException;
import java.util.List;
import jbuild.exec.Launch;
import jbuild.exec.ShellCommand;
import jbuild.files.AtomicFile;
import jbuild.files.Names;

/** A running job, as its action sees it. */
public interface Execution {
  /**
   * A file that {@code from} gave.
   *
   * @param relative its path from where the pattern or the folder that gave it begins
   */
  record Source(String name, String relative) {}

  /** The job. */
  Job job();

  /** How the project's files are named. */
  Names names();

  /** What {@code from} gave, in order. */
  List<Source> sources();

  /** What {@link Action#commands} returned. */
  List<ShellCommand> commands();

  /**
   * Prepares a process with the rule's folder, environment and remaining time. Old outputs are
   * removed first, so that it starts as it would in a clean build.
   *
   * @param commandLine what the user is shown
   */
  Launch launch(String commandLine) throws IOException;

  /** Replaces one of the job's outputs in one step. */
  void replace(String name, AtomicFile.Content content) throws IOException;
}
