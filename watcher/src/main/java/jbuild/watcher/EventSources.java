package jbuild.watcher;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import jbuild.files.Names;
import jbuild.jvm.Clock;
import org.jspecify.annotations.Nullable;

/**
 * Watches folders, and puts their changes into the queue. It uses the operating system's file
 * events where it can. It polls if the user asks for that, if the file system reports no events,
 * and for folders that the system cannot watch.
 */
final class EventSources implements AutoCloseable {

  /** Opens the operating system's events. Tests supply those of other systems. */
  interface Source {
    FolderEvents open(Path root, FolderEvents.Sink sink) throws IOException;
  }

  private static final Duration DEFAULT_INTERVAL = Duration.ofMillis(250);
  private static final long PROBE_SECONDS = 2;

  private final Poller poller;
  private final Consumer<String> warn;
  private final AtomicBoolean warned = new AtomicBoolean();
  private final Map<Path, CountDownLatch> probes = new ConcurrentHashMap<>();
  private final AtomicLong probesMade = new AtomicLong();
  private volatile boolean polling;
  private final Path stateFolder;
  private volatile @Nullable FolderEvents events;

  /**
   * Prepares to watch the folders of a project.
   *
   * @param interval how often to poll, or null to use the system's events
   */
  EventSources(Path root, @Nullable Duration interval, EventQueue queue, Consumer<String> warn) {
    this(root, interval, queue, warn, FolderEvents::open);
  }

  EventSources(
      Path root,
      @Nullable Duration interval,
      EventQueue queue,
      Consumer<String> warn,
      Source source) {
    this.poller =
        new Poller(queue, Objects.requireNonNullElse(interval, DEFAULT_INTERVAL), Clock.SYSTEM);
    this.warn = warn;
    this.stateFolder = root.resolve(Names.STATE);
    try {
      events = interval == null ? source.open(root, interceptingProbes(queue)) : null;
    } catch (IOException e) {
      warnOfLimit(e, "instances");
    }
  }

  private FolderEvents.Sink interceptingProbes(EventQueue queue) {
    return new FolderEvents.Sink() {
      @Override
      public void changed(Path path) {
        CountDownLatch probed = probes.get(path);
        if (probed != null) {
          probed.countDown();
        } else if (!path.startsWith(stateFolder) || path.equals(stateFolder)) {
          queue.changed(path);
        }
      }

      @Override
      public void lost(boolean overflow) {
        queue.lost(overflow);
      }
    };
  }

  /**
   * Tests whether events work, by writing a file into the state folder and waiting for its event.
   * If none comes it switches to polling and returns true, and every folder must then be added
   * again.
   */
  boolean probe() throws IOException, InterruptedException {
    FolderEvents current = events;
    if (current == null) {
      return false;
    }
    try {
      if (reportsProbe(current)) {
        return false;
      }
    } catch (IOException e) {
      // The limit is reached or the disk is full, and each has a notice of its own.
      return false;
    }

    events = null;
    current.close();
    warnOnce("this file system reports no changes, so jbuild polls.");
    return true;
  }

  private boolean reportsProbe(FolderEvents current) throws IOException, InterruptedException {
    Path probe =
        stateFolder.resolve(
            "probe-" + ProcessHandle.current().pid() + "-" + probesMade.incrementAndGet());
    CountDownLatch probed = new CountDownLatch(1);
    probes.put(probe, probed);
    try {
      current.add(stateFolder);
      Files.deleteIfExists(probe);
      Files.write(probe, new byte[0]);
      // On macOS a new file is only reported if it is still there when the event is read.
      return probed.await(PROBE_SECONDS, TimeUnit.SECONDS);
    } finally {
      probes.remove(probe);
      Files.deleteIfExists(probe);
    }
  }

  /**
   * Waits until the event of every change so far is in the queue, and returns false if that cannot
   * be known. It writes a probe file and waits for its event, twice: Java queues folders and not
   * events, so the events of a folder that was being read may come after those of the first probe.
   */
  boolean flush() {
    FolderEvents current = events;
    try {
      return current != null
          && current.isOrdered()
          && !polling
          && reportsProbe(current)
          && reportsProbe(current);
    } catch (IOException e) {
      return false;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }

  /** Watches a folder, given by its real path, from the moment that this returns. */
  void add(Path folder) {
    FolderEvents current = events;
    try {
      if (current != null && current.add(folder)) {
        return;
      }
    } catch (NoSuchFileException | NotDirectoryException | AccessDeniedException e) {
      return; // Its parent is watched, and tells when that changes.
    } catch (IOException e) {
      warnOfLimit(e, "watches");
    }
    polling = true;
    poller.add(folder);
  }

  private void warnOfLimit(IOException e, String setting) {
    String advice =
        System.getProperty("os.name").equals("Linux")
            ? " Raise fs.inotify.max_user_" + setting + "."
            : "";
    warnOnce(
        "the system cannot watch more folders ("
            + e.getMessage()
            + "), so jbuild polls the rest."
            + advice);
  }

  private void warnOnce(String text) {
    if (!warned.getAndSet(true)) {
      warn.accept(text);
    }
  }

  @Override
  public void close() throws IOException {
    poller.close();
    FolderEvents current = events;
    if (current != null) {
      current.close();
    }
  }
}
