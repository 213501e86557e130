package jbuild.strace;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import jbuild.session.ProjectCase;
import jbuild.session.TestProject;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a traced job depends on, where real tools make that hard to see. */
class TracedJobsTest extends ProjectCase {
  @BeforeEach
  void needStrace() {
    needs("strace");
  }

  private static String rule(String name, String command) {
    return "[rule.%s]\nto = '%s.out'\ntrace = true\nrun = '''%s '''\n"
        .formatted(name, name, command);
  }

  private void assertBuilds(String expected) {
    assertThat(project.settled().build("r").ran()).contains("r.out");
    assertThat(project.read("r.out").strip()).isEqualTo(expected);
    assertThat(project.build("r").ran()).isEmpty();
  }

  @Test
  void aGeneratedModuleThatPythonOnlyLooksAtIsAnInput() {
    needs("python3");
    project.rules(
        rule("r", "env -u PYTHONDONTWRITEBYTECODE python3 -S main.py > {{out}}")
            + "[rule.m]\nfrom = 'm.in'\nto = 'm.py'\nstep = 'copy'");
    project.write("main.py", "import m; print(m.v)").write("m.in", "v = 1").build("m").ran();
    project.shell("env -u PYTHONDONTWRITEBYTECODE python3 -S main.py; test -d __pycache__");
    assertBuilds("1");
    project.write("m.in", "v = 22");
    assertBuilds("22");
  }

  @Test
  void aChangeOfModeIsNoWrite() {
    project
        .rules(rule("r", "chmod +x gen.sh && cat gen.sh > {{out}}"))
        .write("gen.sh", "1")
        .settled();
    assertBuilds("1");
    project.write("gen.sh", "2");
    assertBuilds("2");
  }

  @Test
  void anArchiveThatHoldsTheProjectsFolderDoesNotMakeThatTheJobs() {
    project
        .rules(rule("r", "tar xf v.tar; cat src/* > {{out}}"))
        .shell("mkdir -p ../v/src; printf a > ../v/src/a; tar cf v.tar -C ../v .");
    assertBuilds("a");
    project.write("src/b", "b");
    assertBuilds("ab");
  }

  @Test
  void aGeneratedInterpreterIsAnInput() {
    project.rules(
        rule("r", "./script > {{out}}")
            + "[rule.i]\nfrom = 'source'\nto = 'interpreter'\nstep = 'copy'");
    project.shell("cp /bin/echo source; echo '#!./interpreter hello' > script; chmod +x script");
    assertBuilds("hello ./script");
    project.shell("cp /bin/true source");
    assertBuilds("");
  }

  @Test
  void gitsIndexIsAnInputAlthoughTheJobReplacesIt() {
    needs("git");
    project
        .rules(
            rule("r", "git update-index -q --refresh --force-write-index; git ls-files > {{out}}"))
        .write("a", "")
        .write("b", "");
    project.shell("git init -q .; git add a");
    assertBuilds("a");
    project.shell("git add b");
    assertBuilds("a\nb");
  }

  @Test
  void jobsThatShareAFileWhichEachRewritesDoNotSetOneAnotherOff() {
    String count = "n=$(cat .cache/count || true); echo x$n > .cache/count; touch {{out}}";
    project
        .rules(rule("r", count) + rule("s", count))
        .write(".cache/count", "")
        .settled()
        .build()
        .ran();
    assertThat(project.build().ran()).isEmpty();
    assertThat(project.write(".cache/count", "mine").build().ran()).hasSize(2);
    assertThat(project.build().ran()).isEmpty();
  }

  @Test
  void aLookAtWhatIsMadeOfItsOwnOutputIsNoCycle() {
    project.rules(
        rule("r", "ls -l . s.out t.out > /dev/null 2>&1 || true; cp in {{out}}")
            + rule("t", "test -e r.out || true; touch {{out}}")
            + "[rule.s]\nfrom = 'r.out'\nto = 's.out'\nstep = 'copy'");
    project.write("in", "1").settled().build().ran();
    project.write("in", "2").settled().build().ran();
    assertThat(project.read("s.out")).isEqualTo("2");
    assertThat(project.build().ran()).isEmpty();
  }

  @Test
  void anOutputBehindALinkIsKnownByItsRealPathToo() {
    project.rules(
        rule("r", "(cd build; cat g) > {{out}}")
            + "[rule.g]\nfrom = 'in'\nto = 'build/g'\nstep = 'copy'");
    project.write("in", "1").shell("mkdir ../elsewhere; ln -s ../elsewhere build");
    assertBuilds("1");
    project.write("in", "2");
    assertBuilds("2");
  }

  @Test
  void aFileOfTheUsersInItsFolderOutputIsAnInput() {
    project
        .rules("[rule.r]\nto = 'd/'\ntrace = true\nrun = 'cp d/mine d/made'")
        .write("d/mine", "1")
        .settled()
        .build()
        .ran();
    project.write("d/mine", "2").build().ran();
    assertThat(project.read("d/made")).isEqualTo("2");
  }

  @Test
  void ioUringIsRefusedAndANameThatIsNotUtf8GetsAWarning() {
    project.rules(
        rule(
            "r",
            "perl -e 'syscall(425, 1, 0); print $!{ENOSYS} ? q(refused) : q(offered)' > {{out}}; cat d/*"));
    project.shell("mkdir d; touch \"d/$(printf 'a\\377')\"");
    assertThat(project.settled().build().warnings())
        .singleElement()
        .asString()
        .contains("not UTF-8");
    assertThat(project.read("r.out")).isEqualTo("refused");
    project.shell("rm -r d");
  }

