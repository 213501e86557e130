package jbuild.noop;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import jbuild.jvm.DaemonThreads;
import jbuild.process.NamedPipes;
import org.jspecify.annotations.Nullable;

/**
 * The named pipe through which the launcher script asks a watcher whether all is current, which
 * spares it the start of a JVM. A shell cannot use a socket.
 *
 * <p>The launcher with the process id N writes its question to the file {@code N.ask}, as texts
 * that each end in a NUL: its jar, its folder, "1" if it would print in colour, and its arguments.
 * It opens a pipe {@code N.answer}, and writes N as a line to this one. Each line of the answer
 * begins with a sign, and an empty line ends it:
 *
 * <ul>
 *   <li>{@code =NAME=VALUE} and {@code -NAME}: the answer holds only if the environment has that
 *       value, or lacks the variable.
 *   <li>{@code >TEXT}: all is current, and this is the line to print, if it is not empty.
 *   <li>{@code ?}: the program must ask again itself.
 * </ul>
 */
final class LauncherPipe implements Closeable {
  private static final String FILE = "launchers";
  private static final String ASK_AGAIN = "?\n";

  /**
   * A pipe holds at least so many bytes, so writing them never waits for a launcher that has gone.
   */
  private static final int LONGEST_ANSWER = 4096;

  private final Path folder;
  private final Function<CommandWords, @Nullable NoOpAnswer> answers;
  private final WatchSocket.IdleLine idleLine;
  private @Nullable RandomAccessFile pipe;
  private boolean closed;

  /**
   * Makes the pipe in a folder that only its owner can enter. Without mkfifo there is none, and
   * launchers start the program.
   */
  LauncherPipe(
      Path folder,
      Function<CommandWords, @Nullable NoOpAnswer> answers,
      WatchSocket.IdleLine idleLine) {
    this.folder = folder;
    this.answers = answers;
    this.idleLine = idleLine;
    DaemonThreads.start("jbuild-launchers", this::listen);
  }

  private void listen() {
    try (RandomAccessFile calls = open()) {
      for (String caller = calls.readLine();
          caller != null && !isClosed();
          caller = calls.readLine()) {
        if (caller.matches("[0-9]+")) {
          String id = caller;
          DaemonThreads.start("jbuild-launcher", () -> answer(id));
        }
      }
    } catch (IOException | InterruptedException e) {
      // Launchers find no pipe, or get no answer, and start the program.
    }
  }

  /** The pipe is open for writing too, so that reading it does not end between two callers. */
  private synchronized RandomAccessFile open() throws IOException, InterruptedException {
    if (closed) {
      throw new IOException("the watch has ended");
    }
    NamedPipes.create(folder.resolve(FILE));
    RandomAccessFile opened = new RandomAccessFile(folder.resolve(FILE).toFile(), "rw");
    pipe = opened;
    return opened;
  }

  private synchronized boolean isClosed() {
    return closed;
  }

  private void answer(String caller) {
    File question = folder.resolve(caller + ".ask").toFile();
    File answer = folder.resolve(caller + ".answer").toFile();
    try (RandomAccessFile out = new RandomAccessFile(answer, "rw")) {
      List<String> texts =
          List.of(new String(Files.readAllBytes(question.toPath()), UTF_8).split("\0", -1));
      question.delete();
      answer.delete();
      byte[] lines = (linesFor(texts) + "\n").getBytes(UTF_8);
      out.write(lines.length > LONGEST_ANSWER ? (ASK_AGAIN + "\n").getBytes(UTF_8) : lines);
    } catch (IOException e) {
      // The launcher has given up, and removed its question.
      answer.delete();
    }
  }

  private String linesFor(List<String> texts) {
    long start = System.nanoTime();
    NoOpAnswer answer;
    try {
      answer =
          CommandWords.isOwnJar(new File(texts.get(0)))
              ? answers.apply(new CommandWords(texts.get(1), texts.subList(3, texts.size() - 1)))
              : null;
    } catch (RuntimeException e) {
      // The ordinary build reports whatever is wrong.
      return "";
    }
    if (answer == null) {
      return "";
    } else if (!answer.conditions().answers().isEmpty()) {
      return ASK_AGAIN;
    }
    StringBuilder lines = new StringBuilder();
    for (Map.Entry<String, String> variable : answer.conditions().environment().entrySet()) {
      if (!variable.getKey().matches("[A-Za-z_][A-Za-z0-9_]*")
          || variable.getValue().contains("\n")) {
        return ASK_AGAIN;
      }
      lines
          .append(variable.getValue().isEmpty() ? "-" : "=")
          .append(variable.getKey())
          .append(variable.getValue())
          .append('\n');
    }
    String line =
        idleLine.of(
            answer.outputMode(), texts.get(2).equals("1"), (System.nanoTime() - start) / 1_000_000);
    return lines + ">" + line.strip() + "\n";
  }

  /** Wakes the thread that reads the pipe, which then closes it. */
  @Override
  public synchronized void close() throws IOException {
    if (!closed && pipe != null) {
      pipe.write('\n');
    }
    closed = true;
  }
}
