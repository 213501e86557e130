package jbuild.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Random abuse of the real program. The properties storms, kills and saves make it longer. */
class StormTest extends FaultCase {
  /** A job that finds its sources by tracing, writes a by-product, and fails on a bad one. */
  private static final String TRACED =
      """
    [rule.traced]
    to = "out/traced.txt"
    trace = true
    run = "find src -name '*.md' | sort | xargs cat > out/traced.log; cp out/traced.log {{out}}; ! grep -q bad {{out}}"
    """;

  private static String rules(Random random) {
    return """
        [rule.pages]
        from = "src/**/*.md"
        to = "out/p/**/*.html"
        run = "cp {{in}} {{out}}; echo %d >> {{out}}; sleep 0.0%d; if grep -q bad {{in}}; then exit 1; fi"
        [rule.index]
        from = "out/p/**/*.html"
        to = "out/index"
        run = "tail -v /dev/null {{in}} > {{out}}"
        """
            .formatted(random.nextInt(2), random.nextInt(2) * 3)
        + (random.nextBoolean() ? TRACED : "")
        + (random.nextBoolean()
            ? "[rule.tree]\nfrom = 'src/**/*.md'\nto = 'out/t/'\nstep = 'copy'\n"
            : "")
        + (random.nextBoolean()
            ? "[rule.chain]\nfrom = 'out/t/**/*.md'\nto = 'out/c/**/*.txt'\nstep = 'copy'\n"
            : "");
  }

  static IntStream storms() {
    return IntStream.range(Integer.getInteger("firstStorm", 0), Integer.getInteger("storms", 2));
  }

  @ParameterizedTest
  @MethodSource("storms")
  void aStormEndsWithTheOutputsOfACleanBuild(int seed) throws Exception {
    needs("strace");
    Random random = new Random(seed);
    project.rules(rules(random)).write("src/keep.md", "");
    if (seed % 2 == 1) {
      // The watch starts from a snapshot, and finds some changes there.
      for (int i = 0; i < 8; i++) {
        project.write(source(random), "before");
      }
      start("-k").process().waitFor();
      project.save("src/keep.md", "changed");
    }
    Jbuild watch = watch();
    for (int i = 0; i < 40; i++) {
      strike(random);
      // The gaps are the test's input, and wait for nothing.
      LockSupport.parkNanos(random.nextInt(50_000_000));
    }
    project.rules(rules(random));
    for (Map.Entry<String, String> source : project.files("src").entrySet()) {
      if (source.getValue().equals("bad")) {
        project.save(source.getKey(), "mended");
      }
    }
    Map<String, String> clean = cleanBuild("src");
    Jbuild.eventually(() -> assertThat(project.files("out")).as("%s", watch).isEqualTo(clean));
    awaitGoodRound(watch);
    assertThat(watch.err()).doesNotContain("a fault in jbuild", "never settles", "cycle");
    // Nothing says who has removed a source in mid-run, so what was made of it is kept.
    assertThat(watch.err().lines().filter(line -> line.contains("replaced/")))
        .allMatch(line -> line.contains(" while it was made"));
  }

  private void strike(Random random) throws IOException {
    String name = source(random);
    String other = source(random);
    String folder = "src/d" + random.nextInt(3);
    String otherFolder = "src/d" + random.nextInt(3);
    switch (random.nextInt(12)) {
      case 0 -> project.write("jbuild.toml", random.nextInt(3) == 0 ? "[rule" : rules(random));
      case 1 -> project.write(name, "bad");
      case 2, 3 -> project.save(name, "" + random.nextInt(4));
      case 4, 5 -> project.write(name, "moved").move(name, other);
      case 6 -> Files.deleteIfExists(project.path(name));
      case 7 -> project.write(folder + "/x.md", "").delete(folder);
      case 8 -> {
        if (Files.exists(project.path(folder)) && !Files.exists(project.path(otherFolder))) {
          project.move(folder, otherFolder);
        }
      }
      default -> project.write(name, "" + random.nextInt(4));
    }
  }

  private static String source(Random random) {
    return "src/"
        + List.of("", "d0/", "d1/", "d1/e/").get(random.nextInt(4))
        + random.nextInt(3)
        + ".md";
  }

