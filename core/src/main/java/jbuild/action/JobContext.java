package jbuild.action;

import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import jbuild.files.AtomicFile;
import jbuild.shell.ShellCommand;
import org.jspecify.annotations.Nullable;

/** A running job, as its action sees it. */
public interface JobContext extends ActionContext {
  /**
   * A file that {@code from} gave.
   *
   * @param relative its path from where the pattern or the folder that gave it begins
   */
  record Source(String name, String relative) {}

  /** Describes the job's outputs and its rule. */
  JobInfo job();

  /** How long the job may take, or null if it has no limit. */
  @Nullable Duration timeout();

  /** The folder in which the pattern of {@code from} begins that gave the job its source. */
  String sourceFolder();

  /** The folder in which the first pattern of its rule's {@code to} begins. */
  String outputFolder();

  /** The files that {@code from} gave, in order. */
  List<Source> sources();

  /** What placeholders stand for, with paths as the build file has them. */
  Placeholders placeholders();

  /** Writes one of the job's outputs, unless it already has this content. */
  default void write(String name, byte[] bytes) throws IOException {
    if (AtomicFile.holds(names().path(name), bytes)) {
      keep(name);
    } else {
      replace(name, path -> Files.write(path, bytes));
    }
  }

  /** What {@link Action#commands} returned. */
  List<ShellCommand> commands();

  /** Notes a warning, which is shown after every build until the job runs without it. */
  void warn(String message);

  /** Removes the job's old outputs, unless that was done. */
  void clearOutputs() throws IOException;

  /** Replaces one of the job's outputs in one step. */
  void replace(String name, AtomicFile.Content content) throws IOException;

  /** Declares that one of the job's outputs is right as it is, and need not be written. */
  void keep(String name);

  /** Adds a file to the job's outputs, unless it is among them already. */
  void announce(String name) throws IOException;

  /** Whether a file is one that the job makes. */
  boolean isOutput(String name);

  /**
   * Depends on what a depfile lists.
   *
   * @param own whether the depfile, if the job wrote it, is to go with the job's outputs
   */
  void learnFrom(String depfile, boolean own);

  /** Needs some entries, and returns their files that differ from what the last success saw. */
  List<String> changed(List<String> entries);
}
