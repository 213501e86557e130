package jbuild.buildjava;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import jbuild.session.RoundResult;
import jbuild.session.Session;
import jbuild.session.TestProject;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Rules whose jobs are found while building, and warnings that stand until they are mended. */
class FoundJobsTest extends JavaCase {
  /** Each post's first line is its slug, and the other lines are its tags. */
  private static final String POSTS =
      """
      Oracle<Path, List<String>> head = rules.cachedOracle("head", (c, post) -> c.read(post).lines().toList());
      rules.rule("tags").to("out/*.txt").jobs(
          c -> {
            List<Path> posts = c.glob("posts/*");
            List<List<String>> heads = c.askAll(head, posts);
            Map<String, List<String>> tags = new TreeMap<>();
            for (int i = 0; i < posts.size(); i++) {
              for (String tag : heads.get(i)) {
                tags.computeIfAbsent("out/" + tag + ".txt", t -> new ArrayList<>()).add(posts.get(i).getFileName().toString());
              }
            }
            return tags;
          },
          (job, posts) -> job.write(job.out(), String.join(" ", posts)));
      """;

  @BeforeEach
  void writePosts() {
    project.write("posts/a", "x\ny").write("posts/b", "y");
  }

  @Test
  void aJobRunsWhenItsValueChangesAndGoesWithIt() {
    assertThat(java(POSTS).build().ran()).containsExactlyInAnyOrder("out/x.txt", "out/y.txt");
    assertThat(project.build().ran()).isEmpty();
    assertThat(project.write("posts/b", "z").build().ran())
        .containsExactlyInAnyOrder("out/y.txt", "out/z.txt");
    assertThat(project.delete("posts/a").build().ran()).isEmpty();
    assertThat(project.files("out")).isEqualTo(Map.of("out/z.txt", "b"));
    assertThat(project.delete("out/z.txt").build().ran()).containsExactly("out/z.txt");
  }

  @Test
  void anOpenSessionFollowsTheValues() throws IOException {
    try (Session session =
        java(POSTS
                + "rules.rule(\"all\").from(\"tags\").to(\"all\").run(\"cat {{in}} > {{out}}\");")
            .open(new ArrayList<>(), "-w", "all")) {
      session.build();
      project.write("posts/a", "w");
      session.changed("posts/a");
      assertThat(session.build()).isEqualTo(RoundResult.BUILT);
    }
    assertThat(project.files("out")).containsOnlyKeys("out/w.txt", "out/y.txt");
    assertThat(project.read("all")).isEqualTo("ab");
  }

  @ParameterizedTest
  @ValueSource(strings = {"tags", "out", "out/*.txt", "out/x.txt", "copies", "copy/x.txt"})
  void itsOutputsAreTargetsAndInputsBeforeTheyAreFound(String target) {
    java(POSTS + "rules.rule(\"copies\").from(\"out/*.txt\").to(\"copy/*.txt\").step(\"copy\");");
    assertThat(project.build(target).ran()).contains("out/x.txt");
    assertThat(project.build(target).ran()).isEmpty();
    assertThat(project.write("posts/b", "x").build(target).ran()).contains("out/x.txt");
    project.clean("tags");
    assertThat(project.path("out")).doesNotExist();
  }

  @Test
  void theFinderSeesWhatOtherRulesMake() {
    java(POSTS + "rules.rule(\"post\").to(\"posts/c\").run(\"echo z > {{out}}\");");
    assertThat(project.build("-n").wouldRun()).containsExactly("posts/c");
    assertThat(project.build("tags").ran()).startsWith("posts/c").contains("out/z.txt");
  }

  @Test
  void nothingIsPrunedWhileTheFinderFailsOrHasNotRun() {
    java(POSTS + "rules.task(\"other\").run(\"true\");").build().ran();
    project.build("other").ran();
    assertThat(project.write("posts/b", "\0").build().errors(RoundResult.FAILED))
        .contains("posts/b:1");
    assertThat(project.files("out")).hasSize(2);
    java("rules.task(\"other\").run(\"true\");").build("other").ran();
    assertThat(project.path("out")).doesNotExist();
  }

  @Test
  void anEditOfAValuesMethodRerunsTheJobs() {
    String define =
        "rules.rule(\"r\").to(\"out/*\").<Shape>jobs(c -> Map.of(\"out/a\", new Square()), (job, shape) -> job.write(job.out(), shape.name()));";
    String types =
        "interface Shape { String name(); } record Square() implements Shape { public String name() { return \"%s\"; } }";
    java(define, types.formatted("old")).build().ran();
    assertThat(java(define, types.formatted("new")).build().ran()).containsExactly("out/a");
    assertThat(java(define + "rules.task(\"t\");", types.formatted("new")).build().ran()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      to("out/*")            | Map.of("else/a", 1)              | has found a job for else/a, which its to does not match
      to("out/*")            | Map.of("out/a", 1, "out//a", 2)  | are both out/a
      to("out/a")            | Map.of("out/a", 1)               | its to must be a pattern
      from("posts/*").to("out/*") | Map.of("out/a", 1)          | takes no from
      to("t*")               | Map.of("taken", 1)               | two jobs make taken
      """)
  void aMistakeIsNamed(String keys, String found, String message) {
    TestProject.Result result =
        java("rules.rule(\"r\")."
                + keys
                + ".jobs(c -> "
                + found
                + ", (job, n) -> job.write(job.out(), \"\")); rules.rule(\"t\").to(\"taken\").needs(\"posts/a\").run(\"touch taken\");")
            .build("r");
    assertThat(result.errors(result.roundResult())).contains(message);
  }

  @Test
  void aWarningStandsUntilTheJobRunsWithoutIt() {
    java(
        """
        rules.rule("copy").from("posts/*").to("out/*").run(job -> {
          job.copy(job.in(), job.out());
          job.read(job.in()).lines().filter(line -> line.startsWith("x")).forEach(job::warn);
        });
        """);
    String cache = "-c" + scratch.resolve("cache");
    assertThat(project.build(cache).warnings()).containsExactly("x");
    assertThat(project.build().warnings()).containsExactly("x");
    assertThat(project.build("out/b").warnings()).isEmpty();
    assertThat(project.delete("out/a").build(cache).warnings()).containsExactly("x");
    project.write(
        "posts/a",
        IntStream.range(0, 25).mapToObj(i -> "x" + i + "\n").collect(Collectors.joining()));
    assertThat(project.build().warnings())
        .hasSize(21)
        .endsWith("5 more warnings are still to be mended. jbuild -v lists all.");
    assertThat(project.write("posts/a", "y").build().warnings()).isEmpty();
    assertThat(project.read("out/a")).isEqualTo("y");
  }
}
