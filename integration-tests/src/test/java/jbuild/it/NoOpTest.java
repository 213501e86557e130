package jbuild.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A build that has nothing to do finds that out without its graph, and is never wrong in that. */
class NoOpTest extends FaultCase {
  private static final String RULES =
      PAGES
          + """
      [vars]
      who = { env = "WHO", default = "nobody" }
      what = { run = "cat untracked" }
      [rule.note]
      to = "out/note"
      needs = "link"
      run = "echo {{who}} {{what}} > {{out}}"
      [task.t]
      needs = "pages"
      run = "true"
      """;

  private final Map<String, String> environment = new HashMap<>();
  private Path log;

  @BeforeEach
  void writeProject() throws IOException {
    project
        .rules(RULES)
        .write("src/a.md", "1")
        .write("untracked", "1")
        .write("one", "1")
        .write("two", "2")
        .link("link", "one");
    log = scratch.resolve("classes");
  }

  private Jbuild run(String... arguments) throws Exception {
    ProcessBuilder command =
        Jbuild.command(
            project.root(),
            Stream.concat(Stream.of("--json"), Stream.of(arguments)).toArray(String[]::new));
    command.environment().putAll(environment);
    command.environment().put("JBUILD_JAVA_OPTS", "-Xlog:class+load:file=" + log);
    return start(command).exitsWith(0);
  }

  private boolean loadedTheGraph() {
    return Folder.text(log).contains("jbuild.graph.Engine ");
  }

  private void awaitShortcut(String... arguments) throws Exception {
    run(arguments);
    Jbuild.eventually(
        () -> {
          assertThat(run(arguments).nextRound().ran()).isEmpty();
          assertThat(loadedTheGraph()).isFalse();
        });
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "cp -p src/a.md old; printf 2 > src/a.md; touch -r old src/a.md",
        "mkdir src/d; touch src/d/new.md",
        "rm out/a.html",
        "ln -sf two link",
        "echo 2 > untracked",
        "sed -i 's/cp /cp -f /' jbuild.toml",
        "rm .jbuild/graph.db"
      })
  void everyKindOfChangeBreaksTheSeal(String change) throws Exception {
    awaitShortcut();
    shell(change);
    assertThat(run().nextRound().ran()).isNotEmpty();
  }

  @Test
  void aSealIsForOneCallAndOneEnvironmentAndNeverForATask() throws Exception {
    awaitShortcut();
    environment.put("OTHER", "1");
    assertThat(run().nextRound().ran()).isEmpty();
    assertThat(loadedTheGraph()).isFalse();
    environment.put("WHO", "you");
    assertThat(run().nextRound().ran()).containsExactly("out/note");
    for (int i = 0; i < 3; i++) {
      assertThat(run("t").nextRound().ran()).containsExactly("t");
    }
  }

  @Test
  void aDamagedSealIsIgnored() throws Exception {
    awaitShortcut();
    shell("truncate -s -3 .jbuild/seals/*");
    assertThat(run().err()).isEmpty();
    assertThat(loadedTheGraph()).isTrue();
  }

  @Test
  void aJavaBuildIsSealedUnlessItsDeclarationsLookAtTheWorld() throws Exception {
    String build =
        """
        public class Build implements jbuild.api.BuildFile {
          public void define(jbuild.api.Rules rules) {
            String text = %s;
            rules.rule("j").to("out/j").run(job -> java.nio.file.Files.writeString(job.out(), text));
          }
        }
        """;
    project.write("Build.java", build.formatted("rules.env(\"X\", \"\")"));
    awaitShortcut();
    project.write("Build.java", build.formatted("\"\" + System.getenv(\"X\")"));
    for (int i = 0; i < 3; i++) {
      run();
    }
    environment.put("X", "1");
    assertThat(run().nextRound().ran()).containsExactly("out/j");
  }

  @Test
  void aWatcherVouchesOnlyForWhatItHasBuiltAndAfterEverySaveSoFar() throws Exception {
    watch("pages", "note");
    awaitShortcut();
    awaitShortcut("out/a.html");
    for (int i = 0; i < 5; i++) {
      project.write("src/a.md", "save " + i);
      run("pages");
      assertThat(project.read("out/a.html")).isEqualTo("save " + i);
    }
    assertThat(run("t").nextRound().ran()).containsExactly("t");
    environment.put("WHO", "you");
    assertThat(run().nextRound().ran()).containsExactly("out/note");
  }
}