  @Test
  void afterAKillAtAnyMomentTheNextRunRedoesOnlyWhatWasRunning() throws Exception {
    Random random = new Random(1);
    project.rules(
        PAGES.replace("cp {{in}} {{out}}", "echo half > {{out}}; sleep 0.01; cp {{in}} {{out}}")
            + "[rule.tree]\nfrom = 'pages'\nto = 'tree/'\nstep = 'copy'");
    for (int kill = 0; kill < Integer.getInteger("kills", 5); kill++) {
      Map<String, String> expected = new TreeMap<>();
      Files.createDirectories(project.path("src"));
      project.delete("src");
      for (int i = kill % 3; i < 20; i++) {
        project.write("src/" + i + ".md", "text " + kill);
        expected.put("out/" + i + ".html", "text " + kill);
      }
      disturbSnapshot(kill, random);
      Jbuild killed = start("--json", "-j2");
      int events = random.nextInt(22);
      while (killed.out().lines().count() < events && killed.process().isAlive()) {
        LockSupport.parkNanos(1_000_000);
      }
      LockSupport.parkNanos(random.nextInt(events == 0 ? 600_000_000 : 30_000_000));
      killed.process().destroyForcibly().waitFor();
      List<String> finished = new Jbuild.Round(killed.events()).jobs("ran");
      disturbSnapshot(kill + 3, random);
      Jbuild next = start("--json").exitsWith(0);
      assertThat(next.nextRound().ran())
          .as("kill %d", kill)
          .filteredOn(finished::contains)
          .hasSizeLessThanOrEqualTo(2);
      // What a killed job left may be the user's by now, so a copy of it is kept.
      assertThat(next.err().lines())
          .as("kill %d", kill)
          .allMatch(line -> line.contains("which either a job or you may have written"));
      assertThat(project.files("out")).isEqualTo(expected);
      assertThat(project.files("tree"))
          .hasSameSizeAs(expected)
          .allSatisfy(
              (name, text) ->
                  assertThat(expected).containsEntry(name.replace("tree/", "out/"), text));
    }
  }

  /**
   * Most turns leave the snapshot alone. The others remove it, cut it, flip a byte, or put an old
   * one back.
   */
  private void disturbSnapshot(int turn, Random random) throws IOException {
    Path file = project.path(".jbuild/snapshot");
    Path old = scratch.resolve("old snapshot");
    if (!Files.exists(file)) {
      return;
    }
    byte[] bytes = Files.readAllBytes(file);
    switch (turn % 8) {
      case 0 -> Files.delete(file);
      case 2 -> Files.write(file, Arrays.copyOf(bytes, random.nextInt(bytes.length)));
      case 4 -> {
        bytes[random.nextInt(bytes.length)] ^= 1;
        Files.write(file, bytes);
      }
      case 6 -> Files.write(file, Files.exists(old) ? Files.readAllBytes(old) : bytes);
      default -> Files.write(old, bytes);
    }
  }

  @Test
  @Tag("long")
  void overManySavesItsFootprintLevelsOff() throws Exception {
    int saves = Integer.getInteger("saves", 1000);
    project.rules(PAGES).write("src/keep.md", "");
    Jbuild watch = start("--watch", "-q");
    List<List<Long>> footprints = new ArrayList<>();
    for (int i = 1; i <= saves; i++) {
      // Every tenth save is of a file with a name that has not been seen before.
      String stem = i % 10 == 0 ? "n" + i : "f" + i % 10;
      project.save("src/" + stem + ".md", "save " + i);
      for (long until = System.nanoTime() + 60_000_000_000L;
          !has("out/" + stem + ".html", "save " + i); ) {
        assertThat(System.nanoTime() - until).as("save %d arrives", i).isNegative();
        LockSupport.parkNanos(500_000);
      }
      if (i % 100 == 0) {
        shell("rm src/n*");
      }
      if (i % (saves / 4) == 0) {
        footprints.add(footprint(watch));
      }
    }
    System.out.println("heap, threads, descriptors and state after each quarter: " + footprints);
    List<Long> slack = List.of(1_000_000L, 8L, 8L, 500_000L);
    for (int i = 0; i < slack.size(); i++) {
      assertThat(footprints.get(3).get(i))
          .as("%s", footprints)
          .isLessThan(footprints.get(0).get(i) + slack.get(i));
    }
  }

  private boolean has(String name, String text) {
    try {
      return project.read(name).equals(text);
    } catch (UncheckedIOException e) {
      return false;
    }
  }

  private List<Long> footprint(Jbuild watch) throws Exception {
    String pid = Long.toString(watch.process().pid());
    String jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd").toString();
    String histogram =
        start(new ProcessBuilder(jcmd, pid, "GC.class_histogram")).exitsWith(0).out().strip();
    return List.of(
        Long.parseLong(histogram.substring(histogram.lastIndexOf(' ') + 1)),
        (long) new File("/proc/" + pid + "/task").list().length,
        (long) new File("/proc/" + pid + "/fd").list().length,
        Stream.of(project.path(".jbuild").toFile().listFiles()).mapToLong(File::length).sum());
  }
}
