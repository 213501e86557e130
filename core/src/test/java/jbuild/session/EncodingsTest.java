package jbuild.session;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Each kind of file that people type, as their editors save it. */
class EncodingsTest extends ProjectCase {

  private static final Map<String, String> FILES =
      Map.of(
          "jbuild.toml",
          """
          [rule.page]
          from = "café.md"
          to = "out/page.html"
          step = "markdown"
          template = "page.html"
          [rule.found]
          to = "out/found"
          depfile = "found.d"
          run = '''
          cp typed.d found.d
          echo é > {{out}}
          '''
          """,
          "Build.java",
          """
          // é
          public class Build implements jbuild.api.BuildFile {
            public void define(jbuild.api.Rules rules) {
              rules.rule("j").to("out/java").run(job -> job.write(job.out(), \"""
                  é
                  \"""));
            }
          }
          """,
          "café.md",
          "---\ntitle: Café\n---\none\n\n    two\n",
          "page.html",
          "{{#title}}\né {{title}}\n{{/title}}\n{{> foot}}\n",
          "foot.html",
          "à\n{{{content}}}",
          "typed.d",
          "out/found: \\\n  é.h\n",
          "é.h",
          "");

  private static final List<String> TYPED =
      List.of("jbuild.toml", "Build.java", "café.md", "page.html", "foot.html", "typed.d");

  private void save(List<String> names, Function<String, byte[]> editor) throws IOException {
    FILES.forEach(project::write);
    for (String name : names) {
      Files.write(project.path(name), editor.apply(FILES.get(name)));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8,false,false",
    "UTF-8,true,false",
    "UTF-8,false,true",
    "UTF-16LE,true,true",
    "UTF-16BE,true,false"
  })
  void marksAndLineEndsChangeNothing(Charset charset, boolean marked, boolean crlf)
      throws IOException {
    save(
        TYPED,
        text ->
            ((marked ? "\uFEFF" : "") + text.replace("\n", crlf ? "\r\n" : "\n"))
                .getBytes(charset));
    project.build().ran();
    assertThat(project.files("out"))
        .isEqualTo(
            Map.of(
                "out/page.html", "é Café\nà\n<p>one</p>\n<pre><code>two\n</code></pre>\n",
                "out/found", "é\n",
                "out/java", "é\n"));
    assertThat(project.write("é.h", "edited").build().ran()).containsExactly("out/found");
  }

  static List<Arguments> ambiguous() {
    return TYPED.stream()
        .flatMap(
            name ->
                Stream.of("windows-1252", "UTF-16LE").map(charset -> Arguments.of(name, charset)))
        .toList();
  }

  @ParameterizedTest
  @MethodSource("ambiguous")
  void anEncodingThatWouldHaveToBeGuessedIsNamed(String name, Charset charset) throws IOException {
    save(List.of(name), text -> text.getBytes(charset));
    RoundResult roundResult =
        TYPED.indexOf(name) < 2 ? RoundResult.BAD_REQUEST : RoundResult.FAILED;
    assertThat(project.build().errors(roundResult))
        .containsPattern(name.replace("typed", "found") + ":\\d+: this is not UTF-8 text");
  }
}
