package jbuild.watcher;

import io.methvin.watcher.DirectoryChangeEvent;
import io.methvin.watcher.DirectoryChangeListener;
import io.methvin.watcher.DirectoryWatcher;
import io.methvin.watcher.hashing.FileHasher;
import io.methvin.watchservice.MacOSXListeningWatchService;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.nio.file.WatchService;
import java.util.concurrent.CompletableFuture;
import jbuild.jvm.DaemonThreads;
import org.jspecify.annotations.Nullable;
import org.slf4j.helpers.NOPLogger;

/**
 * File events from the directory-watcher library, for systems that watch a whole tree at once. The
 * one tree is the project. Folders outside it are left to polling, since a tree such as /usr would
 * have to be walked whole.
 */
final class TreeEvents implements FolderEvents {
  /** Opens a service that watches trees. */
  interface Service {
    WatchService open() throws IOException;
  }

  /**
   * How the service on macOS is set up. It keeps its usual visitor, which walks the whole tree,
   * because it reports a deletion only for a file that it has seen.
   */
  static final class MacSettings implements MacOSXListeningWatchService.Config {
    /** In seconds. The usual half of one would delay every save that follows another. */
    @Override
    public double latency() {
      return 0.01;
    }

    /**
     * Without a hasher the library reads no files, and asks the system for an event for each file.
     */
    @Override
    public @Nullable FileHasher fileHasher() {
      return null;
    }
  }

  private final Path root;
  private final Sink sink;
  private final Service service;
  private @Nullable DirectoryWatcher watcher;
  private boolean closed;

  TreeEvents(Path root, Sink sink, Service service) throws IOException {
    this.root = root;
    this.sink = sink;
    this.service = service;
    start();
  }

  private synchronized void start() throws IOException {
    DirectoryWatcher next =
        DirectoryWatcher.builder()
            .path(root)
            .watchService(service.open())
            .fileHashing(false)
            .logger(NOPLogger.NOP_LOGGER)
            .listener(new Relay())
            // The build lists a new folder by itself, so the folder's own event is enough.
            .fileTreeVisitor((folder, onFolder, onFile) -> onFolder.call(folder))
            .build();
    CompletableFuture<Void> loop =
        next.watchAsync(task -> DaemonThreads.start("jbuild-events", () -> runUntilEnd(task)));
    if (loop.isCompletedExceptionally()) {
      next.close();
      Throwable cause = loop.handle((nothing, thrown) -> thrown).join();
      throw cause instanceof UncheckedIOException io ? io.getCause() : new IOException(cause);
    }
    watcher = next;
  }

  /** The library stops when the tree is removed. The next look at the project starts it again. */
  private void runUntilEnd(Runnable loop) {
    loop.run();
    synchronized (this) {
      watcher = null;
      if (closed) {
        return;
      }
    }
    sink.lost(false);
  }

  @Override
  public synchronized boolean add(Path folder) throws IOException {
    if (closed || !folder.startsWith(root)) {
      return false;
    }
    if (watcher == null) {
      start();
    }
    return true;
  }

  @Override
  public boolean isOrdered() {
    return false;
  }

  @Override
  public synchronized void close() throws IOException {
    closed = true;
    if (watcher != null) {
      watcher.close();
    }
  }

  private final class Relay implements DirectoryChangeListener {
    @Override
    public void onEvent(DirectoryChangeEvent event) {
      if (event.eventType() == DirectoryChangeEvent.EventType.OVERFLOW) {
        sink.lost(true);
      } else {
        sink.changed(event.path());
      }
    }

    @Override
    public void onException(Exception e) {
      sink.lost(false);
    }
  }
}
