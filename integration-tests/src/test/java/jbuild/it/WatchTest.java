package jbuild.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;

class WatchTest extends ProgramCase {
  private static final String INDEX =
      "[rule.index]\nfrom = 'pages'\nto = 'out/index'\nrun = 'echo {{in}} > {{out}}'\n";

  @Test
  void eachSaveIsOneRoundOfJustWhatItAffects() throws Exception {
    project.rules(PAGES).write("src/a.md", "1").write("src/b.md", "1");
    Jbuild watch = watch();
    for (String name : List.of("a", "b", "a", "c")) {
      project.save("src/" + name + ".md", UUID.randomUUID().toString());
      assertThat(watch.nextRound().ran()).containsExactly("out/" + name + ".html");
    }
    watch.close();
    assertThat(watch.rounds()).hasSize(5);
    assertThat(start("--json").nextRound().ran()).isEmpty();
  }

  @Test
  void newFilesRenamesAndRemovalsAreFollowed() throws Exception {
    project.rules(PAGES + INDEX).write("src/a.md", "a");
    watch();
    project.write("src/x/y/z/b.md", "b");
    awaitText("out/index", "out/a.html out/x/y/z/b.html\n");
    project.move("src/x", "src/w").move("src/a.md", "src/c.md");
    awaitText("out/index", "out/c.html out/w/y/z/b.html\n");
    project.write("src/w/y/z/b.md", "edited");
    awaitText("out/w/y/z/b.html", "edited");
    project.delete("src/w");
    awaitText("out/index", "out/c.html\n");
    Jbuild.eventually(
        () -> assertThat(project.path("out").toFile().list()).containsOnly("c.html", "index"));
  }

  @Test
  void anEditOfTheBuildFileRerunsItsRuleAndAnErrorEndsNothing() throws Exception {
    project.rules(PAGES + INDEX).write("src/a.md", "a");
    Jbuild watch = watch();
    project.rules(PAGES + INDEX.replace("echo", "echo new"));
    assertThat(watch.nextRound().ran()).containsExactly("out/index");
    project.rules(PAGES + "[rule");
    assertThat(watch.nextRound().ok()).isFalse();
    project.save("src/a.md", "meanwhile").rules(PAGES);
    assertThat(watch.nextRound().ran()).containsExactly("out/a.html");
    assertThat(project.files("out")).isEqualTo(Map.of("out/a.html", "meanwhile"));
  }

  @Test
  void aFailureStandsUntilItIsFixedWhileTheRestGoesOn() throws Exception {
    project
        .rules(PAGES.replace("cp ", "grep -q good {{in}}; cp "))
        .write("src/a.md", "bad")
        .write("src/b.md", "good");
    Jbuild watch = watch();
    project.save("src/b.md", "good too");
    Jbuild.Round round = watch.nextRound();
    assertThat(round.ok()).isFalse();
    assertThat(round.jobs("ran")).containsExactly("out/b.html");
    assertThat(round.jobs("failed")).isEmpty();
    project.save("src/a.md", "good");
    assertThat(watch.nextRound().ran()).containsExactly("out/a.html");
  }

  @Test
  void aTaskRunsOnceAndThenWhenItsNeedsChange() throws Exception {
    project
        .rules(PAGES + "[task.t]\nneeds = 'out/a.html'\nrun = 'true'")
        .write("src/a.md", "")
        .write("src/b.md", "");
    Jbuild watch = watch("t", "pages");
    project.save("src/b.md", "new");
    assertThat(watch.nextRound().ran()).containsExactly("out/b.html");
    project.save("src/a.md", "new");
    assertThat(watch.nextRound().ran()).containsExactly("out/a.html", "t");
  }

  @Test
  void aVariableIsAskedAgainWhenItsNeedsChange() throws Exception {
    project.rules(
        """
        [vars]
        text = { run = "cat text", needs = "text" }
        place = { run = "cat place", needs = "place" }
        [rule.r]
        to = "{{place}}/out"
        run = "echo {{text}} > {{out}}"
        """);
    project.write("text", "1").write("place", "a");
    watch();
    project.save("text", "2");
    awaitText("a/out", "2\n");
    project.save("place", "b");
    awaitText("b/out", "2\n");
  }
}
