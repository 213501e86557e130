package jbuild.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CancellationTest extends FaultCase {
  @Test
  void aSaveCancelsJustTheObsoleteJobAndNewWorkDoesNotWait() throws Exception {
    project.rules(GATED + PAGES).write("gated/a", "1").write("gated/b", "1").write("src/p.md", "1");
    Jbuild watch = start("--watch", "--json", "-j4");
    long obsolete = awaitPid("a.pid");
    long unrelated = awaitPid("b.pid");
    project.save("gated/a", "2").save("src/p.md", "2").save("src/q.md", "new");
    awaitOutputs(
        Map.of("out/a.txt", "2", "out/b.txt", "1", "out/p.html", "2", "out/q.html", "new"));
    assertThat(isRunning(obsolete)).isFalse();
    assertThat(isRunning(unrelated)).isTrue();
    project.write("a.go", "").write("b.go", "");
    Jbuild.Round round = watch.nextRound();
    assertThat(round.jobs("cancelled")).contains("out/a.txt").doesNotContain("out/b.txt");
    assertThat(round.ran()).containsOnlyOnce("out/a.txt", "out/b.txt");
  }

  @Test
  void anEditOfTheBuildFileCancelsJustTheRuleThatChangedAndARemovedSourceItsJob() throws Exception {
    String other = "[rule.other]\nto = 'out/other'\nrun = 'echo $$ > other.pid; sleep 600'\n";
    project.rules(GATED + other).write("gated/a", "1").write("gated/b", "1");
    Jbuild watch = start("--watch", "--json", "-j4");
    List<Long> pids = List.of(awaitPid("a.pid"), awaitPid("b.pid"), awaitPid("other.pid"));
    project.rules(GATED + other.replace("sleep 600", "touch {{out}}")).delete("gated/b");
    Jbuild.eventually(
        () -> assertThat(pids).map(ProgramCase::isRunning).containsExactly(true, false, false));
    project.write("a.go", "");
    assertThat(watch.nextRound().ran()).containsExactlyInAnyOrder("out/a.txt", "out/other");
    assertThat(project.files("out")).containsOnlyKeys("out/a.txt", "out/other");
  }

  @Test
  void aJobThatForbidsItIsNotCancelled() throws Exception {
    project.rules(GATED + "cancel = false\n" + PAGES).write("gated/a", "1").write("src/p.md", "1");
    Jbuild watch = start("--watch", "--json", "-j2");
    long pid = awaitPid("a.pid");
    project.save("gated/a", "2").save("src/p.md", "2");
    awaitText("out/p.html", "2");
    assertThat(isRunning(pid)).isTrue();
    project.write("a.go", "");
    assertThat(watch.nextRound().ran()).filteredOn("out/a.txt"::equals).hasSize(2);
    assertThat(project.read("out/a.txt")).isEqualTo("2");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "run = 'trap \"sleep 0.2; exit 1\" TERM; sleep 0.3 & wait; cp a mid'",
        "run = 'sleep 0.3; cp a mid'\ncancel = false"
      })
  @Tag("long")
  void underConstantTypingResultsStillArriveHoweverSlowlyAJobGivesWay(String keys)
      throws Exception {
    project
        .rules(
            "[rule.slow]\nfrom = 'a'\nto = 'mid'\n"
                + keys
                + "\n[rule.last]\nfrom = 'mid'\nto = 'out/x'\nstep = 'copy'")
        .write("a", "0");
    Jbuild watch = watch();
    AtomicInteger saves = new AtomicInteger();
    Set<String> results = new HashSet<>();
    Jbuild.eventually(
        () -> {
          project.save("a", "" + saves.incrementAndGet());
          results.add(project.read("out/x"));
          assertThat(results).hasSizeGreaterThan(8);
        });
    awaitText("out/x", saves.toString());
    assertThat(watch.err()).doesNotContain("never settles");
    assertThat(watch.events())
        .filteredOn(event -> "cancelled".equals(event.get("status")))
        .hasSizeLessThan(50);
  }

  @ParameterizedTest
  @ValueSource(strings = {"INT", "TERM", "HUP"})
  void aSignalKeepsFinishedWorkAndEndsEveryProcess(String signal) throws Exception {
    project
        .write("src/a.md", "")
        .write("stubborn", "trap '' TERM; echo $$ > stubborn.pid; while :; do sleep 1; done");
    project.rules(
        PAGES
            + "[rule.z]\nafter = 'pages'\nto = 'z'\nrun = 'test -e go && touch z && exit; (sh stubborn &); sleep 600'");
    // Under nohup, or in a script's background, these tests would pass on a signal as ignored.
    String heeding = "$SIG{" + signal + "} = 'DEFAULT'; exec @ARGV";
    ProcessBuilder command = Jbuild.command(project.root());
    command.command().addAll(0, List.of(needs("perl").toString(), "-e", heeding));
    Jbuild jbuild = start(command);
    long orphan = awaitPid("stubborn.pid");
    jbuild.signal(signal);
    jbuild.exitsWith(130);
    assertThat(isRunning(orphan)).isFalse();
    project.write("go", "");
    assertThat(start("--json").nextRound().ran()).containsExactly("z");
  }
}
