package jbuild.outputs;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import javax.tools.ToolProvider;
import jbuild.event.Event;
import jbuild.session.ProjectCase;
import jbuild.session.RoundResult;
import jbuild.session.Session;
import jbuild.session.TestProject;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Commands and links that could make jbuild take a file of the user's for its own. */
class UsersFilesTest extends ProjectCase {
  private static final String STATIC =
      "[rule.r]\nfrom = 'static/*'\nto = 'public/*'\nstep = 'copy'\n";

  private TestProject ninja(String command, String build) {
    return project.write("build.ninja", "rule r\n  command = " + command + "\n" + build + "\n");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "tr a-z A-Z < ./doc.md > t; mv t doc.md",
        "mv doc.md doc.old; tr a-z A-Z < doc.old > doc.md",
        "cp doc.md doc.old; tr a-z A-Z < doc.old > doc.md",
        "echo TEXT > sub/../doc.md"
      })
  void aSourceThatATracedJobRewritesIsNoByProduct(String edit) {
    needs("strace");
    project.rules(
        "[rule.r]\nto = 'doc.html'\ntrace = true\nrun = '" + edit + "; cat doc.md > {{out}}'");
    project.write("doc.md", "text\n").write("sub/x", "").settled().build().ran();
    project.clean();
    assertThat(project.read("doc.md")).isEqualTo("TEXT\n");
    assertThat(project.path("doc.html")).doesNotExist();
    if (edit.contains("doc.old")) {
      assertThat(project.read("doc.old")).isEqualTo("text\n");
    }
    assertThat(project.build("-B").ran()).containsExactly("doc.html");
  }

  @Test
  void anOutputThatIsItsInputThroughALinkIsRefused() {
    project.rules(STATIC).write("static/a", "mine").shell("ln -s static public");
    assertThat(project.build().errors(RoundResult.FAILED))
        .contains("public/a is the same file as its input static/a");
    project.clean();
    assertThat(project.read("static/a")).isEqualTo("mine");
  }

  @ParameterizedTest
  @CsvSource({
    "public/*, clean",
    "public/*, -B",
    "public/*, build",
    "public/*, prune",
    "public/, clean",
    "public/, -B",
    "public/, prune"
  })
  void nothingIsRemovedThroughAFolderThatNowLeadsElsewhere(String to, String then) {
    project.rules(STATIC.replace("public/*", to)).write("static/a", "mine").build().ran();
    project.shell("rm -r public; ln -s static public");
    switch (then) {
      case "clean" ->
          assertThat(project.clean().warnings())
              .singleElement()
              .asString()
              .contains("leads its folder elsewhere");
      case "prune" -> project.rules("[task.t]\nrun = 'true'").build();
      default ->
          assertThat(project.build(then.equals("-B") ? "-B" : "r").errors(RoundResult.FAILED))
              .contains("the same file as its input");
    }
    project.clean();
    assertThat(project.read("static/a")).isEqualTo("mine");
  }

  @Test
  void aBuildFolderThatIsALinkIsBuiltAndCleanedAsAnyOther() {
    project
        .rules(PAGES)
        .write("src/d/a.md", "1")
        .shell("mkdir ../elsewhere; ln -s ../elsewhere out");
    project.build().ran();
    assertThat(project.write("src/d/a.md", "2").build().warnings()).isEmpty();
    assertThat(project.clean().warnings()).isEmpty();
    assertThat(scratch.resolve("elsewhere")).isEmptyDirectory();
  }

  @Test
  void theOutputOfACommandThatRemovesItsInputStays() {
    project
        .rules("[rule.r]\nfrom = '*.txt'\nto = '*.txt.gz'\nrun = 'gzip {{in}}'")
        .write("a.txt", "mine");
    assertThat(project.build().warnings())
        .singleElement()
        .asString()
        .contains("has removed its input a.txt");
    assertThat(project.build().warnings())
        .anyMatch(text -> text.contains("a.txt.gz") && text.contains("it stays"));
    project.clean();
    assertThat(project.shell("zcat a.txt.gz")).isEqualTo("mine");
  }

  @Test
  void anOutputWhoseSourceWentInMidRunIsPrunedWithACopyIfTheCommandIsKnownToLeaveSources() {
    project
        .rules(PAGES.replace("{{out}}\"", "{{out}}; if [ -e go ]; then rm {{in}}; fi\""))
        .write("src/a.md", "old")
        .build()
        .ran();
    project.write("src/a.md", "new").write("go", "").build();
    assertThat(project.build().warnings())
        .anyMatch(text -> text.contains("src/a.md was removed or emptied"));
    assertThat(project.files("out")).isEmpty();
    assertThat(project.read(".jbuild/replaced/out/a.html")).isEqualTo("new");
  }

  @Test
  void aSaveInMidRunLeavesNoCopyUnderAWatch() throws IOException {
    project.rules(PAGES.replace("{{out}}\"", "{{out}}; if [ -e save ]; then mv save {{in}}; fi\""));
    project.write("src/a.md", "old").write("save", "new");
    List<Event> events = new ArrayList<>();
    try (Session session = project.open(events, "-w")) {
      session.build();
      assertThat(session.redoDisturbed()).isTrue();
      session.build();
    }
    assertThat(project.read("out/a.html")).isEqualTo("new");
    assertThat(events).noneMatch(Event.Warning.class::isInstance);
    assertThat(project.path(".jbuild/replaced")).doesNotExist();
  }

  @ParameterizedTest
  @ValueSource(strings = {"false", "true", "touch $out"})
  void aFileThatAnEdgeNamesButDoesNotWriteStaysTheUsers(String command) {
    ninja(command, "build notes: r").write("notes", "mine").build();
    ninja("touch $out", "build other: r").build().ran();
    project.clean();
    assertThat(project.files(""))
        .containsOnlyKeys("notes", "build.ninja", ".ninja_log")
        .containsEntry("notes", "mine");
  }

  @Test
  void anEdgesResponseFileAndDepfileDisplaceNothing() {
    ninja(
        "cp r $out; echo $out: > d",
        "build o: r\n  rspfile = r\n  rspfile_content = x\n  depfile = d\n  deps = gcc");
    project.write("r", "mine").write("d", "mine too").build().ran();
    assertThat(project.files(""))
        .containsAllEntriesOf(Map.of("o", "x", "r", "mine", "d", "mine too"));
  }

  @Test
  void aBinaryFileThatNinjaMadeNeedsNoCopyUnlessItWasEditedSince() {
    needs("ninja");
    ninja("cp $in $out", "build a: r in\nbuild b: r in")
        .write("in", "1\0")
        .shell("ninja; echo mine > b; touch -d tomorrow b");
    assertThat(project.write("in", "2").build().warnings())
        .singleElement()
        .asString()
        .contains("has overwritten b");
  }

  @ParameterizedTest
  @CsvSource({"../notes/a, out/link", "../notes, out/link/a"})
  void aFileThatAJobWritesThroughALinkInItsFolderIsCopied(String target, String written) {
    project
        .rules("[rule.r]\nto = 'out/'\nrun = 'echo new > " + written + "'")
        .write("notes/a", "mine");
    project.shell("mkdir out; ln -s " + target + " out/link");
    assertThat(project.build().warnings())
        .singleElement()
        .asString()
        .contains("has overwritten notes/a");
    assertThat(project.read(".jbuild/replaced/notes/a")).isEqualTo("mine");
  }

  @Test
  void aFileThatIsWrittenByHandAfterAKillIsCopied() {
    // A copy of the project in mid-run is what a kill leaves.
    project
        .rules("[rule.r]\nto = 'o'\nrun = 'echo made > o; [ -e ../killed ] || cp -a . ../killed'")
        .build()
        .ran();
    TestProject killed = new TestProject(scratch.resolve("killed")).write("o", "mine");
    assertThat(killed.build().warnings())
        .singleElement()
        .asString()
        .contains("either a job or you");
    assertThat(killed.read(".jbuild/replaced/o")).isEqualTo("mine");
  }

  @Test
  void aFileThatAnActionInJavaFindsCompleteStaysTheUsers() {
    project
        .write("de.txt", "mine")
        .write(
            "Build.java",
            """
    public class Build implements jbuild.api.BuildFile {
      public void define(jbuild.api.Rules rules) {
        rules.rule("r").to("de.txt").run(job -> job.write(job.out(), java.nio.file.Files.readString(job.out())));
      }
    }
    """)
        .build()
        .ran();
    assertThat(project.build().ran()).isEmpty();
    project.build("-B").ran();
    project.clean();
    assertThat(project.read("de.txt")).isEqualTo("mine");
  }

  @Test
  void ninjasLogMakesNoUntouchedFileJbuilds() {
    needs("ninja");
    ninja("cp $in out", "build out notes: r in")
        .write("in", "")
        .write("notes", "mine")
        .shell("ninja");
    project.build().ran();
    project.build("-B").ran();
    project.clean();
    assertThat(project.read("notes")).isEqualTo("mine");
  }

  @Test
  void objectsThatAreMadeAgainAfterTheStateWasRemovedAreCleaned() {
    ninja("printf '\\0' > new; mv new $out", "build o: r").build().ran();
    project.delete(".jbuild").build().ran();
    assertThat(project.clean().warnings()).isEmpty();
    assertThat(project.path("o")).doesNotExist();
  }

  @Test
  void aChangedEdgeThatWritesThroughItsOldLinkLeavesACopyOfTheSource() {
    ninja("ln -s $in $out", "build o: r in").write("in", "mine").build().ran();
    ninja("echo new > $out", "build o: r in").build();
    assertThat(project.read(".jbuild/replaced/in")).isEqualTo("mine");
  }

  @ParameterizedTest
  @ValueSource(strings = {"queue", ".inbox/queue", "../outside/queue"})
  void whatATracedJobTakesOutOfASourceIsKept(String source) {
    needs("strace");
    String take = source.equals("queue") ? "head -1 F > o; sed -i 1d F" : "cat F > o; rm F";
    project
        .rules("[rule.r]\nto = 'o'\ntrace = true\nrun = '" + take.replace("F", source) + "'")
        .write(source, "one\ntwo\nthree\n")
        .settled()
        .build();
    project.settled().build("-B");
    project.clean();
    assertThat(project.shell("cat o .jbuild/replaced/o* 2>/dev/null || true"))
        .contains("one", "two");
  }

  @Test
  void aWatchKeepsWhatACommandTookOutOfItsSource() throws IOException {
    project
        .rules(
            "[rule.r]\nfrom = 'in'\nto = 'o'\nrun = 'cp in o; if grep -q mine in; then sed -i /mine/d in; fi'")
        .write("in", "head\nmine\n");
    try (Session session = project.open(new ArrayList<>(), "-w")) {
      session.build();
      session.redoDisturbed();
      session.build();
    }
    assertThat(project.read(".jbuild/replaced/o")).contains("mine");
  }

  @Test
  void aLinkedBuildFolderMayMoveWithTheProject() {
    TestProject first = new TestProject(scratch.resolve("a/p")).rules(PAGES).write("src/a.md", "");
    first.shell("mkdir ../real; ln -s ../real out");
    first.build().ran();
    new TestProject(scratch).shell("mv a b");
    assertThat(new TestProject(scratch.resolve("b/p")).clean().warnings()).isEmpty();
    assertThat(scratch.resolve("b/real")).isEmptyDirectory();
  }

  @Test
  void filesThatAreCopiedAgainWithTheirTimesCountAmongAFoldersOutputs() {
    project
        .rules("[rule.r]\nfrom = 's'\nto = 'd/'\nrun = 'cp -p s/* d'")
        .write("s/a", "a")
        .shell("cp -a s d");
    project.settled().build().ran();
    assertThat(project.delete("d/a").build().ran()).containsExactly("d/");
  }

  @Test
  void aFileThatAppearsInAFolderWhileAStepFillsThatIsNotTheSteps() {
    project
        .write("p/META-INF/services/com.sun.source.util.Plugin", "P")
        .write("s/A.java", "class A {}")
        .write(
            "P.java",
            """
    public class P implements com.sun.source.util.Plugin {
      public String getName() { return "p"; }
      public void init(com.sun.source.util.JavacTask task, String... words) {
        try { new java.io.File("%s").createNewFile(); } catch (java.io.IOException e) { throw new Error(e); }
      }
    }
    """
                .formatted(project.path("out/mine")));
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(
                    null,
                    null,
                    null,
                    "-proc:none",
                    "-d",
                    project.path("p").toString(),
                    project.path("P.java").toString()))
        .isZero();
    project
        .rules(
            "[rule.r]\nfrom = 's/*'\nto = 'out/'\nstep = 'javac'\nclasspath = 'p'\noptions = '-Xplugin:p'")
        .build()
        .ran();
    project.clean();
    assertThat(project.files("out")).containsOnlyKeys("out/mine");
  }

  @Test
  void aReplacementThatAKillCutShortLeavesNoFile() {
    project
        .rules("[rule.r]\nto = 'd/'\nrun = 'mkdir d/e; [ -e ../killed ] || cp -a . ../killed'")
        .build()
        .ran();
    TestProject killed =
        new TestProject(scratch.resolve("killed")).write("d/e/.jbuild-1f.tmp", "half");
    killed.clean();
    assertThat(killed.files("d")).isEmpty();
  }

  @Test
  void aNewOutputMayGetTheInodeOfASourceThatWasSavedMeanwhile() {
    project
        .rules("[rule.r]\nfrom = 'in'\nto = 'o'\nrun = 'cp in new; mv new in; cp in o'")
        .write("in", "same")
        .build()
        .ran();
    assertThat(project.clean().warnings()).isEmpty();
    assertThat(project.path("o")).doesNotExist();
  }
}
