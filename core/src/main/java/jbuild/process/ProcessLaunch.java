package jbuild.process;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import jbuild.environment.Environment;
import jbuild.files.FileTrees;
import jbuild.jvm.DaemonThreads;
import jbuild.shell.ShellCommand;
import org.jspecify.annotations.Nullable;

/**
 * Configures and runs one process. Set it up, then call one of the two {@code run} methods once.
 */
public final class ProcessLaunch {
  /**
   * A script with more characters is passed to the shell in a file. Linux takes no single argument
   * of more than 128 KB, and a character may need three bytes.
   */
  private static final int LONGEST_INLINE_SCRIPT = 40_000;

  /** How long output may still arrive after a process has ended. Its children may hold the pipe. */
  private static final long GRACE_MILLIS = 50;

  /** A process that ends within this needs no thread to read its output. */
  private static final long BRIEF_MILLIS = 15;

  private static final AtomicLong LAUNCHES = new AtomicLong();
  private static final ExecutorService PIPES = DaemonThreads.pool("jbuild-pipe");

  /**
   * The words that are put before every command line; see {@link #keepFromTerminal}. It is static
   * because the terminal belongs to the whole process.
   */
  private static volatile List<String> prefix = List.of();

  private final ProcessBuilder builder = new ProcessBuilder();
  private final String mark;
  private OutputStream output = OutputStream.nullOutputStream();
  private OutputStream errors = OutputStream.nullOutputStream();
  private byte[] input = new byte[0];
  private @Nullable Duration limit;
  private boolean endsChildren;
  private LaunchResource.@Nullable Factory resource;
  private Runnable onSignal = () -> {};
  private @Nullable Tracer tracer;

  /**
   * Prepares a process that runs in {@code folder} with empty input, and is marked as belonging to
   * {@code project}.
   */
  public ProcessLaunch(Path project, Path folder) {
    mark =
        Environment.markOf(project)
            + (ProcessHandle.current().pid() + "." + LAUNCHES.incrementAndGet() + ";");
    builder.directory(folder.toFile());
    Map<String, String> environment = builder.environment();
    Environment.restoreLocale(environment);
    environment.put("PWD", folder.toString());
  }

  /**
   * Starts every later process in a POSIX session of its own, so that none can open the terminal
   * and take its key presses. Without {@code setsid} on the PATH this does nothing.
   */
  public static void keepFromTerminal() {
    Path setsid = ProgramLookup.find("setsid");
    prefix = setsid == null ? List.of() : List.of(setsid.toString(), "--");
  }

  /** The process's environment, which the caller may change. */
  public Map<String, String> environment() {
    return builder.environment();
  }

  /**
   * Sends its standard output and standard error to streams. If both are the same stream, their
   * order is kept.
   */
  public ProcessLaunch output(OutputStream toOutput, OutputStream toErrors) {
    output = toOutput;
    errors = toErrors;
    builder
        .redirectOutput(ProcessBuilder.Redirect.PIPE)
        .redirectError(ProcessBuilder.Redirect.PIPE);
    builder.redirectErrorStream(toOutput.equals(toErrors));
    return this;
  }

  /** Gives it jbuild's own standard input, output and error. */
  public ProcessLaunch inheritStreams() {
    builder.inheritIO();
    return this;
  }

  /** Gives it jbuild's own standard input. */
  public ProcessLaunch inheritInput() {
    builder.redirectInput(ProcessBuilder.Redirect.INHERIT);
    return this;
  }

  /** Sets its working folder. */
  public ProcessLaunch folder(Path folder) {
    builder.directory(folder.toFile()).environment().put("PWD", folder.toString());
    return this;
  }

  /** Gives it some bytes as its input. */
  public ProcessLaunch input(byte[] bytes) {
    builder.redirectInput(ProcessBuilder.Redirect.PIPE);
    input = bytes;
    return this;
  }

  /** Gives it a file as its input. */
  public ProcessLaunch input(Path file) {
    builder.redirectInput(file.toFile());
    return this;
  }

  /**
   * Sets a time limit, after which it is ended with all that it started. If this is called more
   * than once, the shortest limit holds.
   */
  public ProcessLaunch limit(Duration time) {
    limit = limit == null || time.compareTo(limit) < 0 ? time : limit;
    return this;
  }

  /** Also ends the processes that it has started when it exits by itself. */
  public ProcessLaunch leaveNothingBehind() {
    endsChildren = true;
    return this;
  }

  /** Has a task run if a signal, as far as its exit code tells, is what ends it. */
  public ProcessLaunch onSignal(Runnable task) {
    onSignal = task;
    return this;
  }

  /** Gives it a resource, which is closed when it has ended in any way. */
  public ProcessLaunch with(LaunchResource.Factory factory) {
    resource = factory;
    return this;
  }

