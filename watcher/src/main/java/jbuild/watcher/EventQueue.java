package jbuild.watcher;

import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Hands file events from the threads that receive them to the thread that builds, and wakes that
 * thread. A path is kept once, however many events name it. Safe for any thread.
 */
final class EventQueue implements FolderEvents.Sink {

  /**
   * What has arrived since the last {@link #take}.
   *
   * @param lost whether events were lost, so that any file may have changed
   * @param overflow whether they were lost because there were too many
   */
  record Events(Set<Path> paths, boolean lost, boolean overflow) {}

  private Set<Path> paths = new LinkedHashSet<>();
  private boolean lost;
  private boolean overflow;
  private volatile boolean woken;
  private volatile @Nullable Thread waiter;
  private Runnable wakeAction = () -> {};

  /**
   * Sets what to run at the first event or wake-up after each {@link #take}. It runs under the
   * lock, so it must be quick.
   */
  synchronized void onWake(Runnable action) {
    wakeAction = action;
  }

  @Override
  public synchronized void changed(Path path) {
    paths.add(path);
    wake();
  }

  @Override
  public synchronized void lost(boolean tooMany) {
    lost = true;
    overflow |= tooMany;
    wake();
  }

  /** Ends the current or the next {@link #await}, even if there is no event. */
  synchronized void wake() {
    if (!woken) {
      woken = true;
      wakeAction.run();
      LockSupport.unpark(waiter);
    }
  }

  /**
   * Waits for an event or a wake-up since the last {@link #take}, but at most for the given time.
   */
  void await(long nanos) throws InterruptedException {
    // Object.wait would round the time up to a whole millisecond.
    waiter = Thread.currentThread();
    long start = System.nanoTime();
    for (long left = nanos; !woken && left > 0; left = nanos - (System.nanoTime() - start)) {
      LockSupport.parkNanos(this, left);
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
    }
    waiter = null;
  }

  /** Removes and returns all that has arrived. */
  synchronized Events take() {
    Events events = new Events(paths, lost, overflow);
    paths = new LinkedHashSet<>();
    lost = false;
    overflow = false;
    woken = false;
    return events;
  }
}
