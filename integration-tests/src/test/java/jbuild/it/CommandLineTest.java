package jbuild.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.OutputStream;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandLineTest extends ProgramCase {
  @Test
  void inAPipeTheLogIsPlain() throws Exception {
    project.rules(PAGES).write("src/a.md", "");
    assertThat(start().exitsWith(0).out())
        .matches("ran  pages  out/a.html  .*s\ndone: 1 job ran \\(.*s\\)\n");
    assertThat(start("-Bv").exitsWith(0).out())
        .contains("(a rebuild was asked for)\n$ cp src/a.md out/a.html\n");
    assertThat(start("-B", "--color=always").exitsWith(0).out()).contains("\033[32mran");
    Jbuild quiet = start("-Bq").exitsWith(0);
    assertThat(quiet.out() + quiet.err()).isEmpty();
  }

  @Test
  void jsonIsAllThatStandardOutputGets() throws Exception {
    project
        .rules(PAGES + "[task.t]\nneeds = 'pages'\nrun = 'echo noise; exit 3'")
        .write("src/\"é\n.md", "");
    Jbuild jbuild = start("--json", "t").exitsWith(1);
    List<Map<String, Object>> events = jbuild.events();
    assertThat(events).hasSize(3).allMatch(event -> event.containsKey("ms"));
    assertThat(events.get(0))
        .containsAllEntriesOf(
            Map.of("event", "job", "rule", "pages", "target", "out/\"é\n.html", "status", "ran"));
    assertThat(events.get(1)).containsAllEntriesOf(Map.of("target", "t", "status", "failed"));
    assertThat(events.get(2))
        .containsAllEntriesOf(Map.of("event", "build", "ok", false, "ran", 1, "failed", 1));
    assertThat(jbuild.err())
        .contains("$ echo noise; exit 3\nnoise\nerror: t: the command ended with exit code 3");
  }

  @Test
  void aBadBuildFileStillEndsInABuildEvent() throws Exception {
    project.rules("[rule");
    Jbuild jbuild = start("--json").exitsWith(2);
    assertThat(jbuild.nextRound().ok()).isFalse();
    assertThat(jbuild.err()).startsWith("error: jbuild.toml:1:").doesNotContain("\tat ");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --wacth      | there is no option --wacth. Did you mean "--watch"?
          -Cnowhere    | cannot go to nowhere: no such file or folder
          -fjbiuld.toml| Did you mean "jbuild.toml"?
          pgaes        | Did you mean "pages"?
          """)
  void aBadCommandLineExitsWithTwo(String argument, String message) throws Exception {
    project.rules(PAGES);
    assertThat(start(argument).exitsWith(2).err()).contains(message).doesNotContain("\tat ");
  }

  @Test
  void anOptionalValueAfterASpaceIsATargetAndGetsAHint() throws Exception {
    project.rules(PAGES + "[task.2s]").write("src/a.md", "");
    assertThat(start("--graph", "mermaid").exitsWith(2).err()).contains("write --graph=mermaid");
    assertThat(start("--graph", "pages").exitsWith(0).err()).isEmpty();
    assertThat(watch("--poll", "2s").err()).contains("write --poll=2s");
  }

  @Test
  void withoutABuildFileItSaysHowToStart() throws Exception {
    assertThat(start().exitsWith(2).err()).contains("there is no jbuild.toml", "[rule.pages]");
    assertThat(start("--help").exitsWith(0).out()).contains("--keep-going", "Exit codes");
    assertThat(start("--version").exitsWith(0).out()).matches("jbuild \\d+\\.\\d+\\.\\d+\n");
  }

  @Test
  void itFindsTheProjectAboveAndTakesPathsFromWhereTheUserIs() throws Exception {
    project.rules(PAGES).write("src/a.md", "").write("src/b.md", "");
    start("-C", "src", "../out/a.html").exitsWith(0);
    assertThat(project.files("out")).containsOnlyKeys("out/a.html");
    assertThat(project.read(".jbuild/.gitignore")).isEqualTo("*\n");
  }

  @Test
  void listsCleansAndPretends() throws Exception {
    project.rules(PAGES + "[task.t]\nhelp = 'Try it'").write("src/a.md", "");
    assertThat(start("--list").exitsWith(0).out())
        .isEqualTo("pages  out/**/*.html\nt      Try it\n");
    assertThat(start("-n").exitsWith(0).out())
        .startsWith("would run  pages  out/a.html  (it has not run before)\n");
    assertThat(project.files("")).containsOnlyKeys("jbuild.toml", "src/a.md");
    start().exitsWith(0);
    assertThat(start("--clean").exitsWith(0).out()).startsWith("removed  out/a.html\n");
  }

  @Test
  void theOutputOfJobsThatRunAtOnceIsNotInterleaved() throws Exception {
    project.write(
        "talk",
        "echo $1 one; touch $1.on; until [ -e $2.on ]; do :; done; echo $1 two >&2; touch $1");
    project.rules(
        "[rule.a]\nto = 'a.x'\nrun = 'sh talk a.x b.x'\n[rule.b]\nto = 'b.x'\nrun = 'sh talk b.x a.x'");
    assertThat(start("-j2").exitsWith(0).out())
        .contains("a.x one\na.x two\n", "b.x one\nb.x two\n");
  }

  @Test
  void aTaskGetsTheInputAndTheArgumentsAndARuleGetsNoInput() throws Exception {
    project.rules(
        "[rule.r]\nto = 'x'\nrun = 'cat > x'\n[task.t]\nneeds = 'r'\nrun = 'cat; echo {{args}}'");
    Jbuild jbuild = start("-q", "t", "--", "-j", "@x", "--");
    try (OutputStream in = jbuild.process().getOutputStream()) {
      in.write("typed\n".getBytes(UTF_8));
    }
    assertThat(jbuild.exitsWith(0).out()).isEqualTo("typed\n-j @x --\n");
    assertThat(project.read("x")).isEmpty();
  }

  @Test
  void namesAndOutputCannotControlTheTerminal() throws Exception {
    project.rules(PAGES.replace("cp ", "echo {{in}}; cp ")).write("src/\033[2J\033]0;x\007.md", "");
    assertThat(start("-v").exitsWith(0).out())
        .doesNotContain("\033", "\007")
        .contains("out/\\x1b[2J");
  }

  @Test
  void accentsWorkInTheCLocaleWhichCommandsStillGet() throws Exception {
    project
        .rules(PAGES.replace("cp {{in}} {{out}}", "echo ${LC_ALL-unset} $LANG {{in}} > {{out}}"))
        .write("src/café.md", "");
    ProcessBuilder command = Jbuild.command(project.root());
    command.environment().remove("LC_ALL");
    command.environment().put("LANG", "C");
    start(command).exitsWith(0);
    assertThat(project.read("out/café.html")).isEqualTo("unset C src/café.md\n");
  }

  @Test
  void onlyTheEnvironmentThatIsNamedIsTracked() throws Exception {
    project.rules(
        "[vars]\na = { env = 'A' }\n[rule.a]\nto = 'a'\nrun = 'echo {{a}} > a'\n[rule.b]\nto = 'b'\nenv = ['B']\nrun = 'echo $B $C > b'");
    ProcessBuilder command = Jbuild.command(project.root(), "--json");
    command.environment().putAll(Map.of("A", "1", "B", "1", "C", "1"));
    start(command).exitsWith(0);
    for (String name : List.of("A", "B", "C")) {
      command.environment().put(name, "2");
      assertThat(start(command).nextRound().ran())
          .isEqualTo(name.equals("C") ? List.of() : List.of(name.toLowerCase(Locale.ROOT)));
    }
  }

  @Test
  void aCommandThatCallsJbuildInTheSameProjectGetsAnError() throws Exception {
    project.rules("[vars]\nme = ''\n[task.t]\nrun = '{{me}}'");
    assertThat(start("t", "me=" + Jbuild.CHECKOUT.resolve("jbuild")).exitsWith(1).err())
        .contains("has called jbuild again");
  }
}
