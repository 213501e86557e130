package jbuild.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GlobTest {
  private final Names names = new Names(Path.of("/project"));

  private Glob glob(String pattern) {
    return Glob.parse(pattern, names).get(0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          src/**/*.c      | src/a.c           | out/**/*.o   | out/a.o
          src/**/*.c      | src/x/y/a.b.c     | out/**/*.o   | out/x/y/a.b.o
          src/**/*.c      | src/x/a.c         | out/*.o      | out/a.o
          **/*.md         | a.md              | **/*.html    | a.html
          t.*.*.txt       | t.apple.1.txt     | */n*         | apple/n1
          static/**       | static/x/a.png    | public/**    | public/x/a.png
          static/**       | static/a.png      | p/**/*.gz    | p/a.png.gz
          ./a/../b//*.c   | b/x.c             | /tmp/*       | /tmp/x
          /project/s/*    | s/[id]?.md        | ../o/*       | ../o/[id]?.md
          /usr/*/x        | /usr/lib/x        | *            | lib
          .config/.*      | .config/.rc       | o/*          | o/rc
          a\\*b/*         | a*b/c             | {x}/*        | {x}/c
          """)
  void whatFromMatchedFillsTo(String from, String name, String to, String output) {
    assertThat(glob(to).fill(glob(from).match(name, false))).isEqualTo(output);
    assertThat(glob(glob(from).toString())).hasToString(glob(from).toString());
  }

  @ParameterizedTest
  @ValueSource(strings = {"s/.a.md", "s/.x/a.md", "s/a.md~", "s/#a.md#", "s/.#a.md", "t/a.md"})
  void wildcardsSkipHiddenAndScratchFiles(String name) {
    assertThat(glob("s/**").match(name, false)).isNull();
  }

  @Test
  void dotfilesLetsDotsInButNotScratchFiles() {
    assertThat(glob("s/**").match("s/.well-known/.a", true).values())
        .containsExactly(".well-known/.a");
    assertThat(Stream.of("s/.a.swp", "s/.git/HEAD", "s/.jbuild/x", "s/.#a"))
        .allMatch(name -> glob("s/**").match(name, true) == null);
    assertThat(glob("**").match("../x", true)).isNull();
    assertThat(glob("**").match("/x", true)).isNull();
  }

  @Test
  void bracesNest() {
    assertThat(Glob.parse("a.{x,{y,z}1,}", names))
        .map(Glob::toString)
        .containsExactlyInAnyOrder("a.x", "a.y1", "a.z1", "a.");
  }

  @Test
  void aDoubleStarWithinANameIsRefused() {
    assertThatThrownBy(() -> glob("src/**.c")).hasMessageContaining("src/**/*.c");
  }

  @Property(tries = 3000, seed = "3")
  void aMatchIsReachedByTheWalkAndOverlapsWhateverElseMatches(@ForAll long seed) {
    Random random = new Random(seed);
    Glob one = glob(path(random, "a", "b", "*", "**", "a*", "*b", "*a*"));
    Glob other = glob(path(random, "a", "ab", "*", "**", "a*b"));
    String name = path(random, "a", "b", "ab", "ba");
    Glob.Match match = one.match(name, false);
    String regex =
        one.toString()
            .replaceFirst("\\*\\*$", "**/*")
            .replace("**/", "@")
            .replace("*", "[^/]*")
            .replace("@", "([^/]+/)*");
    assertThat(match != null).isEqualTo(name.matches(regex));
    if (match != null) {
      assertThat(one.fill(match)).isEqualTo(name);
      assertThat(one.mayMatchIn(Names.parent(name), false)).isTrue();
      assertThat(other.match(name, false) == null || one.overlaps(other)).isTrue();
    }
  }

  @Test
  void patternsThatCannotMeetDoNotOverlap() {
    assertThat(glob("a/**/*.c").overlaps(glob("a/*.h"))).isFalse();
    assertThat(glob("a/**").overlaps(glob("b/**"))).isFalse();
  }

  private static String path(Random random, String... parts) {
    return random
        .ints(1 + random.nextInt(4), 0, parts.length)
        .mapToObj(i -> parts[i])
        .collect(Collectors.joining("/"));
  }
}