  /** Runs it under strace, and gives the log to the tracer. */
  public ProcessLaunch tracedBy(Tracer newTracer) {
    tracer = newTracer;
    return this;
  }

  /** Runs a shell command, and returns its exit code. An interrupt ends its whole tree. */
  public int run(ShellCommand command) throws IOException, InterruptedException, TimeoutException {
    List<String> words = command.words();
    // Java would look for the program on its own PATH, and not on the one that the command gets.
    if (words != null
        && tracer == null
        && resource == null
        && Objects.equals(environment().get("PATH"), System.getenv("PATH"))) {
      Process process = startOrNull(words);
      if (process != null) {
        return await(process);
      }
    }
    if (command.text().length() <= LONGEST_INLINE_SCRIPT) {
      return run(List.of("sh", command.option(), "-c", "--", command.text()));
    }
    Path script = Files.createTempFile("jbuild-", ".sh");
    try {
      Files.writeString(script, command.text());
      return run(List.of("sh", command.option(), script.toString()));
    } finally {
      Files.deleteIfExists(script);
    }
  }

  /** Runs a program with arguments, and returns its exit code. An interrupt ends its whole tree. */
  public int run(List<String> words) throws IOException, InterruptedException, TimeoutException {
    if (tracer == null) {
      return execute(words);
    }
    // The log gets a folder of its own, since a watch on the temporary folder itself would get an
    // event for every line.
    Path folder = Files.createTempDirectory("jbuild-");
    try {
      Path log = Files.createFile(folder.resolve("trace"));
      Tracer.Log following = tracer.follow(log, builder.directory().toPath());
      int exit;
      // The log is read also if the command is stopped, since the files that it wrote must be
      // known.
      try (following) {
        exit = execute(Stream.concat(tracer.prefix(log).stream(), words.stream()).toList());
      }
      following.checkNotEmpty();
      return exit;
    } finally {
      FileTrees.delete(folder);
    }
  }

  private int execute(List<String> words)
      throws IOException, InterruptedException, TimeoutException {
    if (resource == null) {
      return await(start(words));
    }
    try (LaunchResource open = resource.open(environment(), builder.directory().toPath())) {
      return await(start(open.around(words)));
    }
  }

  /**
   * Starts a program without a shell, or returns null if that fails. The caller then tries the
   * shell, which reports the problem in the words that users know.
   */
  private @Nullable Process startOrNull(List<String> words) throws InterruptedException {
    try {
      return start(words);
    } catch (IOException e) {
      return null;
    }
  }

  private Process start(List<String> words) throws IOException, InterruptedException {
    if (Thread.interrupted()) {
      throw new InterruptedException();
    }
    String outer = System.getenv(Environment.MARKS);
    environment().put(Environment.MARKS, (outer == null ? "" : outer) + mark);
    List<String> all = new ArrayList<>(prefix);
    all.addAll(words);
    if (input.length == 0 && builder.redirectInput().equals(ProcessBuilder.Redirect.PIPE)) {
      builder.redirectInput(ProcessBuilder.Redirect.DISCARD.file());
    }
    try {
      return builder.command(all).start();
    } catch (IOException e) {
      throw words.get(0).equals("sh") && ProgramLookup.find("sh") == null
          ? ProgramLookup.missing("sh")
          : e;
    }
  }

  private int await(Process process) throws IOException, InterruptedException, TimeoutException {
    List<OutputPipe> pipes = new ArrayList<>();
    if (builder.redirectOutput().equals(ProcessBuilder.Redirect.PIPE)) {
      pipes.add(new OutputPipe(process.getInputStream(), output));
      if (!builder.redirectErrorStream()) {
        pipes.add(new OutputPipe(process.getErrorStream(), errors));
      }
    }
    long millis = limit == null ? Long.MAX_VALUE : limit.toMillis();
    boolean ended = false;
    try {
      feed(process);
      ended = process.waitFor(Math.min(millis, BRIEF_MILLIS), TimeUnit.MILLISECONDS);
      if (!ended) {
        pipes.forEach(pipe -> pipe.start(PIPES));
        ended = process.waitFor(millis - BRIEF_MILLIS, TimeUnit.MILLISECONDS);
      }
    } finally {
      if (!ended || endsChildren) {
        ProcessTree.end(List.of(process.toHandle()), mark);
      }
      for (OutputPipe pipe : pipes) {
        pipe.finish(GRACE_MILLIS);
      }
    }
    if (!ended) {
      throw new TimeoutException();
    }
    if (ExitCodes.isSignal(process.exitValue())) {
      onSignal.run();
    }
    return process.exitValue();
  }

  private void feed(Process process) throws IOException {
    if (input.length == 0) {
      return;
    }
    PIPES.execute(
        () -> {
          try (OutputStream in = process.getOutputStream()) {
            in.write(input);
          } catch (IOException e) {
            // A program need not read all its input.
          }
        });
  }
}
