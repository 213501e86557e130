package jbuild.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs each session in the manual, on the build file that stands before it. */
class ManualTest extends ProgramCase {
  private static final Pattern BLOCK =
      Pattern.compile("(?ms)^#+ ([^\n]*)$|^```(toml|java|console)\n(.*?)^```$");

  private static Matcher blocks(String page) {
    return BLOCK.matcher(Folder.text(Jbuild.CHECKOUT.resolve("docs").resolve(page)));
  }

  static Stream<Arguments> sessions() {
    List<Arguments> sessions = new ArrayList<>();
    for (String page : List.of("java.md", "cookbook.md", "limits.md")) {
      String title = "";
      Map<String, String> files = new HashMap<>();
      Matcher block = blocks(page);
      while (block.find()) {
        if (block.group(1) != null) {
          title = block.group(1);
          files = new HashMap<>();
        } else if (block.group(2).equals("console")) {
          sessions.add(Arguments.of(title, files, block.group(3)));
        } else {
          files.put(block.group(2).equals("toml") ? "jbuild.toml" : "Build.java", block.group(3));
        }
      }
    }
    return sessions.stream();
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("sessions")
  void aSessionGoesAsShown(String title, Map<String, String> files, String session)
      throws Exception {
    for (Map.Entry<String, String> file : files.entrySet()) {
      project.write(file.getKey(), file.getValue());
      Stream.of("pandoc", "cc", "pytest-3", "mvn")
          .filter(program -> file.getValue().matches("(?s).*\\b" + program + "\\b.*"))
          .forEach(ProgramCase::needs);
    }
    replay(session);
  }

  /** Its sessions share one folder, and each block of TOML adds to the build file. */
  @Test
  void theTutorialGoesAsShown() throws Exception {
    project.rules("");
    for (MatchResult block : blocks("tutorial.md").results().toList()) {
      if ("toml".equals(block.group(2))) {
        project.rules(project.read("jbuild.toml") + block.group(3) + "\n");
      } else if ("java".equals(block.group(2))) {
        project.write("Build.java", block.group(3));
      } else if ("console".equals(block.group(2))) {
        replay(block.group(3));
      }
    }
    assertThat(project.path("public/tea.html")).exists();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "../README.md",
        "toml.md",
        "sites.md",
        "markdown.md",
        "tracing.md",
        "watching.md",
        "sharing.md"
      })
  void aSampleWithoutASessionIsStillABuildFile(String page) throws Exception {
    List<MatchResult> samples =
        blocks(page).results().filter(block -> "toml".equals(block.group(2))).toList();
    assertThat(samples).isNotEmpty();
    for (MatchResult sample : samples) {
      // A sample may show settings alone, and a build file needs something to do.
      project.rules(sample.group(3) + "[task.besides]\nrun = 'true'");
      start("--list", "--cache=", "--remote=").exitsWith(0);
    }
  }

  private void replay(String session) throws Exception {
    StringBuilder script = new StringBuilder("exec 2>&1; jbuild() { \"$0\" -j1 \"$@\"; }\n");
    StringBuilder expected = new StringBuilder();
    session
        .lines()
        .forEach(
            line ->
                (line.startsWith("$ ") ? script : expected)
                    .append(line.replaceFirst("^\\$ ", ""))
                    .append('\n'));
    ProcessBuilder shell = Jbuild.command(project.root());
    shell.command("bash", "-ec", script.toString(), shell.command().get(0));
    String repository = " -Dmaven.repo.local=" + System.getProperty("jbuild.repository");
    shell
        .environment()
        .merge("MAVEN_OPTS", " -XX:TieredStopAtLevel=1" + repository, String::concat);
    assertThat(withoutTimes(start(shell).exitsWith(0).out()))
        .isEqualTo(withoutTimes(expected.toString()));
  }

  private static String withoutTimes(String log) {
    return log.replaceAll("[.\\d]+ m?s\\b", "TIME");
  }
}
