package jbuild.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import jbuild.action.PathExpander;
import jbuild.errors.Place;
import jbuild.files.BuildFolder;
import jbuild.text.Template;
import jbuild.variables.VariableCommands;
import jbuild.variables.Variables;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Empty variables, the home folder, and patterns that were written for another tool. */
class TypedPathsTest extends ProjectCase {
  private TestProject outside;

  /** A path that begins with ~/ and leads to the outside folder, so that nothing lands at home. */
  private String viaHome;

  @BeforeEach
  void findTheWayFromHome() throws IOException {
    outside = new TestProject(scratch.toRealPath().resolve("outside"));
    viaHome = "~/" + Path.of(System.getenv("HOME")).relativize(outside.path(""));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '^',
      textBlock =
          """
          to = '{{O}}/a.o'                      | /a.o would begin a new name in /
          to = '{{destdir}}{{below}}/a.o'       | /no-such-folder/a.o would begin a new name in /
          to = '{{O}}/*.o'                      | /*.o would lie directly in /
          to = 'a'¶from = '{{O}}/*.c'           | /*.c would search all of /
          to = 'a'¶needs = '{{O}}/a.h'          | /a.h would begin a new name in /
          to = 'a'¶depfile = '{{O}}/a.d'        | /a.d would begin a new name in /
          """)
  void anEmptyVariableThatLeadsToTheTopIsNamed(String keys, String message) {
    project.rules(
        "[vars]\nO = 'o'\ndestdir = ''\nbelow = '{{O}}/no-such-folder'\n[rule.r]\nrun = 'true'\n"
            + keys.replace('¶', '\n'));
    assertThat(project.build("-n", "O=").errors(RoundResult.BAD_REQUEST))
        .matches("jbuild.toml:\\d+:\\d+: variable \"O\" is empty, so .*")
        .contains(message);
  }

  /** No build is tried here, since without the check it would walk the whole disk. */
  @ParameterizedTest
  @ValueSource(strings = {"{{src}}/**/*.c", "{{src}}/", "{{src}}/.", "/{{src}}/{usr,*}/a"})
  void anEmptyVariableNeverSearchesTheWholeDisk(String pattern) {
    PathExpander paths =
        new PathExpander(
            new Variables(Map.of(), Map.of("src", ""), List.of(), scratch, new VariableCommands()),
            BuildFolder.TOP);
    assertThatThrownBy(() -> paths.inputs(Template.parse(pattern, new Place("f", 1, 1))))
        .hasMessageStartingWith("f:1:1: variable \"src\" is empty")
        .hasMessageContaining("would search all of /");
  }

  @Test
  void anEmptyVariableIsAllowedIfItIsDeclaredSoOrTheFolderIsThere() {
    project.rules(
        """
        [vars]
        destdir = { env = 'NO_SUCH_DESTDIR', default = '' }
        root = 'stage'
        [rule.r]
        to = ['{{destdir}}/no-such-folder/a', '{{root}}%s']
        run = 'true'
        """
            .formatted(outside.path("b")));
    assertThat(project.build("-n", "root=", "destdir=").wouldRun())
        .containsExactly("/no-such-folder/a");
  }

  @Test
  void aLeadingTildeIsTheHomeFolderInEveryKey() {
    outside.write("in/a.md", "a").write("in/no.md", "").write("page", "[{{{content}}}]");
    outside.write("header", "1");
    project.rules(
        """
        default = ['HOME/out/a.html', 'r']
        [vars]
        place = 'HOME'
        [rule.pages]
        from = ['{HOME/in,none}/*.md', '!HOME/in/no.md']
        to = '{{place}}/out/*.html'
        step = 'markdown'
        template = 'HOME/page'
        [rule.r]
        to = 'HOME/out/r'
        needs = 'HOME/header'
        after = 'HOME/out/a.html'
        cwd = 'HOME/out'
        depfile = '{{place}}/out/r.d'
        run = 'cat a.html ../header > r; echo r: > r.d'
        """
            .replace("HOME", viaHome));
    assertThat(project.build().ran()).hasSize(2);
    assertThat(outside.read("out/r")).isEqualTo("[<p>a</p>\n]1");
    outside.write("header", "2");
    assertThat(project.build(viaHome + "/out/r").ran()).hasSize(1);
    assertThat(project.path("~")).doesNotExist();
  }

  @Test
  void aTildeFromTheDiskIsAPlainName() {
    project.write("~/a", "b");
    project.rules(
        "[rule.r]\nfrom = './~/a'\nto = 'out'\nneeds = '{{in}}'\ncwd = '{{in.dir}}'\nrun = 'cp a {{out}}'");
    project.build().ran();
    assertThat(project.read("out")).isEqualTo("b");
  }

  @Test
  void anOutputInAFolderNamedTildeIsPrunedThere() {
    project.rules("[rule.r]\nto = './~/made'\nrun = 'touch ./{{out}}'").build().ran();
    assertThat(project.path("~/made")).exists();
    project.edit("jbuild.toml", "./~/made", viaHome + "/made").edit("jbuild.toml", "./{{", "{{");
    project.build().ran();
    assertThat(project.path("~/made")).doesNotExist();
    assertThat(outside.path("made")).exists();
  }

  @Test
  void javaReadsTextsAsTypedAndPathsAsTheyAre() {
    outside.write("a", "home");
    project.write("~/a", "plain");
    project.write(
        "Build.java",
        """
        public class Build implements jbuild.api.BuildFile {
          public void define(jbuild.api.Rules rules) {
            rules.rule("r").from(java.nio.file.Path.of("~/a")).to("HOME/out").run(job ->
                job.write("HOME/out", job.read("HOME/a") + job.glob("HOME/a*").size() + job.read(job.in())));
            rules.rule("o").to(rules.var("O", "o") + "/a.o").run("touch {{out}}");
          }
        }
        """
            .replace("HOME", viaHome));
    project.build().ran();
    assertThat(outside.read("out")).isEqualTo("home1plain");
    assertThat(project.build("-n", "O=").errors(RoundResult.BAD_REQUEST))
        .startsWith("Build.java:5: variable \"O\" is empty, so /a.o would begin a new name in /");
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      textBlock =
          """
          src/*.[ch]        => [ and ] are plain characters. Write src/*.{c,h}
          src\\*.c          => Between folders write a slash: src/*.c
          src\\**\\*.c      => Between folders write a slash: src/**/*.c
          src/?.c           => ? is a plain character. Write src/*.c
          src/*.@(c|h)      => Write src/*.{c,h}
          src/*.{c}         => Write src/*.c
          src/*.c src/*.h   => Write several as a list: ["src/*.c", "src/*.h"]
          source/*.c        => There is no folder source.
          src/*rc           => Wildcards skip src/.rc, which begins with a dot. Say dotfiles = true.
          **/*.out          => Begin it with a folder, or name the rule.
          """)
  void aPatternThatMatchesNothingGetsTheReason(String pattern, String reason) {
    project.write("src/a.c", "").write("src/.rc", "");
    project.rules("[rule.r]\nfrom = '" + pattern + "'\nto = 'a.out'\nrun = 'touch {{out}}'");
    assertThat(project.build().warnings())
        .singleElement()
        .asString()
        .contains("matches nothing: " + pattern + "\n")
        .endsWith(reason);
  }

  @Test
  void aBackslashThatLeavesNoWildcardToFillIsExplained() {
    project.rules("[rule.r]\nfrom = 'src\\*.c'\nto = '*.o'\nstep = 'copy'");
    assertThat(project.build().errors(RoundResult.BAD_REQUEST)).endsWith("write a slash: src/*.c");
  }
}
