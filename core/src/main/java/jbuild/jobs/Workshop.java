package jbuild.jobs;

import java.util.concurrent.Semaphore;
import jbuild.event.Event;
import jbuild.event.Listener;
import jbuild.files.Disk;
import jbuild.files.Names;
import jbuild.graph.Engine;
import jbuild.outputs.OutputGuard;
import jbuild.ownership.Ownership;
import jbuild.store.Table;
import jbuild.track.RewrittenFiles;
import org.jspecify.annotations.Nullable;

/**
 * What the jobs of one session share, whichever version of the build file they come from.
 *
 * @param answers those of cached oracles, by the names of their keys
 * @param listener takes events from any thread
 * @param terminal has a permit while a task may take jbuild's own streams
 */
public record Workshop(
    Disk disk,
    Ownership ownership,
    OutputGuard guard,
    Table<byte[]> answers,
    RewrittenFiles rewritten,
    JobHistory history,
    Engine engine,
    Listener listener,
    UnstableInputs unstableInputs,
    Services services,
    ResultSharing sharing,
    Semaphore terminal,
    @Nullable LintCheck lint,
    boolean dryRun) {

  /** How the project's files are named. */
  public Names names() {
    return disk.names();
  }

  /** Tells the user something that fails nothing. */
  public void warn(String text) {
    listener.on(new Event.Warning(text));
  }
}
