package jbuild.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class MissedChangesTest extends FaultCase {
  @BeforeEach
  void writePages() throws IOException {
    project.rules(PAGES + MARKER).write("src/a.md", "a").write("marks/first", "");
  }

  @Test
  void everySaveByRenameIsBuilt() throws Exception {
    watch();
    for (int i = 0; i < 10; i++) {
      project.save("src/a.md", "save " + i);
      awaitText("out/a.html", "save " + i);
    }
  }

  @Test
  void aSaveInStepsIsOneBuildAndALongGapLeavesNoError() throws Exception {
    project.rules(PAGES + "needs = 'layout'\n" + MARKER).write("layout", "");
    Jbuild watch = watch();
    project.delete("src/a.md").write("src/a.md", "").write("src/a.md", "whole");
    assertThat(watch.nextRound().ran()).containsExactly("out/a.html");
    project.delete("layout");
    assertThat(watch.nextRound().ok()).isFalse();
    project.write("layout", "");
    assertThat(watch.nextRound().ran()).isEmpty();
  }

  @Test
  void scratchFilesAndLockLinksRunNothing() throws Exception {
    Jbuild watch = watch();
    project
        .write("src/.a.md.swp", "")
        .write("src/a.md~", "")
        .link("src/.#a.md", "someone@host.1")
        .delete("src/a.md~");
    assertThat(settle(watch)).containsExactly("ran out/a.html");
    assertThat(watch.rounds()).hasSize(2);
  }

  @Test
  void aRenamedFolderIsFollowed() throws Exception {
    project.write("src/old/b.md", "b");
    watch();
    project.move("src/old", "src/new").write("src/new/b.md", "edited");
    awaitOutputs(Map.of("out/a.html", "a", "out/new/b.html", "edited"));
  }

  @Test
  void theSourceFolderMayGoAndComeBack() throws Exception {
    watch();
    project.delete("src");
    awaitOutputs(Map.of());
    project.write("src/a.md", "back");
    awaitOutputs(Map.of("out/a.html", "back"));
  }

  @Test
  void theStateFolderAndTheWholeProjectMayGoAndComeBack() throws Exception {
    Jbuild watch = watch();
    project.delete(".jbuild");
    awaitError(watch, ".jbuild was removed");
    assertThat(settle(watch)).containsExactly("ran out/a.html");
    Files.move(project.root(), scratch.resolve("away"));
    awaitError(watch, "the project has gone");
    shellIn(scratch, "cp -a away copy; mv copy '" + project.root() + "'");
    project.save("src/b.md", "b");
    awaitText("out/b.html", "b");
    watch.close();
    project.delete("src/a.md");
    start().exitsWith(0);
    assertThat(project.files("out")).containsOnlyKeys("out/b.html");
  }

  private void shellIn(Path folder, String script) throws Exception {
    start(new ProcessBuilder("sh", "-ec", script).directory(folder.toFile())).exitsWith(0);
  }

  @Test
  void deepFoldersThatAppearAtOnceOrDuringTheStartAreBuilt() throws Exception {
    Jbuild watch = start("--watch", "--json");
    Map<String, String> expected = new HashMap<>(Map.of("out/a.html", "a"));
    for (int i = 0; i < 300 && watch.rounds().isEmpty() || i < 20; i++) {
      project.write("src/" + i + "/x/y/z.md", "z");
      expected.put("out/" + i + "/x/y/z.html", "z");
    }
    awaitOutputs(expected);
    project.write("elsewhere/p/q/r.md", "r").move("elsewhere", "src/moved");
    awaitText("out/moved/p/q/r.html", "r");
  }

  @Test
  @Tag("long")
  void afterAnOverflowARescanFindsTheEdit() throws Exception {
    Jbuild watch = watch();
    watch.signal("STOP");
    int queue =
        Integer.parseInt(
            Files.readAllLines(Path.of("/proc/sys/fs/inotify/max_queued_events")).get(0));
    for (int i = 0; i <= Math.min(queue, 70_000); i++) {
      project.write("src/noise" + i % 2, "x");
    }
    project.write("src/a.md", "lost in the flood");
    watch.signal("CONT");
    awaitText("out/a.html", "lost in the flood");
  }

  @Test
  void pastTheWatchLimitPollingCoversTheRest() throws Exception {
    project.write("src/far/b.md", "b");
    String limited =
        """
        int inotify_add_watch(int fd, const char *path, unsigned mask) {
          if (strstr(path, "/src")) { errno = ENOSPC; return -1; }
          return ((int (*)(int, const char *, unsigned)) dlsym(RTLD_NEXT, "inotify_add_watch"))(fd, path, mask);
        }
        """;
    Jbuild watch = start(withLibc(limited, "--watch", "--json"));
    watch.nextRound();
    project.write("src/far/b.md", "c").write("src/new/d.md", "d").delete("src/a.md");
    awaitOutputs(Map.of("out/far/b.html", "c", "out/new/d.html", "d"));
    assertThat(watch.err()).containsOnlyOnce("fs.inotify.max_user_watches");
  }

  @Test
  void whereNoEventsArriveItPolls() throws Exception {
    String mute =
        "int inotify_add_watch(int fd, const char *path, unsigned mask) { static int id; return ++id; }";
    Jbuild watch = start(withLibc(mute, "--watch", "--json"));
    watch.nextRound();
    project.write("src/a.md", "b");
    awaitText("out/a.html", "b");
    assertThat(watch.err()).containsOnlyOnce("jbuild polls");
  }

  @Test
  void pollingCanBeAskedFor() throws Exception {
    project.write("src/old/b.md", "b");
    Jbuild watch = start("--json", "--poll", "pages");
    watch.nextRound();
    project.move("src/old", "src/new").write("src/a.md", "c");
    awaitOutputs(Map.of("out/a.html", "c", "out/new/b.html", "b"));
    assertThat(start("--poll=soon").exitsWith(2).err()).contains("--poll takes a time");
  }

  @Test
  void linksAreFollowedWhenEditedOrRepointedAndALoopDoesNoHarm() throws Exception {
    Folder outside =
        folder()
            .write("one/b.md", "1")
            .write("two/b.md", "2")
            .write("file", "f")
            .link("hop", "file");
    project
        .link("src/d", outside.path("one").toString())
        .link("src/c.md", outside.path("hop").toString());
    project.link("src/loop", ".").link("src/self.md", "self.md");
    watch();
    outside.write("one/b.md", "edited").write("file", "g");
    awaitOutputs(Map.of("out/a.html", "a", "out/c.html", "g", "out/d/b.html", "edited"));
    project.link("src/d", outside.path("two").toString());
    outside.link("hop", "one/b.md");
    awaitOutputs(Map.of("out/a.html", "a", "out/c.html", "edited", "out/d/b.html", "2"));
  }

  @Test
  void switchingBranchesInMidBuildEndsWithTheLastOne() throws Exception {
    needs("git");
    project.rules(PAGES + GATED).write("gated/g", "main").write("g.go", "");
    String git = "git -c user.name=t -c user.email=t@example.org ";
    shell(
        "git init -qb main; git add src gated; "
            + git
            + "commit -qm 1; git checkout -qb side; git mv src/a.md src/b.md; echo side > gated/g; "
            + git
            + "commit -qam 2; git checkout -q main");
    watch();
    project.delete("g.go").delete("g.pid");
    shell("git checkout -q side");
    awaitPid("g.pid");
    shell("git checkout -q main; git checkout -q side; git checkout -q main; touch g.go");
    awaitOutputs(Map.of("out/a.html", "a", "out/g.txt", "main"));
  }

  @Test
  void inputsOutsideTheProjectOrIgnoredByGitAreWatched() throws Exception {
    Folder outside = folder().write("far", "1");
    project.rules(
        "[rule.r]\nfrom = ['"
            + outside.path("far")
            + "', 'node_modules/x', '.git/HEAD']\nto = 'out/all'\nrun = 'cat {{in}} > {{out}}'");
    project
        .write(".gitignore", "node_modules")
        .write("node_modules/x", "1")
        .write(".git/HEAD", "1");
    watch();
    outside.save("far", "2");
    project.save("node_modules/x", "3").save(".git/HEAD", "4");
    awaitText("out/all", "234");
  }
}
