package jbuild.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class ServicesTest extends FaultCase {
  private static String service(String name) {
    return """
        [rule.NAME-built]
        from = "NAME.in"
        to = "out/NAME"
        run = "grep good {{in}} > {{out}}"
        [task.NAME]
        needs = "out/NAME"
        service = true
        ready = "listening"
        run = '''
        mkdir NAME.running; trap 'rmdir NAME.running; exit' TERM
        (sleep 600 & echo $! > NAME.child); echo $$ > NAME.pid; echo listening
        while :; do sleep 0.02; done
        '''
        """
        .replace("NAME", name);
  }

  @Test
  void aServiceOutlivesABrokenInputAndIsReplacedOnceThatIsFixed() throws Exception {
    project.rules(service("web") + service("api")).write("web.in", "good").write("api.in", "good");
    Jbuild watch = watch("web", "api");
    List<Long> pids = List.of(awaitPid("web.pid"), awaitPid("web.child"), awaitPid("api.pid"));
    project.save("web.in", "bad");
    assertThat(watch.nextRound().ok()).isFalse();
    assertThat(pids).allMatch(ProgramCase::isRunning);
    project.save("web.in", "good again");
    assertThat(watch.nextRound().ran()).containsExactly("out/web", "web");
    assertThat(pids).map(ProgramCase::isRunning).containsExactly(false, false, true);
    assertThat(watch.err()).contains("web | listening\n");

    assertThat(start("api").exitsWith(1).err())
        .contains("runs this service already")
        .doesNotContain("never printed");
    long replacement = awaitPid("web.pid");
    watch.close();
    assertThat(List.of(replacement, pids.get(2))).noneMatch(ProgramCase::isRunning);
    assertThat(project.path("web.running")).as("stopped politely").doesNotExist();
  }

  @Test
  void aServiceThatDiesIsReportedAndRestartedAtTheNextChange() throws Exception {
    project.rules(service("web") + PAGES).write("web.in", "good").write("src/a.md", "");
    Jbuild watch = watch("web", "pages");
    ProcessHandle.of(awaitPid("web.pid")).orElseThrow().destroyForcibly();
    awaitError(watch, "the service \"web\" has died");
    project.delete("web.running").save("src/a.md", "new");
    assertThat(watch.nextRound().ran()).containsExactlyInAnyOrder("out/a.html", "web");
    long pid = awaitPid("web.pid");
    project.rules(PAGES + "[task.web]");
    watch.nextRound();
    assertThat(isRunning(pid)).isFalse();
  }

  @Test
  void withoutAWatchAServiceRunsUntilItEndsAndItsUsersWaitForIt() throws Exception {
    project.rules(
        """
        [task.up]
        service = true
        ready = "up"
        run = "touch there; printf up; until [ -e done ]; do sleep 0.02; done; exit {{args}}"
        [task.user]
        needs = "up"
        run = "mv there done"
        [task.never]
        service = true
        ready = "up"
        run = "true"
        [task.mute]
        service = true
        ready = "up"
        timeout = "200ms"
        run = "sleep 600"
        """);
    start("user", "--", "0").exitsWith(0);
    project.delete("done");
    assertThat(start("user", "--", "3").exitsWith(1).err())
        .contains("has died: the command ended with exit code 3");
    assertThat(start("never").exitsWith(1).err()).contains("it ended; it never printed \"up\"");
    assertThat(start("mute").exitsWith(1).err())
        .contains("timeout of 200 ms; it never printed \"up\"");
  }
}
