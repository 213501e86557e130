package jbuild.exec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jbuild.text.BadRequest;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;

class DepfileTest {
  @Test
  void readsWhatCompilersWrite() {
    String text =
        "o/a\\ b.o: a.c \\\r\n  my\\ file.h c$$.h \\#d.h C:\\inc\\e.h\n\n# note\nmy\\ file.h:\nC:\\o.o: f.h a.c";
    assertThat(Depfile.parse(text, "a.d"))
        .containsExactly("a.c", "my file.h", "c$.h", "#d.h", "C:\\inc\\e.h", "f.h");
  }

  @Test
  void namesTheLineThatIsNoRule() {
    assertThatThrownBy(() -> Depfile.parse("a: b\nc d\n", "a.d")).hasMessageStartingWith("a.d:2: ");
  }

  @Property(tries = 2000, seed = "5")
  void anyTextIsReadOrRefused(@ForAll("texts") String text) {
    try {
      assertThat(Depfile.parse(text, "a.d")).doesNotContain("");
    } catch (BadRequest e) {
      assertThat(e).hasMessageContaining("no colon");
    }
  }

  @Provide
  Arbitrary<String> texts() {
    return Arbitraries.strings().withChars("a :\\\n\r$#|").ofMaxLength(12);
  }
}
