package jbuild.watcher;

import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/** The paths that events have named and nobody has dealt with yet, once each. For any thread. */
final class EventQueue implements FolderEvents.Sink {
  /** What has come since the last delivery. */
  record Events(Set<Path> paths, boolean lost, boolean overflow) {}

  private Set<Path> paths = new LinkedHashSet<>();
  private boolean lost;
  private boolean overflow;
  private boolean woken;
  private Runnable wakeAction = () -> {};

  /** Has something done when the first thing comes after a delivery. It must be quick. */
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

  /** Ends a wait, although nothing may have come. */
  synchronized void wake() {
    if (!woken) {
      woken = true;
      wakeAction.run();
      notifyAll();
    }
  }

  /** Waits at most so long for something to come. */
  synchronized void await(long nanos) throws InterruptedException {
    long start = System.nanoTime();
    for (long left = nanos; !woken && left > 0; left = nanos - (System.nanoTime() - start)) {
      TimeUnit.NANOSECONDS.timedWait(this, left);
    }
  }

  synchronized Events take() {
    Events events = new Events(paths, lost, overflow);
    paths = new LinkedHashSet<>();
    lost = false;
    overflow = false;
    woken = false;
    return events;
  }
}
