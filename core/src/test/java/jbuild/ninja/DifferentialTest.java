package jbuild.ninja;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import jbuild.session.ProjectCase;
import jbuild.session.TestProject;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Random files and edits, side by side with Ninja. The property manifests makes it longer. */
class DifferentialTest extends ProjectCase {
  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("manifests", 10));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void itMakesWhatNinjaDoesAndRunsNothingMore(int seed) throws Exception {
    Random random = new Random(seed);
    RandomManifest manifest = new RandomManifest(random);
    TestProject peer = new TestProject(Files.createDirectory(scratch.resolve("peer")));
    BiConsumer<String, String> write =
        (name, text) -> List.of(project, peer).forEach(one -> one.write(name, text));
    manifest.sources.forEach(source -> write.accept(source, manifest.source()));
    for (int round = 0; round < 6; round++) {
      manifest.files().forEach(write);
      write.accept("log", "");
      RealNinja.ON_PATH.run(peer);
      project.build().ran();
      assertThat(project.read("log").lines())
          .as("round %d", round)
          .doesNotHaveDuplicates()
          .isSubsetOf(peer.read("log").lines().toList());
      assertThat(results(project)).as("round %d", round).isEqualTo(results(peer));
      assertThat(project.build().ran()).isEmpty();

      edit(manifest, random, List.of(project, peer));
    }
  }

  /** Beside a folder that Ninja alone builds, another is built by the two tools at random. */
  @ParameterizedTest
  @MethodSource("seeds")
  void theTwoTakeTurnsInOneFolder(int seed) throws Exception {
    RealNinja ninja = RealNinja.values()[seed % 2];
    Random random = new Random(seed);
    RandomManifest manifest = new RandomManifest(random);
    TestProject peer = new TestProject(Files.createDirectory(scratch.resolve("peer")));
    List<TestProject> both = List.of(project, peer);
    manifest.sources.forEach(source -> write(both, source, manifest.source()));
    for (int round = 0; round < 6; round++) {
      manifest.files().forEach((name, text) -> write(both, name, text));
      write(both, "log", "");
      ninja.run(peer);
      // The first turn decides the log's version, which must be this Ninja's.
      if (random.nextBoolean() || (round == 0 && ninja == RealNinja.NEWEST)) {
        ninja.run(project);
        assertThat(project.build().ran()).as("after Ninja in round %d", round).isEmpty();
      } else {
        project.build().ran();
      }
      assertThat(ninja.run(project, "-d", "explain"))
          .as("round %d", round)
          .isEqualTo("ninja: no work to do.\n");
      assertThat(project.read("log").lines())
          .as("round %d", round)
          .doesNotHaveDuplicates()
          .isSubsetOf(peer.read("log").lines().toList());
      assertThat(results(project)).as("round %d", round).isEqualTo(results(peer));
      edit(manifest, random, both);
    }
  }

  private static void write(List<TestProject> folders, String name, String text) {
    folders.forEach(folder -> folder.write(name, text));
  }

  private static void edit(RandomManifest manifest, Random random, List<TestProject> folders) {
    RealNinja.awaitNextTick(folders.get(0));
    for (int edits = random.nextInt(3); edits >= 0; edits--) {
      String output =
          manifest.outputs.isEmpty()
              ? "none"
              : manifest.outputs.get(random.nextInt(manifest.outputs.size()));
      switch (random.nextInt(4)) {
        case 0 -> manifest.changeACommand();
        case 1 -> folders.forEach(one -> one.path(output).toFile().delete());
        default -> write(folders, manifest.sources.get(random.nextInt(5)), manifest.source());
      }
    }
  }

  private static Map<String, String> results(TestProject folder) {
    Map<String, String> files = folder.files("");
    files
        .keySet()
        .removeIf(name -> name.equals("log") || name.equals("tick") || name.startsWith(".ninja_"));
    return files;
  }
}
