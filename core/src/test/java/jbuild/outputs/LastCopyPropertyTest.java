package jbuild.outputs;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import jbuild.session.ProjectCase;
import jbuild.session.TestProject;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Random projects whose commands move, link and edit files, fail, or are killed. Each text that the
 * user writes is unique, and no command destroys one, so a text that goes missing is jbuild's
 * doing. The property projects makes it longer.
 */
class LastCopyPropertyTest extends ProjectCase {
  private static final List<String> COMMANDS =
      List.of(
          "cp IN OUT",
          "mv IN OUT",
          "ln IN OUT",
          "ln -sr IN OUT",
          "cp IN OUT; rm IN",
          "ln IN OUT; rm IN",
          "cat IN > OUT; : > IN",
          "cp IN OUT; echo edited > IN",
          "sed -i s/x/y/ IN; cp IN OUT",
          "mv IN OUT.old; cp OUT.old IN; cp IN OUT",
          "mv IN aside; mv aside OUT",
          "mv IN OUT; echo new > IN",
          "true");
  private static final List<String> FILES = List.of("a", "b", "c");

  private final Set<String> texts = new HashSet<>();
  private final List<String> story = new ArrayList<>();
  private Random random;
  private boolean ninja;
  private boolean traced;
  private int serial;

  static IntStream seeds() {
    return IntStream.range(
        Integer.getInteger("firstProject", 0), Integer.getInteger("projects", 24));
  }

  private <T> T any(List<T> items) {
    return items.get(random.nextInt(items.size()));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void noTextThatTheUserWroteIsLost(int seed) throws IOException {
    random = new Random(seed * 7919L);
    ninja = seed % 3 == 0;
    traced = seed % 3 == 1;
    if (traced) {
      needs("strace");
    }
    for (String file : FILES) {
      save("src/" + file);
    }
    writeRules();
    for (int step = 0; step < 14; step++) {
      switch (random.nextInt(12)) {
        case 0 -> save("src/" + any(FILES));
        case 1 -> save("out/" + any(FILES));
        case 2 -> remove("src/" + any(FILES));
        case 3, 4 -> writeRules();
        case 5 ->
            tell(
                "mkdir -p src other; if [ -e out ]; then mv out moved"
                    + serial++
                    + "; fi; ln -s "
                    + any(List.of("src", "other"))
                    + " out");
        case 6 -> {
          story.add("clean");
          project.clean();
        }
        default -> build();
      }
      assertThat(survivors()).as("%s", String.join("\n", story)).containsAll(texts);
    }
  }

  private void tell(String script) {
    story.add(script);
    project.shell(script);
  }

  private void remove(String name) throws IOException {
    story.add("remove " + name);
    if (Files.isRegularFile(project.path(name), NOFOLLOW_LINKS)) {
      project.read(name).lines().forEach(texts::remove);
    }
    Files.deleteIfExists(project.path(name));
  }

  private void save(String name) throws IOException {
    remove(name);
    String text = "note " + serial++;
    story.add("write " + text + " to " + name);
    Files.createDirectories(project.path(name).getParent().toFile().getCanonicalFile().toPath());
    Files.writeString(project.path(name), text + "\n");
    texts.add(text);
  }

  private void writeRules() {
    // A command that overwrote a name of its own choosing would itself destroy what is there.
    String command =
        "set -e; test -f IN; test ! -e OUT.old; test ! -e aside; "
            + (ninja ? "rm -f OUT; " : "")
            + any(COMMANDS)
            + any(List.of("", "", "", "; false", "; test -e ../killed || cp -a . ../killed"));
    String text;
    if (ninja) {
      text =
          "rule r\n  command = "
              + command.replace("IN", "$in").replace("OUT", "${out}")
              + "\nbuild all: phony\n"
              + FILES.stream()
                  .filter(file -> random.nextInt(4) > 0)
                  .map(file -> "build out/%s: r src/%s\n".formatted(file, file))
                  .collect(Collectors.joining());
    } else {
      String shape =
          any(
              List.of(
                  "from = 'src/*'\nto = 'out/*'",
                  "from = 'src/*'\nto = 'out/*'",
                  "from = 'src/a'\nto = 'out/'",
                  "to = 'out/a'"));
      boolean declared = shape.startsWith("from");
      text =
          !declared && !traced
              ? "[task.none]"
              : "[rule.r]\n%s\ntrace = %b\nrun = '%s'"
                  .formatted(
                      shape,
                      traced,
                      // Only a declared input is compared with the outputs, and this one has none.
                      (shape.endsWith("*'")
                          ? command.replace("IN", "{{in}}").replace("OUT", "{{out}}")
                          : "test ! -L out; test ! -e out/a; "
                              + command.replace("IN", "src/a").replace("OUT", "out/a")));
    }
    story.add(text);
    project.write(ninja ? "build.ninja" : "jbuild.toml", text);
  }

  /** A copy of the project that a command has made in mid-run is what a kill would have left. */
  private void build() {
    boolean again = random.nextInt(4) == 0;
    story.add(again ? "build -B" : "build");
    TestProject.Result result = project.settled().build("-j1", "-k", again ? "-B" : "-k");
    story.add("  " + result.warnings());
    assertThat(result.events().toString()).doesNotContain("a fault in jbuild");
    if (Files.exists(scratch.resolve("killed"))) {
      story.add("killed");
      new TestProject(scratch).shell("rm -rf 'a project'; mv killed 'a project'");
    }
  }

  private Set<String> survivors() throws IOException {
    try (Stream<Path> all = Files.walk(project.path(""))) {
      return all.filter(path -> Files.isRegularFile(path, NOFOLLOW_LINKS))
          .map(path -> project.path("").relativize(path).toString())
          .filter(name -> !name.startsWith(".jbuild/") || name.startsWith(".jbuild/replaced/"))
          .flatMap(name -> project.read(name).lines())
          .collect(Collectors.toSet());
    }
  }
}
