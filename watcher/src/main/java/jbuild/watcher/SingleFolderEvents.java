package jbuild.watcher;

import static java.nio.file.StandardWatchEventKinds.ENTRY_CREATE;
import static java.nio.file.StandardWatchEventKinds.ENTRY_DELETE;
import static java.nio.file.StandardWatchEventKinds.ENTRY_MODIFY;
import static java.nio.file.StandardWatchEventKinds.OVERFLOW;

import java.io.IOException;
import java.nio.file.ClosedWatchServiceException;
import java.nio.file.Path;
import java.nio.file.WatchEvent;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.util.HashMap;
import java.util.Map;
import jbuild.jvm.DaemonThreads;
import org.jspecify.annotations.Nullable;

/**
 * File events from Java's own WatchService, which watches each folder by itself, as inotify does.
 */
final class SingleFolderEvents implements FolderEvents {
  private final WatchService service;
  private final Sink sink;

  /**
   * The latest path of each key. A renamed folder keeps its key, which knows only the first path.
   */
  private final Map<WatchKey, Path> folders = new HashMap<>();

  SingleFolderEvents(WatchService service, Sink sink) {
    this.service = service;
    this.sink = sink;
    DaemonThreads.start("jbuild-events", this::relay);
  }

  @Override
  public synchronized boolean add(Path folder) throws IOException {
    try {
      folders.put(folder.register(service, ENTRY_CREATE, ENTRY_DELETE, ENTRY_MODIFY), folder);
      return true;
    } catch (ClosedWatchServiceException e) {
      return false;
    }
  }

  /** The lock makes an event wait until the folder that is being added is known. */
  private synchronized @Nullable Path folderOf(WatchKey key) {
    return folders.get(key);
  }

  private synchronized void forget(WatchKey key) {
    folders.remove(key);
  }

  private void relay() {
    try {
      while (true) {
        WatchKey key = service.take();
        for (WatchEvent<?> event : key.pollEvents()) {
          Path folder = folderOf(key);
          if (folder != null && event.context() instanceof Path entry) {
            sink.changed(folder.resolve(entry));
          } else {
            sink.lost(event.kind() == OVERFLOW);
          }
        }
        if (!key.reset()) {
          forget(key);
        }
      }
    } catch (ClosedWatchServiceException | InterruptedException e) {
      // The watch has ended.
    }
  }

  @Override
  public boolean isOrdered() {
    return true;
  }

  @Override
  public void close() throws IOException {
    service.close();
  }
}
