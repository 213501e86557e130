package jbuild.watcher;

import java.util.concurrent.atomic.AtomicBoolean;

/** Lets the user pause a running watch, or have it rebuild. Safe for any thread. */
public final class WatchControls {
  private final EventQueue queue = new EventQueue();
  private final AtomicBoolean rebuild = new AtomicBoolean();
  private volatile boolean paused;

  EventQueue queue() {
    return queue;
  }

  /**
   * Pauses or resumes. During a pause the current round goes on, but new changes are only
   * collected.
   */
  public void pause(boolean on) {
    paused = on;
    queue.wake();
  }

  /** Whether the watch is paused. */
  public boolean isPaused() {
    return paused;
  }

  /**
   * Resumes and, after the current round, runs the failed jobs again, or every job if none has
   * failed.
   */
  public void rebuild() {
    rebuild.set(true);
    pause(false);
  }

  /** Whether a rebuild was asked for since the last call. */
  boolean takeRebuild() {
    return rebuild.getAndSet(false);
  }
}
