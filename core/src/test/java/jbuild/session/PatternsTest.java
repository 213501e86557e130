package jbuild.session;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PatternsTest extends ProjectCase {
  @Test
  void editingABodyLeavesTheIndexAlone() {
    project.rules(
        """
        [rule.index]
        from = "tmp/*.title"
        to = "index"
        run = "cat {{in}} > {{out}}"
        [rule.titles]
        from = ["posts/*.md", "!posts/draft*"]
        to = "tmp/*.title"
        run = "head -n 1 {{in}} > {{out}}"
        """);
    project.write("posts/b.md", "B\nold").write("posts/a.md", "A\n").write("posts/draft.md", "D\n");
    assertThat(project.build().ran())
        .containsExactlyInAnyOrder("tmp/a.title", "tmp/b.title", "index");
    assertThat(project.read("index")).isEqualTo("A\nB\n");
    assertThat(project.write("posts/b.md", "B\nnew").build().ran()).containsExactly("tmp/b.title");
    assertThat(project.delete("posts/a.md").build().ran()).containsExactly("index");
    assertThat(project.read("index")).isEqualTo("B\n");
  }

  @Test
  void aRestartAMoveAndACopyRebuildNothing() throws Exception {
    project.rules(PAGES).write("src/a.md", "a").build();
    assertThat(project.build().ran()).isEmpty();
    Path moved = Files.move(project.path(""), scratch.resolve("moved"));
    assertThat(new TestProject(moved).build().ran()).isEmpty();
    assertThat(
            new ProcessBuilder("cp", "-r", moved.toString(), scratch + "/copy").start().waitFor())
        .isZero();
    assertThat(new TestProject(scratch.resolve("copy")).build().ran()).isEmpty();
  }

  @Test
  void contentDecidesAndNotTheClock() throws IOException {
    project.rules(PAGES).write("src/a.md", "a").build();
    FileTime before = Files.getLastModifiedTime(project.path("src/a.md"));
    Files.setLastModifiedTime(project.write("src/a.md", "b").path("src/a.md"), before);
    assertThat(project.build().ran()).containsExactly("out/a.html");
    Files.setLastModifiedTime(
        project.path("src/a.md"), FileTime.from(Instant.now().plusSeconds(9999)));
    assertThat(project.build().ran()).isEmpty();
    project.path("src/a.md").toFile().setExecutable(true);
    assertThat(project.build().ran()).containsExactly("out/a.html");
  }

  @Test
  void aRulesNameStandsForItsOutputsAndFillsWildcards() {
    project.rules(
        PAGES
            + """
            [rule.zipped]
            from = ["pages", "!out/skip.html"]
            to = "z/**/*.z"
            step = "copy"
            [rule.all]
            from = ["./pages", "zipped"]
            to = "all"
            run = "echo {{in}} > {{out}}"
            """);
    project
        .write("src/d/a.md", "")
        .write("src/skip.md", "")
        .write("pages", "")
        .write("out/mine.html", "");
    assertThat(project.build("all").ran()).containsExactly("out/d/a.html", "z/d/a.z", "all");
    assertThat(project.read("all")).isEqualTo("pages z/d/a.z\n");
  }

  @Test
  void patternsSeeNeitherTheirOwnOutputsNorGeneratedFilesFromTheTop() {
    project.rules(
        """
        [rule.twice]
        from = "d/*.txt"
        to = "d/*.2.txt"
        step = "copy"
        [rule.sources]
        from = "**/*.txt"
        to = "list"
        run = "echo {{in}} > {{out}}"
        """);
    assertThat(project.write("d/a.txt", "").build().ran())
        .containsExactlyInAnyOrder("d/a.2.txt", "list");
    assertThat(project.build().ran()).isEmpty();
    assertThat(project.delete(".jbuild").build().ran())
        .containsExactlyInAnyOrder("d/a.2.txt", "list");
    assertThat(project.read("list")).isEqualTo("d/a.txt\n");
  }

  @Test
  void aFolderStandsForAllItsFiles() {
    project.rules(
        "[rule.r]\nfrom = ['d', '!d/skip']\nto = 'd/list'\nrun = 'echo {{in}} > {{out}}'");
    project
        .write("d/.hidden", "")
        .write("d/e/a", "")
        .write("d/skip/b", "")
        .write("d/a~", "")
        .build();
    assertThat(project.read("d/list")).isEqualTo("d/.hidden d/e/a\n");
    assertThat(project.write("d/skip/b", "new").build().ran()).isEmpty();
    assertThat(project.write("d/e/a", "new").build().ran()).containsExactly("d/list");
  }

  @Test
  void dotfilesAreOptIn() {
    project
        .rules("[rule.r]\nfrom = 's/**'\nto = 'o/**'\nstep = 'copy'")
        .write("s/.x/a", "")
        .write("s/b", "");
    assertThat(project.build().ran()).containsExactly("o/b");
    assertThat(project.edit("jbuild.toml", "step", "dotfiles = true\nstep").build().ran())
        .contains("o/.x/a");
  }

  @Test
  void aRuleWithoutFromMakesWhatIsAskedForAndIsNoSource() {
    project.rules(
        """
        default = ["o/a-1.txt", "o/b-2.txt", "o/mine-3.txt"]
        [rule.any]
        to = "o/*-*.txt"
        needs = "{{1}}.in"
        run = "echo {{2}} > {{out}}"
        """);
    project.write("a.in", "").write("b.in", "").write("o/mine-3.txt", "mine");
    assertThat(project.build().ran()).containsExactlyInAnyOrder("o/a-1.txt", "o/b-2.txt");
    assertThat(project.build("o/a-9.txt").ran()).containsExactly("o/a-9.txt");
    project.edit("jbuild.toml", "\"o/b-2.txt\", ", "").delete("b.in").build();
    assertThat(project.files("o"))
        .isEqualTo(Map.of("o/a-1.txt", "1\n", "o/a-9.txt", "9\n", "o/mine-3.txt", "mine"));
  }

  @Test
  void theHighestPriorityWinsAFileAndATieIsAnError() {
    String special = "[rule.special]\nto = 'out/a.html'\nrun = 'echo special > {{out}}'\n";
    project.rules(PAGES + special).write("src/a.md", "plain");
    assertThat(project.build().errors(RoundResult.BAD_REQUEST))
        .startsWith(
            "two jobs make out/a.html: rule \"pages\" for src/a.md (jbuild.toml:1:1) and rule \"special\" (jbuild.toml:5:1).");
    project.rules(PAGES + special + "priority = 1").build();
    assertThat(project.read("out/a.html")).isEqualTo("special\n");
    project.rules(PAGES).build();
    assertThat(project.read("out/a.html")).isEqualTo("plain");
    assertThat(project.write("src/a.markdown", "").build().errors(RoundResult.BAD_REQUEST))
        .contains("src/a.md", "src/a.markdown");
  }

  @Test
  void aFolderOutputIsBuiltBeforeThePatternsThatOverlapIt() {
    project.rules(
        """
        [rule.all]
        from = "up/*.up"
        to = "all"
        run = "cat {{in}} > {{out}}"
        [rule.upper]
        from = "parts/**/*.txt"
        to = "up/*.up"
        run = "tr a-z A-Z < {{in}} > {{out}}"
        [rule.split]
        from = "words"
        to = "parts/"
        run = "mkdir {{out}}sub; for w in $(cat {{in}}); do echo $w > {{out}}/sub/$w.txt; done"
        """);
    assertThat(project.write("words", "a b").build("all").ran()).hasSize(4);
    project.write("parts/notes", "mine");
    assertThat(project.write("words", "b c").build("all").ran())
        .containsExactly("parts/", "up/c.up", "all");
    assertThat(project.files(""))
        .containsOnlyKeys(
            "jbuild.toml",
            "words",
            "all",
            "parts/notes",
            "parts/sub/b.txt",
            "parts/sub/c.txt",
            "up/b.up",
            "up/c.up");
    assertThat(project.read("all")).isEqualTo("B\nC\n");
    assertThat(project.build().ran()).isEmpty();
  }

  @Test
  void linksAreFollowedButNotRoundALoop() throws IOException {
    project.rules(PAGES).write("elsewhere/a.md", "a").write("src/b.md", "b");
    Files.createSymbolicLink(project.path("src/linked"), Path.of("../elsewhere"));
    Files.createSymbolicLink(project.path("elsewhere/back"), Path.of("../src"));
    Files.createSymbolicLink(project.path("src/dangling.md"), Path.of("nowhere"));
    assertThat(project.build().ran()).containsExactlyInAnyOrder("out/b.html", "out/linked/a.html");
  }

  @Test
  void aFromThatMatchesNothingGetsAWarning() {
    assertThat(project.rules(PAGES).build().warnings())
        .containsExactly(
            "jbuild.toml:2:8: the from of rule \"pages\" matches nothing: src/**/*.{md,markdown}\n  There is no folder src.");
  }

  @Test
  void awkwardNamesReachTheCommandAsTheyAre() {
    project.rules(
        "[rule.r]\nfrom = '*.in'\nto = '*.out'\nneeds = '{{1}}.in'\nrun = 'cat {{in}} > \"{{out}}\"'");
    List<String> stems = List.of("-n", "a b", "$(x)", "it's", "{a,b}", "*", "é\n", "!x", "b\\s");
    stems.forEach(stem -> project.write(stem + ".in", stem));
    assertThat(project.build().ran()).hasSameSizeAs(stems);
    assertThat(stems).allMatch(stem -> project.read(stem + ".out").equals(stem));
    assertThat(project.build().ran()).isEmpty();
  }

  @Test
  void whatIsMadeFromAFolderOutputCanBeAskedForByNameOnACleanTree() {
    project.rules("[rule.gen]\nto = 'src/'\nrun = 'touch src/a.md'\n" + PAGES);
    assertThat(project.build("-n", "out/a.html").wouldRun()).containsExactly("src/");
    assertThat(project.build("out/a.html").ran()).containsExactly("src/", "out/a.html");
  }
}
