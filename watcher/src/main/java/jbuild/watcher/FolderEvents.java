package jbuild.watcher;

import io.methvin.watcher.DirectoryChangeEvent;
import io.methvin.watcher.DirectoryChangeListener;
import io.methvin.watcher.DirectoryWatcher;
import io.methvin.watcher.visitor.FileTreeVisitor;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import jbuild.jvm.Daemons;
import org.jspecify.annotations.Nullable;
import org.slf4j.helpers.NOPLogger;

/**
 * The system's file events, for folders that are added one by one as the build looks at them.
 *
 * <p>directory-watcher wants whole trees, named at the start. Where the system watches single
 * folders, it hands a visitor the callback that registers one; this class visits nothing, and keeps
 * the callback. Where the system watches trees, a folder outside those gets a watcher of its own.
 */
final class FolderEvents implements AutoCloseable {
  /** What a watcher reports, on a thread of its own. */
  interface Sink {
    void changed(Path path);

    /** Events were lost: because there were too many, or for a reason of no interest. */
    void lost(boolean overflow);
  }

  private final Sink sink;
  private final Path root;
  private final Map<Path, DirectoryWatcher> trees = new LinkedHashMap<>();
  private final FileTreeVisitor.@Nullable Callback register;

  FolderEvents(Path root, Sink sink) throws IOException {
    this.sink = sink;
    this.root = root;
    // Its first visit only takes stock. A second one, if there is any, registers.
    List<FileTreeVisitor.Callback> visits = start(root);
    register = visits.size() > 1 ? visits.get(1) : null;
  }

  private List<FileTreeVisitor.Callback> start(Path tree) throws IOException {
    Thread starter = Thread.currentThread();
    List<FileTreeVisitor.Callback> visits = new ArrayList<>();
    DirectoryWatcher watcher =
        DirectoryWatcher.builder()
            .path(tree)
            .fileHashing(false)
            .logger(NOPLogger.NOP_LOGGER)
            .listener(new Relay())
            .fileTreeVisitor(
                (folder, onFolder, onFile) -> {
                  if (Thread.currentThread().equals(starter)) {
                    visits.add(onFolder);
                    onFolder.call(folder);
                  } else if (visits.size() > 1) {
                    // The library reports a new folder only through a visit.
                    sink.changed(folder);
                  }
                })
            .build();
    CompletableFuture<Void> loop = watcher.watchAsync(task -> Daemons.start("jbuild-events", task));
    if (loop.isCompletedExceptionally()) {
      watcher.close();
      Throwable cause = loop.handle((nothing, thrown) -> thrown).join();
      throw cause instanceof UncheckedIOException io ? io.getCause() : new IOException(cause);
    }
    trees.put(tree, watcher);
    return visits;
  }

  /** Whether all its events come through one queue. */
  boolean isOrdered() {
    return register != null;
  }

  /** Watches a folder, given by its real path, from the moment that this returns. */
  synchronized void add(Path folder) throws IOException {
    if (register != null) {
      register.call(folder);
    } else if (!root.startsWith(folder) && trees.keySet().stream().noneMatch(folder::startsWith)) {
      start(folder);
    }
  }

  @Override
  public synchronized void close() throws IOException {
    for (DirectoryWatcher watcher : trees.values()) {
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

    /**
     * It drops an event that comes while its folder is being registered, and so before any look.
     */
    @Override
    public void onException(Exception e) {
      if (!String.valueOf(e.getMessage()).contains("not found in keyRoots")) {
        sink.lost(false);
      }
    }
  }
}
