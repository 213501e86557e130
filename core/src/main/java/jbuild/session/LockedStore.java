package jbuild.session;

import java.io.IOException;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import jbuild.environment.Environment;
import jbuild.errors.BadRequest;
import jbuild.event.Listener;
import jbuild.load.ProjectLocation;
import jbuild.noop.WatchSocket;
import jbuild.process.ProcessTree;
import jbuild.store.ProjectLock;
import jbuild.store.Store;
import org.jspecify.annotations.Nullable;

/** A project's store, with the lock that keeps other processes out of it. */
final class LockedStore implements AutoCloseable {
  /**
   * How long to wait for a watcher without telling the user. One that is between rounds gives way
   * sooner.
   */
  private static final long SILENT_NANOS = TimeUnit.SECONDS.toNanos(2);

  private final ProjectLocation location;
  private final Request request;
  private final Listener listener;
  private final Store store = new Store();
  private @Nullable ProjectLock lock;
  private @Nullable SocketChannel watcher;
  private boolean mentioned;

  LockedStore(ProjectLocation location, Request request, Listener listener) {
    this.location = location;
    this.request = request;
    this.listener = listener;
    if (request.has(Request.Option.WATCH)) {
      store.keepOwnCopyOfSnapshot();
    }
  }

  /** Waits for the lock, and reads the store. A dry run works on a copy, and creates nothing. */
  void acquire() throws IOException {
    Path folder = location.stateFolder();
    boolean dryRun = request.has(Request.Option.DRY_RUN);
    if (dryRun && !Files.exists(folder)) {
      return;
    }
    Store.checkFormat(folder);
    long since = System.nanoTime();
    mentioned = false;
    try {
      lock = ProjectLock.acquire(folder, holder -> waitFor(holder, since));
      String killed = lock.killedHolder();
      if (killed != null) {
        // Its commands would go on writing outputs behind this build's back.
        ProcessTree.endAllOf(location.names().root(), killed);
      }
      if (dryRun) {
        store.loadCopy(folder);
      } else {
        store.attach(folder, listener::warn);
      }
    } catch (IOException | RuntimeException e) {
      close();
      throw e;
    }
  }

  private void waitFor(String holder, long since) {
    if (Environment.isWithinBuildOf(location.names().root())) {
      throw new BadRequest(
          "a command of this project's build has called jbuild again, which would wait for ever."
              + " Put what it should build into the rule's needs.");
    }
    if (watcher == null && !request.has(Request.Option.WATCH)) {
      watcher = WatchSocket.askToBorrow(location);
    }
    if (!mentioned && (watcher == null || System.nanoTime() - since > SILENT_NANOS)) {
      mentioned = true;
      listener.warn("waiting for " + holder + ", which is building this project.");
    }
  }

  Store store() {
    return store;
  }

  /** Closes the store and reads it again, without giving up the lock. */
  void reread() throws IOException {
    store.close();
    store.attach(location.stateFolder(), listener::warn);
  }

  boolean isIntact() {
    return lock != null && lock.holds();
  }

  /** Closes the store and releases the lock. They may be acquired again. */
  @Override
  public void close() throws IOException {
    SocketChannel lender = watcher;
    ProjectLock held = lock;
    watcher = null;
    lock = null;
    try (lender;
        held) {
      store.close();
    }
  }
}
