package jbuild.cache;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import jbuild.environment.HomeFolder;
import jbuild.errors.IoErrors;
import jbuild.jvm.Clock;
import jbuild.model.SharingSettings;
import org.jspecify.annotations.Nullable;

/**
 * A cache or a cluster, with the handling of its failures. The build can do without either, so a
 * failure only makes jobs run locally, and only the first one gets a warning. After an I/O error
 * the service is not tried for five minutes, so that every job does not wait for its own timeout.
 * The client is opened on first use. Safe for any thread.
 */
public final class ServerBackoff<T extends BlobSource> implements AutoCloseable {
  private static final long DEFAULT_LIMIT = 10_000_000_000L;
  private static final long BACK_OFF_NANOS = TimeUnit.MINUTES.toNanos(5);

  /** An operation on the cache or the cluster. */
  @FunctionalInterface
  public interface Use<T> {

    /** Performs the operation, and returns whether it achieved its aim, such as a cache hit. */
    boolean with(T service) throws IOException, InterruptedException;
  }

  /** Opens the client. */
  interface Opener<T> {
    T open() throws IOException;
  }

  private final String title;
  private final Opener<T> opener;
  private final Consumer<String> warn;
  private final Clock clock;
  private final AtomicBoolean warned = new AtomicBoolean();
  private @Nullable T opened;
  private volatile long backOffUntil;

  ServerBackoff(String title, Opener<T> opener, Consumer<String> warn, Clock clock) {
    this.title = title;
    this.opener = opener;
    this.warn = warn;
    this.clock = clock;
    this.backOffUntil = clock.nanoTime();
  }

  /**
   * The cache at a URL or in a folder. A relative folder is resolved against the project's root.
   */
  public static ServerBackoff<Cache> cache(
      String location, SharingSettings settings, Path root, Consumer<String> warn) {
    Path folder = root.resolve(HomeFolder.expand(location));
    return new ServerBackoff<>(
        "the cache " + location,
        () ->
            location.contains("://")
                ? RemoteClientLoader.get(root).cache(URI.create(location))
                : new FolderCache(
                    folder,
                    Objects.requireNonNullElse(settings.limit(), DEFAULT_LIMIT),
                    Boolean.TRUE.equals(settings.readOnly())),
        warn,
        Clock.SYSTEM);
  }

  /** The cluster at an address. */
  public static ServerBackoff<Cluster> cluster(
      String address, SharingSettings settings, Path root, Consumer<String> warn) {
    return new ServerBackoff<>(
        "the cluster " + address,
        () -> RemoteClientLoader.get(root).cluster(URI.create(address), settings),
        warn,
        Clock.SYSTEM);
  }

  private synchronized T open() throws IOException {
    if (opened == null) {
      opened = opener.open();
    }
    return opened;
  }

  /** Whether the service may be tried now, which it may not while backing off after a failure. */
  public boolean isAvailable() {
    return clock.nanoTime() - backOffUntil >= 0;
  }

  /**
   * Performs an operation and returns its result. Returns false if it fails, or is skipped because
   * of an earlier failure.
   */
  public boolean attempt(Use<T> use) throws InterruptedException {
    try {
      return isAvailable() && use.with(open());
    } catch (IOException | IllegalArgumentException e) {
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
      if (e instanceof IOException && !(e instanceof InvalidResponse)) {
        backOffUntil = clock.nanoTime() + BACK_OFF_NANOS;
      }
      if (!warned.getAndSet(true)) {
        warn.accept(
            title
                + " has failed: "
                + (e instanceof IOException io ? IoErrors.of(io) : e.getMessage())
                + ". Jobs run here instead.");
      }
      return false;
    }
  }

  @Override
  public synchronized void close() {
    if (opened != null) {
      opened.close();
    }
  }
}
