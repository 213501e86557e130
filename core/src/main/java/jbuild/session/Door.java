package jbuild.session;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/**
 * The socket at which another jbuild asks a watcher for the project. A connection is the request,
 * and its end says that the caller is done. It lies in a folder that only its owner can enter.
 */
public final class Door implements AutoCloseable {
  /** The longest path that a Unix socket can have on any system, in bytes. */
  private static final int LONGEST_PATH = 100;

  private final Path entry;
  private final ServerSocketChannel server;
  private final Queue<SocketChannel> callers = new ConcurrentLinkedQueue<>();

  /** Opens the door of a project that the caller has locked, and tells of each knock. */
  public Door(Site site, Runnable knocked) throws IOException {
    entry = entryOf(site);
    remove(entry);
    var ownerOnly =
        PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------"));
    if (entry.resolve("socket").toString().getBytes(UTF_8).length <= LONGEST_PATH) {
      Files.createDirectory(entry, ownerOnly);
    } else {
      Files.createSymbolicLink(entry, Files.createTempDirectory("jbuild-watch-", ownerOnly));
    }
    Path socket = entry.toRealPath().resolve("socket");
    server =
        ServerSocketChannel.open(StandardProtocolFamily.UNIX)
            .bind(UnixDomainSocketAddress.of(socket));
    Files.setPosixFilePermissions(socket, PosixFilePermissions.fromString("rw-------"));
    Thread thread = new Thread(() -> accept(knocked), "jbuild-door");
    thread.setDaemon(true);
    thread.start();
  }

  private static Path entryOf(Site site) {
    return site.stateFolder().resolve("watch");
  }

  /** Asks a project's watcher for the project, if it has one. Closing the result gives it back. */
  static @Nullable SocketChannel knock(Site site) {
    try {
      return SocketChannel.open(
          UnixDomainSocketAddress.of(entryOf(site).toRealPath().resolve("socket")));
    } catch (IOException e) {
      return null;
    }
  }

  private void accept(Runnable knocked) {
    try {
      while (true) {
        callers.add(server.accept());
        knocked.run();
      }
    } catch (IOException e) {
      // It was closed.
    }
  }

  /** Whether somebody is waiting for the project. */
  public boolean hasCallers() {
    return !callers.isEmpty();
  }

  /** Waits until every caller is done, or has died. */
  public void awaitCallers() {
    for (SocketChannel caller = callers.poll(); caller != null; caller = callers.poll()) {
      try (InputStream in = Channels.newInputStream(caller)) {
        in.transferTo(OutputStream.nullOutputStream());
      } catch (IOException e) {
        // A caller that is gone is done.
      }
    }
  }

  private static void remove(Path entry) throws IOException {
    Path folder = Files.isSymbolicLink(entry) ? Files.readSymbolicLink(entry) : entry;
    if (folder.equals(entry) || String.valueOf(folder.getFileName()).startsWith("jbuild-watch-")) {
      Files.deleteIfExists(folder.resolve("socket"));
      Files.deleteIfExists(folder);
    }
    Files.deleteIfExists(entry);
  }

  @Override
  public void close() throws IOException {
    server.close();
    remove(entry);
  }
}
