package jbuild.outputs;

import java.io.IOException;
import java.util.List;
import jbuild.errors.Failure;
import jbuild.files.AtomicFile;
import org.jspecify.annotations.Nullable;

/**
 * The files that one attempt at a job may write. A rule's old outputs are removed before its
 * commands run, while those of a Ninja edge stay in place, so each has its own implementation.
 */
public interface JobOutputs {
  /** Claims the outputs, protects the files that have their names, and makes their folders. */
  void prepare() throws IOException, InterruptedException;

  /** Removes the old outputs, if jobs of this kind start without them. Later calls do nothing. */
  void clearOld() throws IOException;

  /**
   * Leaves the old files in place for the command to update, if there are some and all are just as
   * the job left them. Returns whether it did so.
   */
  default boolean keepIfIntact() {
    return false;
  }

  /** Writes one output in one step, as when a result comes from a cache. */
  void replace(String name, AtomicFile.Content content) throws IOException;

  /** Whether a file is one that the attempt has claimed. */
  boolean has(String name);

  /**
   * Once the job has ended, well or not: records what it left as its own.
   *
   * @param byProducts further files that tracing has shown to go with its outputs
   * @return why the job must fail although its commands did not, or null
   */
  @Nullable Failure collect(boolean succeeded, SourceChanges sources, List<String> byProducts);
}
