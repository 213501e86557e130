package jbuild.ninja;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import jbuild.files.Stamp;
import jbuild.process.ProgramLookup;
import jbuild.session.TestProject;
import org.awaitility.Awaitility;

/**
 * The releases of Ninja that judge jbuild: the one on the PATH, and the newer one that .ci/run
 * installs.
 */
enum RealNinja {
  ON_PATH,
  NEWEST;

  private String program() {
    String cache =
        System.getenv().getOrDefault("XDG_CACHE_HOME", System.getenv("HOME") + "/.cache");
    Path found =
        this == ON_PATH ? ProgramLookup.find("ninja") : Path.of(cache, "jbuild/ninja/bin/ninja");
    boolean installed = found != null && Files.isExecutable(found);
    assumeTrue(installed || System.getenv("CI") != null, "this Ninja is not installed");
    assertThat(installed).as("Ninja %s is installed", this).isTrue();
    return found.toString();
  }

  /** Runs it, and returns what it printed. It must succeed. */
  String run(TestProject project, String... arguments) throws IOException, InterruptedException {
    List<String> words = Stream.concat(Stream.of(program()), Stream.of(arguments)).toList();
    Process ninja =
        new ProcessBuilder(words)
            .directory(project.path("").toFile())
            .redirectErrorStream(true)
            .start();
    String said = new String(ninja.getInputStream().readAllBytes(), UTF_8);
    assertThat(ninja.waitFor()).as(said).isZero();
    return said;
  }

  /**
   * Waits until a new file would be newer than all in a project. Ninja misses an edit that has the
   * time of an output.
   */
  static void awaitNextTick(TestProject project) {
    project.write("tick", "");
    Awaitility.await()
        .pollInterval(Duration.ofMillis(2))
        .until(() -> Stamp.read(project.path("tick"), true).changedBefore(Stamp.now()));
  }
}
