package jbuild.noop;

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
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.function.Function;
import jbuild.files.Names;
import jbuild.jvm.DaemonThreads;
import jbuild.load.ProjectLocation;
import org.jspecify.annotations.Nullable;

/**
 * The two sockets through which another jbuild reaches a watcher, in a folder that only their owner
 * can enter. At one it asks whether all is current. Connecting to the other asks to borrow the
 * project, and closing that connection gives it back. The folder also has the {@link LauncherPipe}.
 */
public final class WatchSocket implements AutoCloseable {
  /** Words the line that says that a build has nothing to do. */
  public interface IdleLine {
    /**
     * Returns the line, which may be empty.
     *
     * @param colour whether it goes to a terminal that takes colours
     */
    String of(String outputMode, boolean colour, long millis);
  }

  /** The longest path that a Unix socket can have on any system, in bytes. */
  private static final int LONGEST_PATH = 100;

  /**
   * How long to wait for an answer. A watcher that takes longer is busy or stopped, and the
   * ordinary build then says for whom it waits.
   */
  private static final long PATIENCE_MILLIS = 2000;

  private final Path entry;
  private final ServerSocketChannel borrowServer;
  private final ServerSocketChannel askServer;
  private final LauncherPipe launchers;
  private final Queue<SocketChannel> callers = new ConcurrentLinkedQueue<>();

  /**
   * Opens the sockets of a project that this process has locked.
   *
   * @param borrowRequested is run each time that another jbuild asks to borrow the project
   * @param answers says whether a command line has nothing to do, on a thread of its own each time
   */
  public WatchSocket(
      ProjectLocation location,
      Runnable borrowRequested,
      Function<CommandWords, @Nullable NoOpAnswer> answers,
      IdleLine idleLine)
      throws IOException {
    entry = entryOf(location.names());
    remove(entry);
    var ownerOnly =
        PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------"));
    if (entry.resolve("socket").toString().getBytes(UTF_8).length <= LONGEST_PATH) {
      Files.createDirectory(entry, ownerOnly);
    } else {
      Files.createSymbolicLink(entry, Files.createTempDirectory("jbuild-watch-", ownerOnly));
    }
    borrowServer =
        listen(
            "socket",
            caller -> {
              callers.add(caller);
              borrowRequested.run();
            });
    askServer = listen("ask", caller -> start(() -> answer(caller, answers)));
    launchers = new LauncherPipe(entry.toRealPath(), answers, idleLine);
  }

  private ServerSocketChannel listen(String name, Consumer<SocketChannel> accepted)
      throws IOException {
    Path socket = entry.toRealPath().resolve(name);
    ServerSocketChannel channel =
        ServerSocketChannel.open(StandardProtocolFamily.UNIX)
            .bind(UnixDomainSocketAddress.of(socket));
    Files.setPosixFilePermissions(socket, PosixFilePermissions.fromString("rw-------"));
    start(
        () -> {
          try {
            while (true) {
              accepted.accept(channel.accept());
            }
          } catch (IOException e) {
            // It was closed.
          }
        });
    return channel;
  }

  private static Thread start(Runnable task) {
    return DaemonThreads.start("jbuild-socket", task);
  }

  private static void answer(
      SocketChannel caller, Function<CommandWords, @Nullable NoOpAnswer> answers) {
    try (caller) {
      CommandWords call = CommandWords.read(Channels.newInputStream(caller).readAllBytes());
      NoOpAnswer noOpAnswer = call == null ? null : answers.apply(call);
      if (noOpAnswer != null) {
        Channels.newOutputStream(caller).write(noOpAnswer.bytes());
      }
    } catch (IOException | RuntimeException e) {
      // The caller falls back on an ordinary build, which reports whatever is wrong.
    }
  }

  /**
   * Asks a project's watcher whether a command line has nothing to do. Null if it may have work.
   */
  static @Nullable NoOpAnswer ask(Names names, CommandWords call)
      throws IOException, InterruptedException {
    Path socket = entryOf(names).toRealPath().resolve("ask");
    try (SocketChannel channel = SocketChannel.open(UnixDomainSocketAddress.of(socket))) {
      Channels.newOutputStream(channel).write(call.bytes());
      channel.shutdownOutput();
      Reply reply = new Reply(channel);
      start(reply).join(PATIENCE_MILLIS);
      byte[] bytes = reply.bytes;
      return bytes.length == 0 ? null : NoOpAnswer.read(bytes);
    }
  }

  /**
   * Reads the watcher's reply. It is not a lambda, since a JVM's first lambda takes longer than all
   * else that the caller does.
   */
  private static final class Reply implements Runnable {
    private final SocketChannel channel;
    volatile byte[] bytes = new byte[0];

    Reply(SocketChannel channel) {
      this.channel = channel;
    }

    @Override
    public void run() {
      try {
        bytes = Channels.newInputStream(channel).readAllBytes();
      } catch (IOException e) {
        // The caller has stopped waiting.
      }
    }
  }

  private static Path entryOf(Names names) {
    return names.path(names.state() + "/watch");
  }

  /**
   * Asks a project's watcher to lend the project, or returns null if there is none. Closing the
   * result gives the project back.
   */
  public static @Nullable SocketChannel askToBorrow(ProjectLocation location) {
    try {
      return SocketChannel.open(
          UnixDomainSocketAddress.of(entryOf(location.names()).toRealPath().resolve("socket")));
    } catch (IOException e) {
      return null;
    }
  }

  /** Whether another jbuild is waiting to borrow the project. */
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
      for (String file : Objects.requireNonNullElse(folder.toFile().list(), new String[0])) {
        if (file.matches("socket|ask|launchers|[0-9]+\\.(ask|answer)")) {
          Files.deleteIfExists(folder.resolve(file));
        }
      }
      Files.deleteIfExists(folder);
    }
    Files.deleteIfExists(entry);
  }

  @Override
  public void close() throws IOException {
    launchers.close();
    borrowServer.close();
    askServer.close();
    remove(entry);
  }
}
