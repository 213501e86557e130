package jbuild.watcher;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import jbuild.files.Stamp;
import jbuild.jvm.Clock;
import org.jspecify.annotations.Nullable;

/**
 * Finds changes by listing folders at an interval and comparing stamps, for folders without file
 * events.
 */
final class Poller implements AutoCloseable {

  /**
   * The stamp of a folder's entry.
   *
   * @param settled whether it was old enough that any further write must give another stamp
   */
  private record EntryStamp(Stamp stamp, boolean settled) {
    boolean mayDifferFrom(EntryStamp later) {
      boolean folders = stamp.isFolder() && later.stamp.isFolder();
      return folders
          ? stamp.inode() != later.stamp.inode()
          : !(settled && stamp.sameAs(later.stamp));
    }
  }

  private final Map<Path, Map<String, EntryStamp>> folders = new ConcurrentHashMap<>();
  private final FolderEvents.Sink sink;
  private final Duration interval;
  private final Clock clock;
  private @Nullable ScheduledExecutorService scheduler;

  Poller(FolderEvents.Sink sink, Duration interval, Clock clock) {
    this.sink = sink;
    this.interval = interval;
    this.clock = clock;
  }

  /** Reports the changes in a folder from the moment that this returns. */
  @SuppressWarnings("FutureReturnValueIgnored") // Polling throws nothing.
  synchronized void add(Path folder) {
    folders.computeIfAbsent(folder, this::look);
    if (scheduler == null) {
      scheduler =
          Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "jbuild-poll"));
      scheduler.scheduleWithFixedDelay(
          this::poll, interval.toMillis(), interval.toMillis(), TimeUnit.MILLISECONDS);
    }
  }

  private Map<String, EntryStamp> look(Path folder) {
    Map<String, EntryStamp> entries = new HashMap<>();
    long now = clock.epochNanos();
    String[] names = folder.toFile().list();
    for (String name : names == null ? new String[0] : names) {
      Stamp stamp = Stamp.read(folder.resolve(name), false);
      entries.put(name, new EntryStamp(stamp, stamp.changedBefore(now)));
    }
    return entries;
  }

  /** Compares every folder with its last listing, and reports the entries that differ. */
  void poll() {
    List<Path> changed = new ArrayList<>();
    for (Path folder : folders.keySet()) {
      folders.computeIfPresent(folder, (same, before) -> compare(folder, before, changed));
    }
    changed.forEach(sink::changed);
  }

  private @Nullable Map<String, EntryStamp> compare(
      Path folder, Map<String, EntryStamp> before, List<Path> changed) {
    Map<String, EntryStamp> now = look(folder);
    now.forEach(
        (name, entry) -> {
          EntryStamp old = before.remove(name);
          if (old == null || old.mayDifferFrom(entry)) {
            changed.add(folder.resolve(name));
          }
        });
    before.keySet().forEach(name -> changed.add(folder.resolve(name)));
    if (now.isEmpty() && !Files.isDirectory(folder)) {
      // It may be back, with the same inode, by the time that its parent is looked at.
      changed.add(folder);
      return null;
    }
    return now;
  }

  @Override
  public synchronized void close() {
    if (scheduler != null) {
      scheduler.shutdownNow();
    }
  }
}
