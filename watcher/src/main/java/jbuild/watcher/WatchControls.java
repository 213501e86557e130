package jbuild.watcher;

import java.util.concurrent.atomic.AtomicBoolean;

/** What a user can tell a watch while it runs. For any thread. */
public final class WatchControls {
  private final EventQueue queue = new EventQueue();
  private final AtomicBoolean rebuild = new AtomicBoolean();
  private volatile boolean paused;

  EventQueue queue() {
    return queue;
  }

  /** While a watch is paused its round goes on, but changes are only collected. */
  public void pause(boolean on) {
    paused = on;
    queue.wake();
  }

  /** Whether the watch is paused. */
  public boolean isPaused() {
    return paused;
  }

  /** Ends a pause and, after the round, has the failed jobs run again or else all jobs. */
  public void rebuild() {
    rebuild.set(true);
    pause(false);
  }

  boolean takeRebuild() {
    return rebuild.getAndSet(false);
  }
}
