package jbuild.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StateTest extends FaultCase {
  @ParameterizedTest
  @ValueSource(strings = {"truncate -s -4096", "truncate -s 0", "sed -i s/html/htmm/"})
  void aDamagedDatabaseGetsOneNoticeAndACorrectBuild(String damage) throws Exception {
    project.rules(PAGES).write("src/a.md", "a");
    start().exitsWith(0);
    shell("LC_ALL=C " + damage + " .jbuild/graph.db");
    project.write("src/b.md", "b");
    assertThat(start().exitsWith(0).err()).hasLineCount(1).contains("damaged");
    Jbuild next = start("--json").exitsWith(0);
    assertThat(next.nextRound().ran()).isEmpty();
    assertThat(next.err()).isEmpty();
  }

  @Test
  void aFullDiskGetsOneNoticeAndACorrectBuild() throws Exception {
    project.rules(PAGES).write("src/a.md", "a");
    String full =
        """
        ssize_t pwrite64(int fd, const void *bytes, size_t count, off64_t at) { errno = ENOSPC; return -1; }
        """;
    assertThat(start(withLibc(full)).exitsWith(0).err()).hasLineCount(1).contains("No space left");
    assertThat(start("--json").exitsWith(0).nextRound().ran()).isEmpty();
    assertThat(project.read("out/a.html")).isEqualTo("a");
  }

  @Test
  void aWatchSavesItsStateAgainOnceAFullDiskHasRoom() throws Exception {
    project.rules(PAGES).write("src/a.md", "1");
    String full =
        """
    static int is_full(int fd) {
      char link[64], path[4096] = {0};
      sprintf(link, "/proc/self/fd/%d", fd);
      return readlink(link, path, sizeof path - 1) > 0 && strstr(path, "/.jbuild/") && access("full", F_OK) == 0 && (errno = ENOSPC);
    }
    ssize_t pwrite64(int fd, const void *bytes, size_t count, off64_t at) {
      return is_full(fd) ? -1 : ((ssize_t (*)(int, const void *, size_t, off64_t)) dlsym(RTLD_NEXT, "pwrite64"))(fd, bytes, count, at);
    }
    ssize_t write(int fd, const void *bytes, size_t count) {
      return is_full(fd) ? -1 : ((ssize_t (*)(int, const void *, size_t)) dlsym(RTLD_NEXT, "write"))(fd, bytes, count);
    }
    """;
    Jbuild watch = start(withLibc(full, "--watch", "--json"));
    watch.nextRound();
    project.write("full", "").save("src/a.md", "2");
    awaitError(watch, ": No space left");
    assertThat(watch.err()).hasLineCount(1).containsPattern("\\.jbuild/(journal|graph.db)");
    project.delete("full").save("src/b.md", "3");
    awaitText("out/b.html", "3");
    Jbuild.eventually(() -> assertThat(project.read(".jbuild/graph.db")).contains("Jout/b.html"));
    watch.close();
    assertThat(start("--json").exitsWith(0).nextRound().ran()).isEmpty();
  }

  @Test
  void aNewerFormatIsRefusedAndLeftUntouched() throws Exception {
    project.rules(PAGES).write(".jbuild/format", "2\n").write(".jbuild/graph.db", "future");
    assertThat(start().exitsWith(2).err()).contains("newer jbuild");
    assertThat(project.files(".jbuild"))
        .isEqualTo(Map.of(".jbuild/format", "2\n", ".jbuild/graph.db", "future"));
  }

  @Test
  void afterAKillItsCommandsAreEndedAndAFileOfTheUsersIsAccountedFor() throws Exception {
    project.rules(GATED).write("gated/a", "new").write("out/a.txt", "precious");
    Jbuild killed = start();
    long orphan = awaitPid("a.pid");
    killed.process().destroyForcibly().waitFor();
    project.rules(PAGES).write("src/b.md", "");
    assertThat(start().exitsWith(0).err()).contains("It is kept as .jbuild/replaced/out/a.txt");
    assertThat(isRunning(orphan)).isFalse();
    assertThat(project.files("out")).containsOnlyKeys("out/b.html");
    assertThat(project.read(".jbuild/replaced/out/a.txt")).isEqualTo("precious");
  }

  @Test
  void twoOneShotRunsTakeTurns() throws Exception {
    project.rules(GATED).write("gated/a", "1");
    Jbuild first = start();
    awaitPid("a.pid");
    Jbuild second = start("--json");
    awaitError(second, "waiting for jbuild process " + first.process().pid());
    project.write("a.go", "");
    assertThat(second.exitsWith(0).nextRound().ran()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 120})
  void aWatcherGivesWayToASecondRunWithItsOwnVariablesAndEnvironment(int nameLength)
      throws Exception {
    project = new Folder(project.path("d".repeat(nameLength)));
    project.rules(
        "[vars]\nv = 'a'\n"
            + PAGES
            + MARKER
            + "[task.say]\nneeds = 'pages'\nrun = 'echo {{v}} $WHO $(cat out/a.html); exit 1'\n[task.once]\nrun = 'true'");
    project.write("src/a.md", "old").write("marks/first", "");
    Jbuild watch = watch("pages", "marker", "once");
    assertThat(
            PosixFilePermissions.toString(
                Files.getPosixFilePermissions(project.path(".jbuild/watch"))))
        .isEqualTo("rwx------");
    ProcessBuilder second = Jbuild.command(project.root(), "-q", "say", "v=b");
    second.environment().put("WHO", "second");
    project.save("src/a.md", "new");
    assertThat(start(second).exitsWith(1).out()).isEqualTo("b second new\n");
    project.save("src/a.md", "later");
    awaitText("out/a.html", "later");
    assertThat(settle(watch)).containsOnlyOnce("ran once");
  }
}
