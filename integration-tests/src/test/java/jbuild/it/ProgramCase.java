package jbuild.it;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A test of the real program, with an empty project. */
abstract class ProgramCase {
  static final String PAGES =
      """
      [rule.pages]
      from = "src/**/*.md"
      to = "out/**/*.html"
      run = "cp {{in}} {{out}}"
      """;

  private static boolean launched;

  @TempDir Path scratch;
  Folder project;
  private final List<Jbuild> started = new ArrayList<>();

  /** A first launch makes the class archive. The test JVMs take turns, so that only one does. */
  @BeforeAll
  static void launchOnce(@TempDir Path folder) throws Exception {
    if (!launched) {
      try (FileChannel turn = FileChannel.open(Path.of("target/launch.lock"), CREATE, WRITE)) {
        turn.lock();
        new Jbuild(Jbuild.command(folder, "--version"), folder).exitsWith(0);
      }
      launched = true;
    }
  }

  @BeforeEach
  void createProject() throws IOException {
    scratch = scratch.toRealPath();
    project = folder();
  }

  @AfterEach
  void endProcesses() throws InterruptedException {
    for (Jbuild jbuild : started) {
      jbuild.close();
    }
  }

  Folder folder() throws IOException {
    return new Folder(Files.createTempDirectory(scratch, "p "));
  }

  Jbuild start(ProcessBuilder command) throws IOException {
    Jbuild jbuild = new Jbuild(command, scratch);
    started.add(jbuild);
    return jbuild;
  }

  Jbuild start(String... arguments) throws IOException {
    return start(Jbuild.command(project.root(), arguments));
  }

  /** Starts a watch with --json, and waits for its first round. */
  Jbuild watch(String... arguments) throws IOException {
    Jbuild watch =
        start(
            Stream.concat(Stream.of("--watch", "--json"), Stream.of(arguments))
                .toArray(String[]::new));
    watch.nextRound();
    return watch;
  }

  /** What a clean build makes in out/, from the project's build file and these names. */
  Map<String, String> cleanBuild(String... sources) throws Exception {
    Folder clean = folder().copy(project, "jbuild.toml").copy(project, sources);
    start(Jbuild.command(clean.root())).exitsWith(0);
    return clean.files("out");
  }

  void awaitText(String name, String text) {
    Jbuild.eventually(
        () -> assertThat(project.path(name)).as("%s", started).exists().content().isEqualTo(text));
  }

  /** Waits for a command to write a process's number into a file, and returns that. */
  long awaitPid(String name) {
    Jbuild.eventually(() -> assertThat(project.read(name)).endsWith("\n"));
    return Long.parseLong(project.read(name).strip());
  }

  /** A process that nobody has reaped has no command. */
  static boolean isRunning(long pid) {
    return ProcessHandle.of(pid).flatMap(process -> process.info().command()).isPresent();
  }

  /** Finds a program. If it is missing the test is skipped or, under CI, fails. */
  static Path needs(String program) {
    Optional<Path> found =
        Stream.of(System.getenv("PATH").split(File.pathSeparator))
            .map(folder -> Path.of(folder, program))
            .filter(Files::isExecutable)
            .findFirst();
    String reason = "this test needs " + program + ", which is not on the PATH";
    assertThat(found.isPresent() || !"true".equals(System.getenv("CI"))).as(reason).isTrue();
    Assumptions.assumeTrue(found.isPresent(), reason);
    return found.orElseThrow();
  }
}
