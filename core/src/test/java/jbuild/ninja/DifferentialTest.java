package jbuild.ninja;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import jbuild.files.Stamp;
import jbuild.session.ProjectCase;
import jbuild.session.TestProject;
import org.awaitility.Awaitility;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Random files and edits, side by side with Ninja. The property manifests makes it longer. */
class DifferentialTest extends ProjectCase {
  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("manifests", 15));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void itMakesWhatNinjaDoesAndRunsNothingMore(int seed) throws Exception {
    needs("ninja");
    Random random = new Random(seed);
    RandomManifest manifest = new RandomManifest(random);
    TestProject peer = new TestProject(Files.createDirectory(scratch.resolve("peer")));
    BiConsumer<String, String> write =
        (name, text) -> List.of(project, peer).forEach(one -> one.write(name, text));
    manifest.sources.forEach(source -> write.accept(source, manifest.source()));
    for (int round = 0; round < 6; round++) {
      manifest.files().forEach(write);
      write.accept("log", "");
      Process ninja =
          new ProcessBuilder("ninja")
              .directory(peer.path("").toFile())
              .redirectErrorStream(true)
              .start();
      String said = new String(ninja.getInputStream().readAllBytes(), UTF_8);
      assertThat(ninja.waitFor()).as(said).isZero();
      project.build().ran();
      assertThat(project.read("log").lines())
          .as("round %d", round)
          .doesNotHaveDuplicates()
          .isSubsetOf(peer.read("log").lines().toList());
      assertThat(results(project)).as("round %d", round).isEqualTo(results(peer));
      assertThat(project.build().ran()).isEmpty();

      // Ninja misses an edit that has the time of the output.
      Awaitility.await()
          .pollInterval(Duration.ofMillis(2))
          .until(() -> Stamp.read(peer.path("log"), true).changedBefore(Stamp.now()));
      for (int edits = random.nextInt(3); edits >= 0; edits--) {
        String output =
            manifest.outputs.isEmpty()
                ? "none"
                : manifest.outputs.get(random.nextInt(manifest.outputs.size()));
        switch (random.nextInt(4)) {
          case 0 -> manifest.changeACommand();
          case 1 -> List.of(project, peer).forEach(one -> one.path(output).toFile().delete());
          default -> write.accept(manifest.sources.get(random.nextInt(5)), manifest.source());
        }
      }
    }
  }

  private static Map<String, String> results(TestProject folder) {
    Map<String, String> files = folder.files("");
    files.keySet().removeIf(name -> name.equals("log") || name.startsWith(".ninja_"));
    return files;
  }
}
