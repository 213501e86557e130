package jbuild.buildjava;

import static org.assertj.core.api.Assertions.assertThat;

import jbuild.session.RoundResult;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A mistake is refused in whichever build file it is made. */
class FrontEndsTest extends JavaCase {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '^',
      textBlock =
          """
          [rule.a]¶to = 'a.jar'¶step = 'javac' | rule("a").to("a.jar").step("javac") | rule "a" compiles, but has no from.
          [rule.a]¶to = 'a/'¶step = 'copy'     | rule("a").to("a/").step("copy")     | rule "a" copies, but has no from.
          [task.a]¶step = 'markdown'           | task("a").step("markdown")          | which only a rule has.
          [task.a]¶needs = "a\\u0000"          | task("a").needs("a\\0")             | a NUL character
          """)
  void bothRefuse(String toml, String java, String message) {
    assertThat(project.rules(toml.replace('¶', '\n')).build().errors(RoundResult.BAD_REQUEST))
        .startsWith("jbuild.toml:")
        .contains(message);
    project.delete("jbuild.toml");
    assertThat(java("rules." + java + ";").build().errors(RoundResult.BAD_REQUEST))
        .startsWith("Build.java:3: ")
        .contains(message);
  }
}
