package jbuild.process;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.Closeable;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeoutException;
import java.util.function.BiConsumer;
import jbuild.strace.FileAccesses;
import jbuild.strace.StraceLog;
import org.jspecify.annotations.Nullable;

/**
 * Supplies the strace command line for a job's commands, and gathers from the logs what they did
 * with files. Any thread may use it.
 */
public final class Tracer {
  private final FileAccesses accesses = new FileAccesses();
  private final List<Log> running = new ArrayList<>();
  private final Path strace;

  /**
   * Creates a tracer that has seen nothing yet.
   *
   * @throws IOException if strace is not on the PATH; the message says what to do
   */
  public Tracer() throws IOException {
    Path found = ProgramLookup.find("strace");
    if (found == null) {
      throw new IOException(
          "tracing needs strace, which is not on the PATH. On Linux, install the package strace; elsewhere, list the command's inputs in needs");
    }
    strace = found;
  }

  /**
   * The words to put before a command to trace it. With -D the command stays jbuild's direct child,
   * so that jbuild need not wait for strace to end.
   */
  List<String> prefix(Path log) {
    return List.of(
        strace.toString(),
        "-D",
        "-f",
        "--seccomp-bpf",
        "-qq",
        "-y",
        "-xx",
        "-s0",
        "-ttt",
        "-e",
        "signal=none",
        "-e",
        "verbose=/^(openat2|clone3)$",
        "-e",
        "trace=%file,/^(getdents|fchdir|fchmod$|clone|v?fork|io_uring_setup)",
        // Files that are opened through io_uring would go unseen, so make it seem unavailable.
        // Programs then fall back on ordinary calls.
        "-e",
        "inject=io_uring_setup:error=ENOSYS",
        "-o",
        log.toString(),
        "--");
  }

  /** Begins to follow the log of a command that is about to start in {@code folder}. */
  synchronized Log follow(Path file, Path folder) throws IOException {
    Log log = new Log(file, folder);
    running.add(log);
    return log;
  }

  /** The log of one command, which can be read while strace is still writing it. */
  final class Log implements Closeable {
    private final InputStream in;
    private final StraceLog parser;
    private final byte[] buffer = new byte[1 << 14];
    private final StringBuilder line = new StringBuilder();
    private boolean empty = true;

    private Log(Path file, Path folder) throws IOException {
      parser = new StraceLog(folder.toRealPath().toString(), accesses);
      // Not a channel, which the interrupt that cancels a job would close.
      in = new FileInputStream(file.toFile());
    }

    /**
     * Parses the whole lines that have come since the last call, and returns whether any byte has.
     */
    private boolean readOn() throws IOException {
      boolean any = false;
      for (int count = in.read(buffer); count > 0; count = in.read(buffer)) {
        any = true;
        String text = new String(buffer, 0, count, ISO_8859_1);
        int start = 0;
        for (int end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', start)) {
          parser.line(line.append(text, start, end).toString());
          line.setLength(0);
          start = end + 1;
        }
        line.append(text, start, count);
      }
      empty &= !any;
      return any;
    }

    /** Once it is closed: makes sure that strace has traced the command at all. */
    void checkNotEmpty() throws IOException {
      if (empty) {
        throw new IOException(
            "strace could not trace the command. It needs the right to use ptrace, which a container or another tracer may withhold");
      }
    }

    /** Reads the rest, when the command has ended or was stopped. */
    @Override
    public void close() throws IOException {
      synchronized (Tracer.this) {
        running.remove(this);
        try (in) {
          readOn();
          parser.line(line.toString());
          parser.end();
        }
      }
    }
  }

  /**
   * While commands run: takes in what they have done since the last call, and then looks at all
   * their accesses.
   *
   * @param look is also told whether there is anything new
   */
  public synchronized void catchUp(BiConsumer<FileAccesses, Boolean> look) throws IOException {
    boolean any = false;
    for (Log log : running) {
      any |= log.readOn();
    }
    look.accept(accesses, any);
  }

  /** Why commands cannot be traced here, as a clause for the user, or null if they can. */
  public static @Nullable String whyUnavailable(Path folder) throws InterruptedException {
    if (ProgramLookup.find("strace") == null) {
      return "strace is not on the PATH";
    }
    try {
      if (Files.readString(Path.of("/proc/self/status"))
          .lines()
          .anyMatch(line -> line.matches("TracerPid:\\s*[1-9]\\d*"))) {
        return "jbuild itself is being traced";
      }
      int exit =
          new ProcessLaunch(folder, folder)
              .tracedBy(new Tracer())
              .limit(Duration.ofSeconds(10))
              .run(List.of("sh", "-c", ":"));
      return exit == 0 ? null : "strace fails, perhaps because it is older than version 5.3";
    } catch (IOException | TimeoutException e) {
      return "strace fails, most likely because this system forbids ptrace";
    }
  }

  /** What all the traced commands have done with files. None of them may still be running. */
  public synchronized FileAccesses accesses() {
    return accesses;
  }
}
