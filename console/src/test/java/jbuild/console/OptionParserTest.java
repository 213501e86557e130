package jbuild.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import jbuild.errors.BadRequest;
import jbuild.session.Request;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OptionParserTest {
  private static ParsedOptions parse(String line) {
    return OptionParser.parse(List.of(line.split(" ")));
  }

  @Test
  void wordsAreTargetsOrVariablesAndThoseAfterTwoDashesAreForTasks() {
    Request request = parse("pages mode=fast -j3 out/a=b -C sub -f x.toml -- -j --").request();
    assertThat(request.targets()).containsExactly("pages", "out/a=b");
    assertThat(request.variables()).isEqualTo(Map.of("mode", "fast"));
    assertThat(request.args()).containsExactly("-j", "--");
    assertThat(request.jobs()).isEqualTo(3);
    assertThat(request.folder()).isEqualTo(Path.of("sub"));
    assertThat(request.file()).isEqualTo("x.toml");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          pages         | [INHERIT_SLOTS, LEND_TERMINAL]
          -j2           | [LEND_TERMINAL]
          --json        | [INHERIT_SLOTS]
          --json=false  | [INHERIT_SLOTS, LEND_TERMINAL]
          -w            | [INHERIT_SLOTS, WATCH]
          --poll        | [INHERIT_SLOTS, WATCH]
          --serve out   | [INHERIT_SLOTS, WATCH]
          -knB          | [KEEP_GOING, DRY_RUN, REBUILD, LEND_TERMINAL]
          --why a       | [KEEP_GOING, DRY_RUN, LEND_TERMINAL]
          --graph       | [KEEP_GOING, DRY_RUN, LEND_TERMINAL]
          --lint        | [REBUILD, LINT, INHERIT_SLOTS, LEND_TERMINAL]
          --compdb      | [KEEP_GOING, DRY_RUN, REBUILD, EVERY_RULE, LEND_TERMINAL]
          """)
  void flagsSetTheRequestsOptions(String line, String expected) {
    assertThat(new TreeSet<>(parse(line).request().options())).hasToString(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --list --clean           | --clean and --list
          --graph --why a --init c | --init and --why
          --lint --serve out       | --watch and --lint
          -n --poll                | --watch and --dry-run
          -n --compdb              | --compdb and --dry-run
          --json --graph           | --graph and --json
          --list --profile p.json  | --profile and --list
          -n --profile p.json      | --profile and --dry-run
          -qv                      | --verbose and --quiet
          """)
  void aConflictNamesBothFlags(String line, String flags) {
    assertThatThrownBy(() -> parse(line))
        .isInstanceOf(BadRequest.class)
        .hasMessage(flags + " do not go together.");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --wacth                | there is no option --wacth. Did you mean "--watch"?
          --xyzzy=1              | there is no option --xyzzy. jbuild --help lists them.
          -j0                    | -j must be 1 or more, but is 0.
          -jx                    | Invalid value for option '--jobs': 'x' is not an int. jbuild --help explains the options.
          --color=blue           | --color takes one of auto, always, never, but got "blue".
          --port 80              | --port needs --serve DIR.
          --serve . --port 65536 | --port must be from 0 to 65535, but is 65536.
          --poll=often           | --poll takes a time such as 500ms or 2s, but got "often".
          --profile p.txt        | --profile takes a file that ends in .json or .html, but got "p.txt".
          --cache-limit big      | --cache-limit must be a size such as 500MB or 10GB.
          --remote-jobs 0        | --remote-jobs must be 1 or more.
          --remote-platform os   | --remote-platform must be a name, then = and its value.
          """)
  void aBadFlagIsRefusedWithItsCause(String line, String message) {
    assertThatThrownBy(() -> parse(line).request())
        .isInstanceOf(BadRequest.class)
        .hasMessage(message);
  }

  @Test
  void anOptionalValueNeedsAnEqualsSign() {
    assertThat(parse("--poll=2s").pollInterval()).isEqualTo(Duration.ofSeconds(2));

    ParsedOptions spaced = parse("--poll 2s");
    assertThat(spaced.pollInterval()).isEqualTo(Duration.ofMillis(250));
    assertThat(spaced.words).containsExactly("2s");
    assertThat(spaced.hints)
        .containsExactly("\"2s\" is taken as a target. To give it to --poll, write --poll=2s.");
    assertThat(parse("--graph pages").hints).isEmpty();
  }

  @Test
  void theLastValueCountsUnlessTheFlagRepeats() {
    Request request =
        parse("-j1 -j2 --remote-platform os=linux --remote-platform cpu=arm").request();
    assertThat(request.jobs()).isEqualTo(2);
    assertThat(request.sharing().platform()).isEqualTo(Map.of("os", "linux", "cpu", "arm"));
  }

  @Test
  void aTildeIsTheHomeFolderOnlyInPaths() {
    String home = System.getenv("HOME");
    ParsedOptions options = parse("-C ~/p --cache=~/c --remote-instance=~/i");
    assertThat(options.folder()).isEqualTo(Path.of(home, "p"));
    assertThat(options.get(Flags.CACHE)).isEqualTo(home + "/c");
    assertThat(options.get(Flags.REMOTE_INSTANCE)).isEqualTo("~/i");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-w",
        "--poll",
        "-n",
        "-B",
        "--warnings",
        "--list",
        "--why=a",
        "--graph",
        "--profile=p.json",
        "--clean",
        "--lint",
        "--compdb",
        "--init=c",
        "--completion=zsh",
        "-h",
        "--version"
      })
  void aNoOpAnswerDoesNotServeACallThatAsksForMore(String flag) {
    assertThat(OutputMode.of(parse(flag))).isNull();
  }

  @Test
  void theOutputModeKeepsHowAPlainBuildPrints() {
    assertThat(OutputMode.of(parse("-kv -j2 pages"))).isEqualTo("--AUTO");
    assertThat(OutputMode.of(parse("--json -q --color=never"))).isEqualTo("jqNEVER");
    assertThat(OutputMode.of(OutputMode.options("jqNEVER"))).isEqualTo("jqNEVER");
  }

  @Test
  void helpAndEveryShellKnowEveryFlag() {
    for (Flag<?> flag : Flags.all()) {
      assertThat(PicocliParser.usage()).contains(flag.names());
    }
    for (ShellCompletion shell : ShellCompletion.values()) {
      assertThat(shell.script())
          .contains(Flags.all().stream().map(flag -> flag.name().replaceFirst("^-+", "")).toList());
    }
    assertThat(PicocliParser.usage()).contains("--poll[=TIME]", "--graph[=FORM]");
  }

  @Test
  void noTwoToolsShareARank() {
    assertThat(Flags.all().stream().map(Flag::toolRank).filter(rank -> rank > 0))
        .doesNotHaveDuplicates();
  }
}
