package jbuild.process;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import jbuild.strace.FileAccesses;
import jbuild.strace.StraceLog;

/**
 * Supplies the strace command line for a job's commands, and gathers from the logs what they did
 * with files. Any thread may use it.
 */
public final class Tracer {
  private final FileAccesses accesses = new FileAccesses();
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

  /** Adds the accesses in the log of a command that was started in {@code folder}. */
  synchronized void read(Path log, Path folder) throws IOException {
    if (Files.size(log) == 0) {
      throw new IOException(
          "strace could not trace the command. It needs the right to use ptrace, which a container or another tracer may withhold");
    }
    StraceLog reader = new StraceLog(folder.toRealPath().toString(), accesses);
    try (BufferedReader lines = Files.newBufferedReader(log, ISO_8859_1)) {
      lines.lines().forEach(reader::line);
      reader.end();
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  /** What all the traced commands have done with files. None of them may still be running. */
  public synchronized FileAccesses accesses() {
    return accesses;
  }
}
