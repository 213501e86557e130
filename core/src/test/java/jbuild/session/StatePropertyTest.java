package jbuild.session;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import jbuild.text.Damage;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.lifecycle.AfterContainer;
import net.jqwik.api.lifecycle.BeforeContainer;

/** Whatever befalls a file of the state, the next build is right. */
class StatePropertyTest {

  private static final String RULES =
      """
      [rule.pages]
      from = "in/*.md"
      to = "out/*.html"
      step = "markdown"

      [rule.tree]
      from = "pages"
      to = "out/tree/"
      step = "copy"
      """;

  private static final String JAVA =
      """
      public class Build implements jbuild.api.BuildFile {
        public void define(jbuild.api.Rules rules) {
          var text = rules.<String, String>cachedOracle("text", (context, name) -> context.read(name));
          rules.rule("j").to("out/j").run(job -> job.write(job.out(), job.ask(text, "in/a.md")));
        }
      }
      """;

  private static TestProject project;
  private static Map<String, String> expected;
  private static final Map<Path, byte[]> SAVED = new HashMap<>();

  @BeforeContainer
  static void buildOnce() throws IOException {
    project = new TestProject(Files.createTempDirectory("state").toRealPath());
    project.rules(RULES).write("Build.java", JAVA).write("in/a.md", "new").write("in/b.md", "b");
    project.build().ran();
    expected = project.files("out");
    project.write("in/a.md", "old").build().ran();
    for (String folder : List.of(".jbuild", "out")) {
      for (String name : project.files(folder).keySet()) {
        SAVED.put(project.path(name), Files.readAllBytes(project.path(name)));
      }
    }
    project.write("in/a.md", "new");
  }

  @AfterContainer
  static void remove() {
    project.delete("");
  }

  @Provide
  Arbitrary<String> files() {
    return Arbitraries.of(
        "graph.db",
        "graph.db",
        "graph.db",
        "graph.sum",
        "format",
        "snapshot",
        "Build.java.classes");
  }

  @Property(seed = "3", tries = 150)
  void theNextBuildIsRight(@ForAll("files") String file, @ForAll boolean killed, @ForAll long seed)
      throws IOException {
    for (Map.Entry<Path, byte[]> saved : SAVED.entrySet()) {
      Files.write(saved.getKey(), saved.getValue());
    }
    Damage.to(project.path(".jbuild/" + file), seed);
    if (file.equals("format") && project.read(".jbuild/format").strip().matches("\\d+")) {
      project.write(".jbuild/format", "1x"); // Another number is another format, and no damage.
    }
    if (killed) {
      project.delete(".jbuild/graph.sum");
    }
    project.build().ran();
    assertThat(project.files("out")).isEqualTo(expected);
    assertThat(project.build().ran()).isEmpty();
  }
}
