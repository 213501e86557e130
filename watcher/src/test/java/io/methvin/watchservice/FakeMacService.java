package io.methvin.watchservice;

import static java.nio.file.StandardWatchEventKinds.ENTRY_CREATE;
import static java.nio.file.StandardWatchEventKinds.ENTRY_DELETE;
import static java.nio.file.StandardWatchEventKinds.ENTRY_MODIFY;

import io.methvin.watcher.PathUtils;
import java.io.IOException;
import java.nio.file.Path;
import java.nio.file.WatchEvent;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * A stand-in for directory-watcher's service on macOS, in which a test plays the system's part.
 * Like the real one it keeps a table of the files that its visitor finds, and reports how the disk
 * differs from that. It lies in the library's package because the library's keys are not public.
 */
public final class FakeMacService extends MacOSXListeningWatchService {
  public final Config config;
  public final List<Path> trees = new ArrayList<>();
  private final Set<Path> table = new HashSet<>();
  private MacOSXWatchKey key;

  public FakeMacService(Config config) {
    super(config);
    this.config = config;
  }

  @Override
  public synchronized AbstractWatchKey register(
      WatchablePath tree, Iterable<? extends WatchEvent.Kind<?>> kinds) throws IOException {
    trees.add(tree.getFile());
    config.fileTreeVisitor().recursiveVisitFiles(tree.getFile(), table::add, table::add);
    key = new MacOSXWatchKey(this, tree, kinds, config.queueSize());
    return key;
  }

  /** Does what the real service does when the system names a path. */
  public synchronized void notice(Path path) throws IOException {
    Set<Path> present = PathUtils.recursiveListFiles(config.fileTreeVisitor(), path);
    present.forEach(file -> key.signalEvent(table.add(file) ? ENTRY_CREATE : ENTRY_MODIFY, file));
    List<Path> gone =
        table.stream().filter(file -> file.startsWith(path) && !present.contains(file)).toList();
    gone.forEach(table::remove);
    if (table.isEmpty()) {
      key.cancel();
    }
    gone.forEach(file -> key.signalEvent(ENTRY_DELETE, file));
  }
}
