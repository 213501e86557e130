package jbuild.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A start from a snapshot, or beside a watch, does little and is never wrong. */
class NewStartTest extends FaultCase {
  private static final String RULES =
      PAGES
          + """
      [vars]
      who = { env = "WHO", default = "nobody" }
      [rule.note]
      to = "out/note"
      run = "say {{who}} > {{out}}"
      [task.t]
      needs = "pages"
      run = "true"
      """;

  private final Map<String, String> environment = new HashMap<>();
  private Path log;

  @BeforeEach
  void writeProject() throws Exception {
    project
        .rules(RULES)
        .write("src/a.md", "1")
        .write("one/say", "#!/bin/sh\necho $1")
        .write("two/say", "#!/bin/sh\necho $1.");
    shell("chmod +x */say");
    log = scratch.resolve("classes");
    environment.put("PATH", project.path("one") + ":" + System.getenv("PATH"));
  }

  private ProcessBuilder command(String... arguments) throws IOException {
    ProcessBuilder command = Jbuild.command(project.root(), arguments);
    command.environment().putAll(environment);
    return command;
  }

  private Jbuild run(String... arguments) throws Exception {
    ProcessBuilder command = command(arguments);
    Files.deleteIfExists(log);
    command.environment().put("JBUILD_JAVA_OPTS", "-Xlog:class+load:file=" + log);
    return start(command).exitsWith(0);
  }

  private List<String> ran(String... arguments) throws Exception {
    return run(Stream.concat(Stream.of("--json"), Stream.of(arguments)).toArray(String[]::new))
        .nextRound()
        .ran();
  }

  @Test
  void aStartOpensNoDatabaseAndParsesNothingYetSeesTheEnvironment() throws Exception {
    ran();
    project.write("src/a.md", "2");
    assertThat(ran()).containsExactly("out/a.html");
    assertThat(Folder.text(log))
        .contains("jbuild.graph.Engine ")
        .doesNotContain("org.h2.mvstore.MVStore ", "org.tomlj.Toml ", "picocli.CommandLine ");
    environment.put("WHO", "you");
    assertThat(ran()).containsExactly("out/note");
    environment.put("PATH", project.path("two") + ":" + System.getenv("PATH"));
    assertThat(ran()).containsExactly("out/note");
    assertThat(project.read("out/note")).isEqualTo("you.\n");
  }

  @Test
  void theLauncherLeavesTheUsersVariablesAlone() throws Exception {
    project.rules("[task.t]\nrun = 'echo $compiler $target $cache $watch'");
    List.of("compiler", "target", "cache", "watch").forEach(name -> environment.put(name, name));
    assertThat(run("-q", "t").out()).isEqualTo("compiler target cache watch\n");
  }

  @Test
  void theRulesOfAJavaBuildMayFollowFromAnything() throws Exception {
    project.write(
        "Build.java",
        """
        public class Build implements jbuild.api.BuildFile {
          public void define(jbuild.api.Rules rules) {
            rules.rule("j").to("out/j" + System.getenv("X")).run(job -> job.write(job.out(), ""));
          }
        }
        """);
    ran();
    environment.put("X", "1");
    assertThat(ran()).containsExactly("out/j1");
    assertThat(project.files("out")).containsOnlyKeys("out/a.html", "out/note", "out/j1");
  }

  /** Waits until the launcher answers without starting Java. */
  private Jbuild answeredByTheLauncher(String... arguments) throws Exception {
    List<Jbuild> runs = new ArrayList<>();
    Jbuild.eventually(
        () -> {
          runs.add(0, run(arguments));
          assertThat(log).doesNotExist();
        });
    return runs.get(0);
  }

  @Test
  void aWatcherVouchesOnlyForWhatItHasBuiltAndAfterEverySaveSoFar() throws Exception {
    environment.put("WHO", "a 'b' * $c=");
    start(command("--watch", "--json", "pages", "note")).nextRound();
    assertThat(answeredByTheLauncher().out()).matches("done: up to date \\(.*\\)\n");
    assertThat(answeredByTheLauncher("--json", "out/a.html").nextRound().ran()).isEmpty();
    assertThat(answeredByTheLauncher("-C", "src", "-q").out()).isEmpty();
    for (int i = 0; i < 5; i++) {
      project.write("src/a.md", "save " + i);
      run("pages");
      assertThat(project.read("out/a.html")).isEqualTo("save " + i);
    }
    assertThat(ran("t")).containsExactly("t");
    answeredByTheLauncher();
    assertThat(project.path(".jbuild/watch").toFile().list())
        .containsOnly("ask", "socket", "launchers");
    environment.remove("WHO");
    assertThat(ran()).containsExactly("out/note");
  }

  @Test
  void besideAWatchAVariablesCommandIsStillRun() throws Exception {
    project
        .rules(RULES.replace("env = \"WHO\", default = \"nobody\"", "run = 'cat untracked'"))
        .write("untracked", "1");
    start(command("--watch", "--json")).nextRound();
    Jbuild.eventually(
        () -> {
          assertThat(ran()).isEmpty();
          assertThat(Folder.text(log))
              .contains("jbuild.console.Main ")
              .doesNotContain("jbuild.graph.Engine ");
        });
    project.write("untracked", "2");
    assertThat(ran()).containsExactly("out/note");
  }

  @Test
  void aWatchThatStartsFromASnapshotSeesEveryKindOfChange() throws Exception {
    project
        .rules(PAGES)
        .write("src/d/b.md", "b")
        .write("elsewhere/c", "c")
        .link("src/c.md", "../elsewhere/c");
    ran();
    ran();
    start(command("--watch", "--json")).nextRound();
    project.write("elsewhere/c", "new");
    awaitText("out/c.html", "new");
    project.move("src/d", "src/e");
    Jbuild.eventually(
        () ->
            assertThat(project.files("out"))
                .containsOnlyKeys("out/a.html", "out/c.html", "out/e/b.html"));
    project.delete("out/a.html");
    awaitText("out/a.html", "1");
  }
}
