package jbuild.serve;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import jbuild.event.Event;
import jbuild.event.Listener;
import jbuild.event.UnresolvedErrors;
import jbuild.files.Stamp;
import org.jspecify.annotations.Nullable;

/**
 * Tells open pages, by server-sent events, which URLs have changed and which errors the build has.
 * It checks only the files that browsers have asked for. Safe for any thread.
 */
final class ReloadEvents implements Listener {
  private static final int MOST_ADDRESSES = 5000;
  private static final int LONGEST_ERROR = 20_000;
  private static final int MOST_ERRORS = 20;

  /**
   * How often files are checked when no event prompts it, which finds edits of files that no job
   * makes.
   */
  private static final long POLL_MILLIS = 250;

  private static final long PAUSE_MILLIS = 15;

  /**
   * How often an idle stream is written to, since only a write finds out that a page was closed.
   */
  private static final long PING_MILLIS = 5000;

  /**
   * An address and its file. An address that led to no file has an entry for each file that could
   * serve it.
   */
  private record Watched(String address, Path file) {}

  /**
   * The version that a file last had, and its stamp if that was old enough to show any later
   * change.
   */
  private record Seen(String version, @Nullable Stamp stamp) {}

  private final ServedFolder servedFolder;
  private final String start = Long.toHexString(Stamp.now());
  private final UnresolvedErrors errors = new UnresolvedErrors();
  private final Map<Watched, Seen> served = new LinkedHashMap<>();
  private final Map<String, Long> changes = new LinkedHashMap<>();
  private final Semaphore pollRequests = new Semaphore(0);
  private long count;
  private int pages;

  ReloadEvents(ServedFolder servedFolder) {
    this.servedFolder = servedFolder;
  }

  @Override
  public synchronized void on(Event event) {
    errors.on(event);
    if (pages > 0
        && (event instanceof Event.JobFinished
            || event instanceof Event.RoundFinished
            || event instanceof Event.Watching)) {
      pollRequests.release();
      notifyAll();
    }
  }

  /**
   * The current position in the history of changes. A page is served with it, and sends it back to
   * be told of all changes since.
   */
  synchronized String position() {
    return start + "-" + count;
  }

  /** Notes what a browser got for an address: a file's version, or "" for no file. */
  synchronized void served(String address, Path file, String version) {
    Watched watched = new Watched(address, file);
    Seen before = served.remove(watched);
    served.put(watched, new Seen(version, null));
    trim(served);
    if (before != null && !before.version.equals(version)) {
      changed(address);
    }
  }

  private synchronized void changed(String address) {
    changes.remove(address);
    changes.put(address, ++count);
    trim(changes);
    notifyAll();
  }

  private static void trim(Map<?, ?> oldestFirst) {
    if (oldestFirst.size() > MOST_ADDRESSES) {
      oldestFirst.remove(oldestFirst.keySet().iterator().next());
    }
  }

  /** Checks the served files for changes, whenever a page is open. */
  void pollUntilInterrupted() {
    try {
      while (true) {
        pollRequests.tryAcquire(POLL_MILLIS, TimeUnit.MILLISECONDS);
        pollRequests.drainPermits();
        awaitPages().forEach(this::check);
        Thread.sleep(PAUSE_MILLIS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private synchronized Map<Watched, Seen> awaitPages() throws InterruptedException {
    while (pages == 0) {
      wait();
    }
    return new HashMap<>(served);
  }

  private void check(Watched watched, Seen seen) {
    long now = Stamp.now();
    Stamp stamp = servedFolder.stamp(watched.file);
    if (stamp == null ? seen.version.isEmpty() : seen.stamp != null && stamp.sameAs(seen.stamp)) {
      return;
    }
    try (OpenedFile content = servedFolder.open(watched.file)) {
      String version = content == null ? "" : content.version();
      synchronized (this) {
        if (served.replace(
                watched,
                seen,
                new Seen(version, stamp != null && stamp.changedBefore(now) ? stamp : null))
            && !version.equals(seen.version)) {
          changed(watched.address);
        }
      }
    } catch (IOException e) {
      // It was read, and only closing it failed.
    }
  }

  /**
   * Sends a page the changes since a position, until the page is closed. If the position is that of
   * an earlier server, it says so and returns.
   */
  void stream(String position, OutputStream to) throws IOException, InterruptedException {
    if (!position.matches(start + "-\\d{1,18}")) {
      to.write("event: restarted\ndata:\n\n".getBytes(UTF_8));
      return;
    }
    Cursor cursor = new Cursor(Long.parseLong(position.substring(start.length() + 1)));
    countPage(1);
    try {
      for (String events = "retry: 500\n\n"; ; events = next(cursor)) {
        to.write(events.getBytes(UTF_8));
        to.flush();
      }
    } finally {
      countPage(-1);
    }
  }

  /** What one page has been told. */
  private static final class Cursor {
    long count;
    @Nullable String errors;

    Cursor(long count) {
      this.count = count;
    }
  }

  private synchronized void countPage(int change) {
    pages += change;
    pollRequests.release();
    notifyAll();
  }

  private synchronized String next(Cursor cursor) throws InterruptedException {
    long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(PING_MILLIS);
    while (cursor.count >= count
        && errorText().equals(cursor.errors)
        && deadline - System.nanoTime() > 0) {
      TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
    }
    StringBuilder events = new StringBuilder(":\n\n");
    if (!errorText().equals(cursor.errors)) {
      cursor.errors = errorText();
      events.append("event: errors\ndata: ").append(cursor.errors).append("\n\n");
    }
    if (cursor.count < count) {
      events.append("event: changed\ndata: ").append(position());
      changes.forEach(
          (address, when) -> events.append(when > cursor.count ? " " + encode(address) : ""));
      events.append("\n\n");
      cursor.count = count;
    }
    return events.toString();
  }

  private String errorText() {
    Stream<String> failures =
        errors.failures().stream()
            .map(job -> job.job().target() + ": " + job.error() + "\n" + job.output());
    return Stream.concat(errors.troubles().stream(), failures)
        .limit(MOST_ERRORS)
        .map(text -> encode(text.substring(0, Math.min(text.length(), LONGEST_ERROR))))
        .collect(Collectors.joining(" "));
  }

  static String encode(String text) {
    return URLEncoder.encode(text, UTF_8).replace("+", "%20");
  }
}
