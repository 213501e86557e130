package jbuild.it;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.jr.ob.JSON;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.awaitility.Awaitility;
import org.awaitility.core.ThrowingRunnable;

/** The real program, started through its launcher. */
final class Jbuild implements AutoCloseable {
  static final Path CHECKOUT = Path.of(System.getProperty("jbuild.checkout"));
  static final Path JAR = CHECKOUT.resolve("console/target/jbuild.jar");
  private static final Duration PATIENCE = Duration.ofSeconds(Long.getLong("patience", 60));

  private final Process process;
  private final Path out;
  private final Path err;
  private int roundsTaken;

  Jbuild(ProcessBuilder builder, Path logs) throws IOException {
    out = Files.createTempFile(logs, "out", ".log");
    err = Files.createTempFile(logs, "err", ".log");
    process = builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
  }

  static ProcessBuilder command(Path folder, String... arguments) {
    List<String> words = new ArrayList<>(List.of(CHECKOUT.resolve("jbuild").toString()));
    words.addAll(List.of(arguments));
    ProcessBuilder builder = new ProcessBuilder(words).directory(folder.toFile());
    builder.environment().put("JBUILD_JAR", JAR.toString());
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    builder.environment().keySet().removeAll(List.of("CI", "NO_COLOR"));
    return builder;
  }

  /** Waits until an assertion holds. It asks ever less often, to leave the cores to the program. */
  static void eventually(ThrowingRunnable assertion) {
    Awaitility.await()
        .atMost(PATIENCE)
        .pollDelay(Duration.ZERO)
        .pollInterval((count, last) -> Duration.ofMillis(Math.min(5L * count, 100)))
        .pollInSameThread()
        .ignoreExceptionsInstanceOf(UncheckedIOException.class)
        .untilAsserted(assertion);
  }

  Process process() {
    return process;
  }

  int exitCode() throws InterruptedException {
    assertThat(process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS))
        .as("ended: %s", this)
        .isTrue();
    return process.exitValue();
  }

  Jbuild exitsWith(int code) throws InterruptedException {
    assertThat(exitCode()).as("%s", this).isEqualTo(code);
    return this;
  }

  void signal(String name) throws Exception {
    assertThat(
            new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid()).start().waitFor())
        .isZero();
  }

  String out() {
    return Folder.text(out);
  }

  String err() {
    return Folder.text(err);
  }

  /** The events so far, of a run with --json. */
  List<Map<String, Object>> events() {
    String text = out();
    List<Map<String, Object>> events = new ArrayList<>();
    for (String line : text.substring(0, text.lastIndexOf('\n') + 1).lines().toList()) {
      try {
        events.add(JSON.std.mapFrom(line));
      } catch (IOException e) {
        throw new AssertionError("not JSON: " + line, e);
      }
    }
    return events;
  }

  /** The events of one round, of which the last is its "build". */
  record Round(List<Map<String, Object>> events) {
    boolean ok() {
      return (Boolean) events.get(events.size() - 1).get("ok");
    }

    List<String> jobs(String status) {
      return events.stream()
          .filter(event -> status.equals(event.get("status")))
          .map(event -> (String) event.get("target"))
          .toList();
    }

    /** The jobs that ran. The round must have succeeded. */
    List<String> ran() {
      assertThat(ok()).as("%s", events).isTrue();
      return jobs("ran");
    }
  }

  List<Round> rounds() {
    List<Round> rounds = new ArrayList<>();
    List<Map<String, Object>> current = new ArrayList<>();
    for (Map<String, Object> event : events()) {
      current.add(event);
      if (event.get("event").equals("build")) {
        rounds.add(new Round(current));
        current = new ArrayList<>();
      }
    }
    return rounds;
  }

  /** Waits for the round after the one that this last returned. */
  Round nextRound() {
    eventually(
        () -> assertThat(rounds().size()).as("rounds of %s", this).isGreaterThan(roundsTaken));
    return rounds().get(roundsTaken++);
  }

  @Override
  public void close() throws InterruptedException {
    process.destroy();
    if (!process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS)) {
      process.destroyForcibly();
    }
  }

  @Override
  public String toString() {
    return "jbuild with output:\n" + out() + "and errors:\n" + err();
  }
}
