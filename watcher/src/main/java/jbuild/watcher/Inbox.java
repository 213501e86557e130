package jbuild.watcher;

import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/** The paths that events have named and nobody has dealt with yet, once each. For any thread. */
final class Inbox implements FolderEvents.Sink {
  /** What has come since the last delivery. */
  record Delivery(Set<Path> paths, boolean lost, boolean overflow) {}

  private Set<Path> paths = new LinkedHashSet<>();
  private boolean lost;
  private boolean overflow;

  @Override
  public synchronized void changed(Path path) {
    paths.add(path);
    notifyAll();
  }

  @Override
  public synchronized void lost(boolean tooMany) {
    lost = true;
    overflow |= tooMany;
    notifyAll();
  }

  /** Takes what has come, waiting at most so long for the first of it. */
  synchronized Delivery take(long nanos) throws InterruptedException {
    long start = System.nanoTime();
    for (long left = nanos;
        paths.isEmpty() && !lost && left > 0;
        left = nanos - (System.nanoTime() - start)) {
      TimeUnit.NANOSECONDS.timedWait(this, left);
    }
    Delivery delivery = new Delivery(paths, lost, overflow);
    paths = new LinkedHashSet<>();
    lost = false;
    overflow = false;
    return delivery;
  }
}
