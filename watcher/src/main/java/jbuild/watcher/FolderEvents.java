package jbuild.watcher;

import io.methvin.watchservice.MacOSXListeningWatchService;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.nio.file.WatchService;
import java.util.function.Function;

/** The system's file events, for folders that are added one by one as the build looks at them. */
sealed interface FolderEvents extends Closeable permits SingleFolderEvents, TreeEvents {
  /** What a watcher reports, on a thread of its own. */
  interface Sink {
    void changed(Path path);

    /** Events were lost: because there were too many, or for a reason of no interest. */
    void lost(boolean overflow);
  }

  /** The events of this system, for the project at a real path. */
  static FolderEvents open(Path root, Sink sink) throws IOException {
    return open(System.getProperty("os.name"), MacOSXListeningWatchService::new, root, sink);
  }

  /**
   * The events of the system with a name. Java's own service only polls on macOS, and on Windows a
   * watched folder keeps those around it from being renamed. So both watch the project as one tree.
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

  /** Whether events come in the order of the changes, so that a later one vouches for the rest. */
  boolean isOrdered();
}
