package jbuild.session;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import jbuild.event.Event;
import jbuild.text.Damage;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Two projects get the same edits and builds. One never has a snapshot. The other starts from its
 * snapshot, which may also be new, old, missing or damaged. Both must run the same jobs, and end
 * with the same files. The property snapshots makes it longer.
 */
class SnapshotPropertyTest {
  private static final String RULES =
      """
      [vars]
      mode = "a"
      word = { run = "cat word" }
      [rule.base]
      from = "src/**/*.a"
      to = "out/b/**/*.b"
      step = "copy"
      [rule.over]
      from = "src/*.o"
      to = "out/b/*.b"
      priority = 1
      step = "copy"
      [rule.folder]
      from = "src/**/x.*"
      to = "out/f/"
      step = "copy"
      [rule.unpack]
      from = "out/f/**/*.a"
      to = "out/u/**/*.u"
      step = "copy"
      [rule.checked]
      from = "src/d/*.a"
      to = "out/c/*.c"
      run = "! grep -q 3 {{in}} && echo {{mode}} {{word}} | cat - {{in}} > {{out}}"
      [rule.all]
      from = "out/{b,u}/**"
      to = "out/all"
      run = "tail -v /dev/null {{in}} > {{out}}"
      [task.lint]
      from = "src/*.o"
      each = true
      run = "true"
      [task.show]
      needs = ["checked", "lint"]
      run = "true"
      """;

  private static final String JAVA =
      """
      public class Build implements jbuild.api.BuildFile {
        public void define(jbuild.api.Rules rules) {
          var text = rules.<String, String>cachedOracle("text", (context, name) -> context.read(name));
          rules.rule("tags").to("out/t/*.txt").<String>jobs(
              context -> {
                var found = new java.util.TreeMap<String, String>();
                for (var source : context.glob("src/**/*.o")) {
                  found.put("out/t/" + context.ask(text, source.toString()) + ".txt", source.toString());
                }
                return found;
              },
              (job, source) -> job.write(job.out(), source.substring(source.indexOf("src/")) + job.ask(text, source)));
        }
      }
      """;

  private static final String EDGES =
      """
      rule cc
        command = ! grep -q 3 $in && cat $in $$(sed 's,^,src/h,' $in) > $out && echo $out: $$(sed 's,^,src/h,' $in) > $out.d
        depfile = $out.d
        deps = gcc
      rule link
        command = cat $in > $out
      rule settle
        command = cmp -s $in $out || cat $in > $out
        restat = 1
      build out/x: cc src/x
      build out/y: cc src/y
      build out/z: settle out/y
      build out/all: link out/x out/z
      build both: phony out/x out/y
      """;

  private Random random;
  private TestProject plain;
  private TestProject resumed;
  private byte[] oldSnapshot;

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("snapshots", 2));
  }

  private void both(Consumer<TestProject> change) {
    change.accept(plain);
    change.accept(resumed);
  }

  private void begin(Path scratch, int seed) throws IOException {
    random = new Random(seed * 7919L);
    plain = new TestProject(scratch.toRealPath().resolve("plain"));
    resumed = new TestProject(scratch.toRealPath().resolve("resumed"));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void rules(int seed, @TempDir Path scratch) throws IOException {
    begin(scratch, seed);
    both(
        project ->
            project.rules(RULES).write("word", "1").write("src/d/x.a", "1").write("src/y.o", "1"));
    if (seed % 2 == 1) {
      both(project -> project.write("Build.java", JAVA));
    }
    for (int round = 0; round < 14; round++) {
      for (int edits = random.nextInt(4); edits > 0; edits--) {
        editSources();
      }
      compareBuilds(pick("", "", "", "", "base", "show", "all", "mode=b", "out/f"));
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void ninjaFile(int seed, @TempDir Path scratch) throws IOException {
    begin(scratch, seed);
    for (String name : List.of("x", "y", "h1", "h2")) {
      both(project -> project.write("build.ninja", EDGES).write("src/" + name, "1\n"));
    }
    for (int round = 0; round < 12; round++) {
      for (int edits = random.nextInt(3); edits > 0; edits--) {
        String name = pick("src/x", "src/y", "src/h1", "src/h2", "out/x", "out/all", ".ninja_log");
        String text = pick("1\n", "2\n", "1\n", "2\n", "3\n");
        both(
            project -> {
              if (name.startsWith("src/")) {
                project.write(name, text);
              } else {
                project.shell("rm -f " + name);
              }
            });
      }
      compareBuilds(pick("", "", "both", "out/z"));
    }
  }

  private void editSources() {
    String name =
        pick("src/", "src/d/", "src/d/", "src/e/") + pick("x", "y", "z") + pick(".a", ".a", ".o");
    String text = pick("1", "2", "3");
    List<String> outputs = List.copyOf(plain.files("out").keySet());
    String output = outputs.isEmpty() ? "none" : outputs.get(random.nextInt(outputs.size()));
    switch (random.nextInt(12)) {
      case 0 -> both(project -> project.write("word", text));
      case 1 -> both(project -> project.shell("rm -f " + output));
      case 2, 3 -> both(project -> project.shell("rm -f " + name));
      case 4 ->
          both(project -> project.shell("if [ -d src/e ]; then rm -rf src/d; mv src/e src/d; fi"));
      case 5 ->
          both(
              project ->
                  project.shell(
                      "if [ -f %1$s ]; then cp -p %1$s old; printf %2$s > %1$s; touch -r old %1$s; fi"
                          .formatted(name, text)));
      default -> both(project -> project.write(name, text));
    }
  }

  private void compareBuilds(String word) throws IOException {
    String[] words = Stream.of("-k", word).filter(one -> !one.isEmpty()).toArray(String[]::new);
    Files.deleteIfExists(plain.path(".jbuild/snapshot"));
    disturbSnapshot();
    resumed.settled();
    TestProject.Result expected = plain.build(words);
    List<Event> events = new ArrayList<>();
    TestProject.Result result;
    try (Session session = resumed.open(events, words)) {
      result = new TestProject.Result(session.build(), events);
      if (random.nextInt(3) == 0) {
        // Outputs that are too fresh are left to the next start, and that must not hide a fault.
        resumed.settled();
        session.saveSnapshot();
      }
    }
    assertThat(result.roundResult()).as("%s", events).isEqualTo(expected.roundResult());
    assertThat(result.succeeded()).containsExactlyInAnyOrderElementsOf(expected.succeeded());
    assertThat(result.failed()).containsExactlyInAnyOrderElementsOf(expected.failed());
    assertThat(result.warnings()).containsExactlyInAnyOrderElementsOf(expected.warnings());
    assertThat(removed(result)).containsExactlyInAnyOrderElementsOf(removed(expected));
    assertThat(resumed.files("out")).isEqualTo(plain.files("out"));
  }

  private static List<Event> removed(TestProject.Result result) {
    return result.events().stream().filter(Event.Removed.class::isInstance).toList();
  }

  private void disturbSnapshot() throws IOException {
    Path file = resumed.path(".jbuild/snapshot");
    int choice = random.nextInt(16);
    if (!Files.exists(file)) {
      return;
    } else if (choice == 0) {
      Files.delete(file);
    } else if (choice == 1) {
      Damage.to(file, random.nextLong());
    } else if (choice == 2 && oldSnapshot != null) {
      Files.write(file, oldSnapshot);
    } else if (choice < 6) {
      oldSnapshot = Files.readAllBytes(file);
    }
  }

  private String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
