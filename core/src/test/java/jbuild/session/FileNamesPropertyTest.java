package jbuild.session;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class FileNamesPropertyTest {

  private static final String RULES =
      """
      [rule.each]
      from = "in/*/*.src"
      to = "out/*/*.txt"
      dotfiles = true
      needs = "{{in}}"
      cwd = "%s"
      env = { NAME = "{{in.name}}" }
      run = '''
      {
        printf '%%s\\0' {{in}} "{{in.1}}" '{{in.dir}}' {{in.name}} "$(printf %%s. {{in.stem}})"
        printf '%%s\\0' {{1}} "{{2}}" {{out}} '{{out.dir}}' x{{out.name}} {{out.stem}} "$NAME"
        xargs printf '%%s\\0' < {{in.rsp}}
        xargs printf '%%s\\0' < {{out.name.rsp}}
        cat {{in}}
      } > {{out}}
      '''

      [rule.direct]
      from = "in/*/*.src"
      to = "copy/*/*"
      dotfiles = true
      run = "cp {{in}} {{out}}"
      """;

  @Provide
  Arbitrary<String> names() {
    // Less what is no name, and the scratch files of editors, which wildcards skip.
    return Arbitraries.strings()
        .withChars("a1. \t\n\r'\"`$\\(){}[]*?~#;&|<>=!,-é%@:\033\u00a0日")
        .ofMinLength(1)
        .ofMaxLength(6)
        .filter(name -> !name.matches("(?s)\\.{1,2}|\\.#.*|#.*#|.*~"));
  }

  @Property(seed = "7", tries = 200)
  void anyNamePassesThroughAnyPlaceholder(
      @ForAll("names") String folder, @ForAll("names") String stem, @ForAll boolean elsewhere)
      throws IOException {
    TestProject project = new TestProject(Files.createTempDirectory("names").toRealPath());
    try {
      String in = "in/" + folder + "/" + stem + ".src";
      String out = "out/" + folder + "/" + stem + ".txt";
      String up = elsewhere ? "../" : "";
      project.rules(RULES.formatted(elsewhere ? "work" : ".")).write("work/keep", "");
      assertThat(project.write(in, "content").build().ran()).hasSize(2);
      assertThat(project.read(out).split("\0"))
          .containsExactly(
              up + in,
              up + in,
              up + "in/" + folder,
              stem + ".src",
              stem + ".",
              folder,
              stem,
              up + out,
              up + "out/" + folder,
              "x" + stem + ".txt",
              stem,
              stem + ".src",
              up + in,
              stem + ".txt",
              "content");
      assertThat(project.read("copy/" + folder + "/" + stem)).isEqualTo("content");
      assertThat(project.build().ran()).isEmpty();
    } finally {
      project.delete("");
    }
  }
}
