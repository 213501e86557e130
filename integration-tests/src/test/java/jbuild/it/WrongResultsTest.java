package jbuild.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class WrongResultsTest extends FaultCase {
  @Test
  void anEditTakenBackWhileAJobRunsIsNotRecorded() throws Exception {
    project.write("in", "real").write("once", "");
    project.rules(
        "[rule.r]\nfrom = 'in'\nto = 'out/x'\ncancel = false\nrun = 'if rm once; then printf fake > in; cp in {{out}}; printf real > in; else cp in {{out}}; fi'");
    watch();
    awaitText("out/x", "real");
  }

  @Test
  void aFormatterGoesQuiet() throws Exception {
    project
        .rules("[task.format]\nneeds = 'a'\nrun = 'sed -i s/x/y/ a'\n" + MARKER)
        .write("a", "x")
        .write("marks/first", "");
    Jbuild watch = watch("format", "marker");
    settle(watch);
    settle(watch);
    List<String> jobs = settle(watch);
    assertThat(settle(watch)).isEqualTo(jobs);
    assertThat(watch.rounds()).allMatch(Jbuild.Round::ok);
    assertThat(project.read("a")).isEqualTo("y");
  }

  @Test
  void aJobThatNeverSettlesIsStoppedAndNamed() throws Exception {
    project
        .rules("[task.grow]\nneeds = 'a'\nrun = 'grep -q stop a || echo more >> a'")
        .write("a", "");
    Jbuild watch = watch("grow");
    awaitError(watch, "task \"grow\" (jbuild.toml:1:1) never settles: each run changes a");
    project.save("a", "stop");
    awaitGoodRound(watch);
  }

  @Test
  void contentDecidesWhateverTheClockSays() throws Exception {
    project.rules(PAGES).write("src/a.md", "0");
    FileTime first = Files.getLastModifiedTime(project.path("src/a.md"));
    Jbuild watch = watch();
    List<FileTime> times =
        List.of(first, FileTime.fromMillis(0), FileTime.from(Instant.now().plusSeconds(99_999)));
    for (int i = 0; i < times.size(); i++) {
      Files.setLastModifiedTime(
          project.write("src/a.md", "" + (i + 1)).path("src/a.md"), times.get(i));
      awaitText("out/a.html", "" + (i + 1));
    }
    watch.close();
    Files.setLastModifiedTime(project.write("src/a.md", "9").path("src/a.md"), times.get(2));
    assertThat(start("--json").nextRound().ran()).containsExactly("out/a.html");
  }

  @Test
  void aFileThatWasLookedForInVainRerunsTheJobWhenItComes() throws Exception {
    project.rules(
        "[rule.a]\nfrom = 'x/y/a'\nto = 'out/a'\nstep = 'copy'\n[rule.b]\nto = 'out/b'\nrun = 'cat new/b.txt > {{out}}'");
    watch();
    project.write("x/y/a", "a").write("new/b.txt", "b");
    awaitOutputs(Map.of("out/a", "a", "out/b", "b"));
  }

  @Test
  void aNewCommandOrVariableRerunsThatRuleAlone() throws Exception {
    String rules =
        "[vars]\nv = 'one'\n[rule.a]\nto = 'a'\nrun = 'echo {{v}} > a'\n[rule.b]\nto = 'b'\nrun = 'echo 1 > b'";
    project.rules(rules);
    Jbuild watch = watch();
    project.rules(rules.replace("one", "two"));
    assertThat(watch.nextRound().ran()).containsExactly("a");
    project.rules(rules.replace("one", "two").replace("echo 1", "echo 2"));
    assertThat(watch.nextRound().ran()).containsExactly("b");
  }

  @Test
  void includesMayBeDroppedAndSwapped() throws Exception {
    needs("cc");
    project.rules(
        "[rule.r]\nfrom = '*.h'\nto = 'out/*.i'\ndepfile = 'deps/{{1}}'\nrun = 'cc -E -P -MMD -MF deps/{{1}} {{in}} -o {{out}}'");
    project
        .write("a.h", "#include \"b.h\"\na")
        .write("b.h", "#include \"gone\"\nb")
        .write("gone", "g");
    Jbuild watch = watch();
    project.save("a.h", "a").save("b.h", "#include \"a.h\"\nb").delete("gone");
    awaitOutputs(Map.of("out/a.i", "a\n", "out/b.i", "a\nb\n"));
    awaitGoodRound(watch);
  }

  @Test
  void aRenamedSourceLosesItsOutputWatchingOrNot() throws Exception {
    project.rules(PAGES).write("src/a.md", "x");
    Jbuild watch = watch();
    project.move("src/a.md", "src/b.md");
    awaitOutputs(Map.of("out/b.html", "x"));
    watch.close();
    project.move("src/b.md", "src/c.md");
    start().exitsWith(0);
    assertThat(project.files("out")).containsOnlyKeys("out/c.html");
  }

  @Test
  void theUsersFilesAmongTheOutputsSurvive() throws Exception {
    project.rules(PAGES).write("src/a.md", "a").write("src/b.md", "b").write("out/CNAME", "mine");
    start().exitsWith(0);
    project.delete("src/a.md").write("out/a.html", "now a source");
    start().exitsWith(0);
    start("--clean").exitsWith(0);
    assertThat(project.files("out"))
        .isEqualTo(Map.of("out/CNAME", "mine", "out/a.html", "now a source"));
  }

  @Test
  void outputsRemovedOrOverwrittenFromOutsideAreMadeAgainOnce() throws Exception {
    project.rules(PAGES + MARKER).write("src/d/a.md", "a").write("marks/first", "");
    Jbuild watch = watch();
    project.delete("out");
    assertThat(watch.nextRound().ran()).containsExactly("out/d/a.html");
    project.save("out/d/a.html", "overwritten");
    assertThat(watch.nextRound().ran()).containsExactly("out/d/a.html");
    assertThat(settle(watch)).hasSize(3);
    project.move("out", "old").write("out", "in the way");
    awaitError(watch, "a file is in the way");
    project.delete("out");
    awaitText("out/d/a.html", "a");
  }

  @Test
  void twoJobsForOneFileAreAnErrorUntilOneGoes() throws Exception {
    project.rules(PAGES.replace("*.md", "*.{md,txt}")).write("src/a.md", "md");
    Jbuild watch = watch();
    project.save("src/a.txt", "txt");
    assertThat(watch.nextRound().ok()).isFalse();
    assertThat(watch.err()).contains("two jobs make out/a.html", "src/a.md", "src/a.txt");
    project.delete("src/a.md");
    awaitText("out/a.html", "txt");
  }

  @Test
  void aHalfWrittenOutputIsNeverCurrent() throws Exception {
    project
        .rules(PAGES.replace("{{out}}\"", "{{out}}; grep -q good {{in}}\""))
        .write("src/a.md", "bad")
        .write("src/b.md", "good");
    start("-k").exitsWith(1);
    Jbuild.Round again = start("-k", "--json").nextRound();
    assertThat(again.jobs("failed")).containsExactly("out/a.html");
    assertThat(again.jobs("ran")).isEmpty();
  }

  @Test
  void aNameThatIsNotUtf8HarmsNothingUnlessItIsNeeded() throws Exception {
    project.rules(PAGES).write("src/a.md", "a");
    shell("touch \"src/$(printf 'x\\351').png\"");
    Jbuild watch = watch();
    assertThat(watch.rounds().get(0).ran()).containsExactly("out/a.html");
    shell("touch \"src/$(printf 'y\\351').md\"");
    awaitError(watch, "src/y\uFFFD.md cannot be read, since its name is not UTF-8");
    shell("rm src/y*");
    awaitGoodRound(watch);
    shell("rm src/x*");
  }
}
