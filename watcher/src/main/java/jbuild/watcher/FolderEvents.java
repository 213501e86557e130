package jbuild.watcher;

import io.methvin.watchservice.MacOSXListeningWatchService;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.nio.file.WatchService;
import java.util.function.Function;

/** The operating system's file events. Folders are added one by one, as the build looks at them. */
sealed interface FolderEvents extends Closeable permits SingleFolderEvents, TreeEvents {

  /** Receives file events, on a thread of their source. */
  interface Sink {

    /** The file or folder was created, modified or removed. */
    void changed(Path path);

    /**
     * Events were lost, so any file may have changed.
     *
     * @param overflow whether the cause was that there were too many
     */
    void lost(boolean overflow);
  }

  /** Opens the events of this operating system, for the project whose real path is {@code root}. */
  static FolderEvents open(Path root, Sink sink) throws IOException {
    return open(System.getProperty("os.name"), MacOSXListeningWatchService::new, root, sink);
  }

  /**
   * Opens the events of the named operating system. Java's own service only polls on macOS, and on
   * Windows a watched folder keeps its ancestors from being renamed. So on both the project is
   * watched as one tree.
   *
   * @param macService makes the service that is used on macOS
   */
  static FolderEvents open(
      String system,
      Function<MacOSXListeningWatchService.Config, WatchService> macService,
      Path root,
      Sink sink)
      throws IOException {
    if (system.startsWith("Mac")) {
      return new TreeEvents(root, sink, () -> macService.apply(new TreeEvents.MacSettings()));
    }
    return system.startsWith("Windows")
        ? new TreeEvents(root, sink, () -> root.getFileSystem().newWatchService())
        : new SingleFolderEvents(root.getFileSystem().newWatchService(), sink);
  }

  /**
   * Watches a folder, given by its real path, from the moment that this returns.
   *
   * @return false if it gives no events for that folder, which must then be polled
   */
  boolean add(Path folder) throws IOException;

  /**
   * Whether events come in the order of the changes, so that one event proves that all earlier ones
   * have come.
   */
  boolean isOrdered();
}
