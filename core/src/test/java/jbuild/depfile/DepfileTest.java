package jbuild.depfile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Set;
import jbuild.errors.BadRequest;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;

class DepfileTest {
  private static Depfile parse(String text, String... existing) {
    return Depfile.parse(text, "a.d", Set.of(existing)::contains);
  }

  @Test
  void readsWhatCompilersWrite() {
    String text =
        "o/a\\ b.o: a.c \\\r\n  my\\ file.h c$$.h \\#d.h C:\\inc\\e.h\n\n# note\nmy\\ file.h:\nC:\\o.o: f.h a.c";
    assertThat(parse(text).inputs())
        .containsExactly("a.c", "my file.h", "c$.h", "#d.h", "C:\\inc\\e.h", "f.h");
  }

  @Test
  void quotesHoldOneNameUnlessAFileHasThemInItsOwn() {
    assertThat(parse("\"my a.o\": a.c \"my dir/x#$$.h\" \"q\"", "\"q\"").inputs())
        .containsExactly("a.c", "my dir/x#$$.h", "\"q\"");
  }

  @Test
  void wordsAreJoinedWhereOnlyThatNamesAFile() {
    assertThat(parse("a.o: a.c my dir/x y.h gone b.h", "a.c", "my dir/x y.h", "b.h").inputs())
        .containsExactly("a.c", "my dir/x y.h", "gone", "b.h");
    assertThat(
            parse(
                    "#===Dependents\np.pdf :\\\n    a b.tex\\\n    c.tex\n#===End",
                    "a",
                    "b.tex",
                    "a b.tex")
                .inputs())
        .containsExactly("a b.tex", "c.tex");
  }

  @Test
  void modulesAndVariablesAreNoFiles() {
    Depfile depfile =
        parse(
            """
        m.o gcm.cache/m.gcm: m.cc
        m.o gcm.cache/m.gcm: m:part.c++m n.c++-module
        m.c++m: gcm.cache/m.gcm
        .PHONY: m.c++m
        gcm.cache/m.gcm:| m.o
        CXX_IMPORTS += m:part.c++m \\
          n.c++-module
        # env-dep:WHO=me
        """);
    assertThat(depfile)
        .isEqualTo(new Depfile(Set.of("m.cc"), Set.of("m:part", "n"), Set.of("WHO")));
  }

  @Test
  void anInputMayAlsoBeTheTargetOfAnEarlierRule() {
    assertThat(parse("h.h:\ng.h: g.in\no m.mod: h.h g.h m.mod").inputs())
        .containsExactly("g.in", "h.h", "g.h");
  }

  @Test
  void namesTheLineThatIsNoRule() {
    assertThatThrownBy(() -> parse("a: b\nc d\n")).hasMessageStartingWith("a.d:2: ");
  }

  @Property(tries = 2000, seed = "5")
  void anyTextIsReadOrRefused(@ForAll("texts") String text) {
    try {
      assertThat(parse(text).inputs()).doesNotContain("");
    } catch (BadRequest e) {
      assertThat(e).hasMessageContaining("no colon");
    }
  }

  @Provide
  Arbitrary<String> texts() {
    return Arbitraries.strings().withChars("a :\\\n\r$#|\"=").ofMaxLength(12);
  }
}
