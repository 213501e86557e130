package jbuild.shell;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import jbuild.errors.BadRequest;
import jbuild.errors.Place;
import jbuild.process.CapturedOutput;
import jbuild.process.ProcessLaunch;
import jbuild.text.Template;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CommandTemplateTest {
  private static ShellCommand expand(String command, Map<String, List<String>> values) {
    return new CommandTemplate(Template.parse(command, new Place("f", 1, 1)))
        .expand(placeholder -> values.get(placeholder.name()));
  }

  private static String run(ShellCommand command) throws Exception {
    CapturedOutput output = new CapturedOutput();
    Path folder = Path.of("").toAbsolutePath();
    assertThat(new ProcessLaunch(folder, folder).output(output, output).run(command))
        .as("%s", output)
        .isZero();
    return output.toString();
  }

  @Provide
  Arbitrary<String> awkwardTexts() {
    return Arbitraries.strings().withChars("a1 \t\n'\"`$\\(){}[]*?~#;&|<>=!,-é%").ofMaxLength(8);
  }

  @Property(tries = 150, seed = "4")
  void anyTextReachesTheProgramUnchanged(@ForAll("awkwardTexts") String text) throws Exception {
    Map<String, List<String>> values = Map.of("v", List.of(text));
    String script =
        """
        e=; x={{v}} # {{v}} isn't used here
        printf '[%s]' "$x" {{v}} '{{v}}' "{{v}}" $e{{v}} "$e{{v}}" "$(printf %s. {{v}})" \\
          "$(case a in a) printf %s. "{{v}}";; esac)" "$( (printf %s. '{{v}}') )"
        cat <<'END'
        it's "plain"
        END
        printf '[%s]' {{v}}>&1
        """;
    String plain = "[" + text + "]";
    assertThat(run(expand(script, values)))
        .isEqualTo(plain.repeat(6) + ("[" + text + ".]").repeat(3) + "it's \"plain\"\n" + plain);
    ShellCommand direct = expand("env printf '[%s]' {{v}} \"{{v}}\"", values);
    assertThat(direct.words()).isNotNull();
    assertThat(run(direct)).isEqualTo(plain.repeat(2));
  }

  @Test
  void textJoinedToABareListRepeats() {
    Map<String, List<String>> values =
        Map.of("a", List.of("x", "y z"), "b", List.of("1", "2"), "none", List.of());
    assertThat(expand("cc -I{{a}} {{a}}.{{b}} -L{{none}} \"{{a}}\" '{{b}}'", values).words())
        .containsExactly("cc", "-Ix", "-Iy z", "x.1", "x.2", "y z.1", "y z.2", "x y z", "1 2");
  }

  @Test
  void aValueIsNeverAKeywordOrAnAssignment() {
    assertThat(expand("{{v}} x", Map.of("v", List.of("A=1"))).text()).isEqualTo("'A=1' x");
    assertThat(expand("{{v}} x", Map.of("v", List.of("if"))).text()).isEqualTo("'if' x");
  }

  @Test
  void bracesWithoutANameStay() {
    assertThat(expand("ps '{{.ID}} {{{{v}}'", Map.of()).text()).isEqualTo("ps '{{.ID}} {{v}}'");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "echo `cat {{v}}`",
        "echo \"`{{v}}`\"",
        "cat <<E\n{{v}}\nE",
        "echo ${x:-{{v}}}",
        "echo \\{{v}}",
        "echo \"${{v}}\"",
        "echo $(({{v}}))"
      })
  void aPlaceholderIsRefusedWhereItCannotBeQuoted(String command) {
    assertThatThrownBy(() -> expand(command, Map.of("v", List.of("x"))))
        .isInstanceOf(BadRequest.class)
        .hasMessageStartingWith("f:1:1: {{v}}");
  }

  @Test
  void findsTheProgramsOfACommand() {
    assertThat(
            new ShellCommand(
                    "A=1 cc x 2>err | ./f >out && if true; then echo $(date); fi; cd d; ./g; ld")
                .programs())
        .containsExactly("cc", "./f", "date", "ld");
  }

  @Test
  void aScriptTooLongForOneArgumentStillRuns() throws Exception {
    ShellCommand command =
        expand("echo {{v}} | wc -w", Map.of("v", Collections.nCopies(40_000, "word")));
    assertThat(run(command).strip()).isEqualTo("40000");
  }

  @Test
  void splitsWordsAsAShellDoes() {
    assertThat(ShellCommand.split("a\\\nb \\\n c")).containsExactly("ab", "c");
    assertThat(ShellCommand.split(" a 'b c'\"d\\\"\" e\\ f '' $x\n"))
        .containsExactly("a", "b cd\"", "e f", "", "$x");
  }

  @Test
  void aListThatIsAssignedIsOneValue() {
    assertThat(expand("F=-{{v}} make", Map.of("v", List.of("a", "b"))).text())
        .isEqualTo("F=-'a b' make");
  }
}
