package jbuild.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import jbuild.errors.BadRequest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExecFlagTest {
  private static ParsedOptions parse(String line) {
    return OptionParser.parse(List.of(line.split(" ", -1)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-w -x make -j4 -- -x",
        "-wx make -j4 -- -x",
        "-w --exec=make -j4 -- -x",
        "-w --exec -- make -j4 -- -x"
      })
  void allThatFollowsIsTheCommand(String line) {
    ParsedOptions options = parse(line);
    assertThat(options.getAll(Flags.EXEC)).containsExactly("make", "-j4", "--", "-x");
    assertThat(options.has(Flags.WATCH)).isTrue();
    assertThat(options.has(Flags.JOBS)).isFalse();
  }

  @Test
  void afterTwoDashesItIsATasksArgument() {
    ParsedOptions options = parse("test -- -x");
    assertThat(options.args).containsExactly("-x");
    assertThat(options.has(Flags.EXEC)).isFalse();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "-w -x | -x needs a command after it",
        "--clean -x make | --clean and --exec do not go together.",
        "all -x make | -x has no targets and no variables, but \"all\" stands before it."
      })
  void aMistakeIsNamed(String line, String message) {
    assertThatThrownBy(() -> parse(line))
        .isInstanceOf(BadRequest.class)
        .hasMessageStartingWith(message);
  }
}