  @Test
  void whatAStoppedJobWroteBesideItsOutputIsStillItsOwn() {
    project.rules(rule("r", "echo > r.aux; sleep 60") + "timeout = '1s'").build();
    project.clean();
    assertThat(project.files("")).containsOnlyKeys("jbuild.toml");
  }

  @Test
  void filesThatItAppendsToAreNoSources() {
    project
        .rules(
            rule(
                "r",
                "cat in >> r.list; echo >> log; echo >> tmp; cat log tmp; rm tmp; cp r.list {{out}}"))
        .write("in", "1");
    assertThat(project.settled().build().warnings()).isEmpty();
    assertThat(project.write("in", "2").settled().build().warnings()).isEmpty();
    assertThat(project.read("r.out")).isEqualTo("2");
  }

  @Test
  void whatAKilledJobWroteBesideItsOutputIsRemovedBeforeTheNextRun() {
    // A copy of the project in mid-run is what a kill leaves.
    project
        .rules(
            rule(
                "r",
                "printf 1 >> r.list; [ -e ../killed ] || cp -a . ../killed; cp r.list {{out}}"))
        .build();
    TestProject killed = new TestProject(scratch.resolve("killed"));
    killed.settled().build().ran();
    assertThat(killed.read("r.out")).isEqualTo("1");
  }

  @Test
  void aFolderOfOutputsThatIsNotThereYetIsBuiltFirst() {
    project
        .rules(rule("r", "cat gen/*/*.html > {{out}} || true") + PAGES.replace("out/", "gen/"))
        .write("src/a/a.md", "a");
    assertBuilds("a");
    project.write("src/b/b.md", "b");
    assertBuilds("ab");
  }

  @Test
  void aListingCountsAlsoInAFolderThatItRenamesOrRemoves() {
    project
        .rules(
            rule(
                "r",
                "mv d e; cat e/* > {{out}}; mv e d; mkdir -p c; cat c/x >> {{out}} || rmdir c"))
        .write("d/a", "a");
    assertBuilds("a");
    project.write("d/b", "b");
    assertBuilds("ab");
    project.write("c/x", "x");
    assertBuilds("abx");
  }

  @Test
  void jobsThatListAFolderOfLogsAndAddToItSettle() {
    String command = "mkdir -p logs; ls logs; echo > logs/$$-10; touch {{out}}";
    project.rules(rule("r", command) + rule("s", command)).build("-j1").ran();
    project.settled().build("-j1").ran();
    assertThat(project.settled().build("-j1").ran()).isEmpty();
  }

  @Test
  void theFilesThatAToolKeepsForItselfAreNoSources() {
    needs("make");
    project
        .rules(rule("r", "flock lock make -s; cp m.o {{out}}"))
        .write("Makefile", "m.o: m.c\n\tcc -MMD -c m.c\n-include $(wildcard *.d)\n")
        .write("long.h", "");
    for (String text : List.of("#include \"long.h\"\nint a;", "int b;", "int c;")) {
      assertThat(project.settled().write("m.c", text).settled().build().warnings()).isEmpty();
    }
    assertThat(project.clean().warnings()).isEmpty();
  }

  @Test
  void anOutputThatIsADotfileOwnsNoOtherDotfile() {
    project
        .rules("[rule.r]\nto = '.env'\ntrace = true\nrun = 'echo key > .secret; touch {{out}}'")
        .build()
        .ran();
    project.clean();
    assertThat(project.path(".secret")).exists();
  }

  @Test
  void aWildcardInItsOwnFolderGetsTheOutputsThatAreStillToBeMade() {
    project
        .rules(
            rule("r", "cat *.part > {{out}} || true")
                + "[rule.p]\nfrom = '*.src'\nto = '*.part'\nstep = 'copy'")
        .write("a.src", "a");
    assertBuilds("a");
    project.write("b.src", "b");
    assertBuilds("ab");
  }

  @ParameterizedTest
  @CsvSource({"mkdir d/new, 'a new'", "rm d/a, ''"})
  void aNameThatComesOrGoesAfterTheJobHasListedItsFolderIsNotMissed(
      String change, String expected) {
    project
        .rules(rule("r", "ls d | xargs > {{out}}; echo > ../gate; cat ../gate"))
        .write("d/a", "")
        .shell("mkfifo ../gate");
    CompletableFuture<String> user =
        CompletableFuture.supplyAsync(
            () -> project.shell("cat ../gate; " + change + "; echo > ../gate"));
    project.settled().build().ran();
    user.join();

    CompletableFuture<String> again =
        CompletableFuture.supplyAsync(
            () -> project.shell("timeout 20 cat ../gate; echo > ../gate"));
    assertBuilds(expected);
    again.join();
  }

  @Test
  void anotherJavaProcessSetsNothingOff() {
    needs("strace");
    project.rules(
        "[task.t]\nonce = true\ntrace = true\nrun = 'ls /tmp/hsperfdata_*/ && cat /tmp/hsperfdata_*/"
            + ProcessHandle.current().pid()
            + " > /dev/null'");
    project.build("t").ran();
    assertThat(project.settled().build("t").ran()).isEmpty();
  }
}
