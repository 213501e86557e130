package jbuild.bench;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.locks.LockSupport;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** A scratch folder, and the processes that run in it. Times are in milliseconds. */
final class Yard implements AutoCloseable {
  /** Something to time, which is told how often it has been done. */
  interface Trial {
    double run(int round) throws Exception;
  }

  final Path root;
  private final List<Process> background = new ArrayList<>();

  Yard() throws IOException {
    root = Files.createTempDirectory("jbuild-bench-").toRealPath();
  }

  static boolean has(String program) {
    return Stream.of(System.getenv("PATH").split(File.pathSeparator))
        .anyMatch(folder -> Files.isExecutable(Path.of(folder, program)));
  }

  void write(String name, String text) throws IOException {
    Files.createDirectories(root.resolve(name).getParent());
    Files.writeString(root.resolve(name), text);
  }

  private ProcessBuilder command(List<String> words) {
    return new ProcessBuilder(words)
        .directory(root.toFile())
        .redirectInput(new File("/dev/null"))
        .redirectOutput(ProcessBuilder.Redirect.DISCARD)
        .redirectError(ProcessBuilder.Redirect.DISCARD);
  }

  double time(List<String> words) throws Exception {
    long start = System.nanoTime();
    if (command(words).start().waitFor() != 0) {
      throw new IllegalStateException(words + " has failed in " + root);
    }
    return (System.nanoTime() - start) / 1e6;
  }

  Process start(List<String> words) throws IOException {
    return start(command(words));
  }

  /** Starts a process whose output is to be read. */
  Process startPiped(List<String> words) throws IOException {
    return start(command(words).redirectOutput(ProcessBuilder.Redirect.PIPE));
  }

  private Process start(ProcessBuilder command) throws IOException {
    background.add(command.start());
    return background.get(background.size() - 1);
  }

  /** A field of the status that Linux gives of a process. */
  static double megabytes(Process process, String field) throws IOException {
    String line =
        Files.readAllLines(Path.of("/proc/" + process.pid() + "/status")).stream()
            .filter(one -> one.startsWith(field))
            .findFirst()
            .orElseThrow();
    return Double.parseDouble(line.replaceAll("\\D", "")) / 1024;
  }

  /** The median of some rounds, after others that do not count. */
  static double median(int ignored, int counted, Trial trial) throws Exception {
    double[] times = new double[ignored + counted];
    for (int round = 0; round < times.length; round++) {
      times[round] = trial.run(round);
    }
    Arrays.sort(times, ignored, times.length);
    return times[ignored + counted / 2];
  }

  /** From a change until a file holds a text or, with null, is gone; -1 if that takes too long. */
  double await(Callable<?> change, String name, String text, long patience) throws Exception {
    long start = System.nanoTime();
    change.call();
    while (System.nanoTime() - start < patience * 1_000_000) {
      if (text == null ? !Files.exists(root.resolve(name)) : holds(name, text)) {
        return (System.nanoTime() - start) / 1e6;
      }
      LockSupport.parkNanos(300_000);
    }
    return -1;
  }

  private boolean holds(String name, String text) {
    try {
      return Files.readString(root.resolve(name)).contains(text);
    } catch (IOException e) {
      return false;
    }
  }

  /** Saves a source again and again, and returns the usual time until its output follows. */
  double saves(String source, String output, UnaryOperator<String> content) throws Exception {
    // A watcher that is still starting may miss the first ones, or find them by itself.
    for (int arrived = 0, tries = 0; arrived < 2; tries++) {
      arrived += save(source, output, content, 2000 + 1000L * tries) < 0 ? 0 : 1;
      Thread.sleep(500);
    }
    double first = save(source, output, content, 60_000);
    return median(
        first > 200 ? 1 : 10,
        first > 200 ? 5 : 31,
        round -> {
          Thread.sleep(100 + (long) first / 2);
          return arrived(save(source, output, content, 60_000));
        });
  }

  static double arrived(double time) {
    if (time < 0) {
      throw new IllegalStateException("a change never arrived");
    }
    return time;
  }

  private double save(String source, String output, UnaryOperator<String> content, long patience)
      throws Exception {
    String mark = UUID.randomUUID().toString();
    String text = content.apply(mark);
    return await(() -> Files.writeString(root.resolve(source), text), output, mark, patience);
  }

  @Override
  public void close() throws Exception {
    for (Process process : background) {
      process.descendants().forEach(ProcessHandle::destroy);
      process.destroy();
      process.waitFor();
    }
    time(List.of("rm", "-rf", root.toString()));
  }
}
