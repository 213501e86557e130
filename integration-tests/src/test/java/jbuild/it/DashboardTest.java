package jbuild.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DashboardTest extends ProgramCase {
  private static final String SLOW =
      """
      [rule.slow]
      from = "in"
      to = "x"
      run = "echo working on it; until [ -e go ]; do sleep 0.05; done; cp in x"
      """;

  private static final String CHECKED =
      """
      [rule.check]
      from = "src/*"
      to = "out/*"
      run = "cat {{in}}; if grep -q error {{in}}; then exit 1; fi; cp {{in}} {{out}}"
      """;

  private Terminal terminal;

  @BeforeEach
  void openTerminal() throws Exception {
    terminal = new Terminal(project, scratch, 100, 24);
  }

  @AfterEach
  void closeTerminal() throws Exception {
    if (terminal != null) {
      terminal.close();
    }
  }

  @Test
  void aRunningJobShowsItsReasonAndItsLastLineAndAnIdleWatchWhatChanged() throws Exception {
    project.rules(SLOW).write("in", "1");
    terminal
        .enter("jbuild -w")
        .shows("────", "0/1", "slow  x", "it has not run before", "working on it");
    assertThat(terminal.tmux("capture-pane", "-ep")).contains("\033[36mslow");
    project.write("go", "");
    terminal.shows("✓ 1 job ran in", "watching", "q quit");
    project.save("in", "2");
    terminal.shows("in changed").press("w").shows("because in changed", "q back");
    terminal.press("?").shows("This help").press("q").shows("q quit");
  }

  @Test
  void aQuietSuccessLeavesOneLine() throws Exception {
    project.rules(SLOW.replace("echo working on it; ", "")).write("in", "1");
    terminal.enter("jbuild").shows("0/1");
    project.write("go", "");
    Jbuild.eventually(
        () ->
            assertThat(terminal.screen().strip())
                .matches("% jbuild\ndone: ran slow  x \\(.*\\)\n%"));
  }

  @Test
  void anErrorStaysInViewUntilItIsFixedWithItsColoursAndNothingElse() throws Exception {
    String filler = "note\n".repeat(60);
    project
        .rules(CHECKED)
        .write(
            "src/a",
            "\033]0;title\007\033[2Ja.c:4: \033[31merror\033[0m ┌─\n" + filler + "the end\n")
        .write("src/b", "");
    terminal
        .enter("jbuild -w")
        .shows("% jbuild -w", "✗ check  out/a", "a.c:4: error ┌─", "e shows the rest");
    assertThat(terminal.tmux("capture-pane", "-ep")).contains("\033[31merror");
    assertThat(terminal.tmux("display", "-p", "#{pane_title}")).doesNotContain("title");
    project.save("src/b", "\n");
    terminal.shows("src/b changed", "a.c:4: error");
    terminal.press("e").shows("$ cat src/a").press("G").shows("the end").press("e");
    project.save("src/a", "");
    terminal.shows("✓").hides("a.c:4");
  }

  @Test
  void warningsAreShownAgainAfterARestart() throws Exception {
    project.rules(CHECKED).write("src/a", "a.c:1: unused");
    start().exitsWith(0);
    terminal.enter("jbuild -w").shows("up to date", "1 job with warnings");
    terminal.press("e").shows("a.c:1: unused");
  }

  @Test
  void pauseCollectsChangesAndRebuildRunsEverything() throws Exception {
    project.rules(PAGES).write("src/a.md", "1").write("src/b.md", "1");
    terminal.enter("jbuild -w").shows("2 jobs ran").press("p").shows("paused");
    project.save("src/a.md", "2");
    terminal.press("?").shows("This help").press("?").shows("p resume");
    assertThat(project.read("out/a.html")).isEqualTo("1");
    terminal.press("p").shows("1 job ran").press("r").shows("2 jobs ran");
  }

  @Test
  void wideCharactersAreCutToANarrowedTerminal() throws Exception {
    project.rules(CHECKED).write("src/日本語の長い名前の文書ファイル", "error: " + "漢".repeat(30));
    terminal.enter("jbuild -w").shows("watching", "r rebuild");
    terminal.tmux("resize-window", "-x", "30", "-y", "14");
    terminal.hides("r rebuild").shows("q quit", "…");
    String screen = terminal.screen();
    assertThat(screen).containsOnlyOnce("watching");
    assertThat(screen.chars().filter(c -> c == '漢').count()).isEqualTo(30);
  }

  @Test
  void servicesAreListedAndCommandsCannotTakeTheKeys() throws Exception {
    project.rules(
        "[task.s]\nservice = true\nready = 'up'\nrun = 'echo up; cat; head -c1 /dev/tty || true; sleep 600'");
    terminal.enter("jbuild -w s; echo exit $?").shows("● s  up").press("q").shows("exit 0");
  }

  @Test
  void aTaskThatAsksAQuestionGetsTheTerminal() throws Exception {
    project
        .rules(
            SLOW
                + "[task.t]\nneeds = 'slow'\nrun = 'printf \"name? \"; read name; echo hello $name'")
        .write("in", "");
    terminal.enter("jbuild t").shows("0/1");
    project.write("go", "");
    terminal.shows("name?").enter("you").shows("name? you\nhello you\n", "done:");
  }

  @ParameterizedTest
  @ValueSource(strings = {"q", "C-c", "SIGTERM", "System.exit"})
  void theTerminalIsAsItWasAndNoFileIsLeftAfterEveryWayOut(String way) throws Exception {
    project
        .write("in", "")
        .write(
            "Build.java",
            """
        public class Build implements jbuild.api.BuildFile {
          public void define(jbuild.api.Rules rules) {
            rules.task("t").run(job -> { if (job.read("in").equals("exit")) System.exit(3); });
          }
        }
        """);
    Path temporary = Files.createDirectory(scratch.resolve("temporary"));
    project.write(
        "try",
        """
        export JBUILD_JAVA_OPTS="$JBUILD_JAVA_OPTS -Djava.io.tmpdir=%s"
        trap : INT; stty -g > before; jbuild -w t; stty -g > after; echo over
        """
            .formatted(temporary));
    terminal.enter("sh try").shows("✓").press("?").shows("This help");
    switch (way) {
      case "q" -> terminal.press("q", "q");
      case "SIGTERM" -> terminal.program().children().forEach(ProcessHandle::destroy);
      case "System.exit" -> project.save("in", "exit");
      default -> terminal.press(way);
    }
    terminal.shows("% sh try", "over");
    assertThat(project.read("after")).isEqualTo(project.read("before"));
    assertThat(terminal.tmux("display", "-p", "#{cursor_flag} #{alternate_on} #{wrap_flag}"))
        .isEqualTo("1 0 1\n");
    assertThat(temporary).isEmptyDirectory();
  }

  @Test
  void itStepsAsideForCtrlZAndComesBack() throws Exception {
    project.rules(PAGES).write("src/a.md", "");
    terminal.enter("jbuild -w").shows("q quit").press("C-z").shows("Stopped").hides("q quit");
    terminal.enter("fg").shows("q quit").press("?").shows("This help");
  }

  @ParameterizedTest
  @ValueSource(strings = {"CI=true jbuild", "TERM=dumb jbuild", "jbuild | cat"})
  void elsewhereTheLogIsPlain(String command) throws Exception {
    project.rules(PAGES).write("src/a.md", "").write("src/b.md", "");
    terminal.enter(command).shows("ran  pages  out/a.html", "ran  pages  out/b.html", "done:");
  }

  @Test
  void noColorIsHonoured() throws Exception {
    project.rules(CHECKED).write("src/a", "\033[31merror\033[0m");
    terminal.enter("NO_COLOR=1 jbuild -w").shows("✗ check", "q quit");
    assertThat(terminal.tmux("capture-pane", "-ep")).doesNotContain("\033");
  }
}
