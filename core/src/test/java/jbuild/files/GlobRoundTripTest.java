package jbuild.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import jbuild.text.Choices;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** A random pattern is made together with a name, and gives back what each wildcard stood for. */
class GlobRoundTripTest {
  private static final Names NAMES = new Names(Path.of("/project"));

  /** Plain text and the values of wildcards share no character, so a name matches in one way. */
  private static final String PLAIN = "ab *{},\\[]?!é";

  private static final String MATCHED = "XYZ";

  @Property(seed = "1", tries = 1000)
  void whatTheWildcardsStoodForComesBack(@ForAll long seed) {
    Choices choose = new Choices(seed);
    StringBuilder pattern = new StringBuilder(choose.of("", "./", "/project/", "x/../"));
    StringBuilder name = new StringBuilder();
    List<String> values = new ArrayList<>();
    int alternatives = 1;
    for (int left = choose.number(1, 3); left > 0; left--) {
      if (choose.flip()) {
        List<String> folders = choose.list(0, 2, () -> choose.text(1, 2, MATCHED));
        pattern.append("**/");
        folders.forEach(folder -> name.append(folder).append('/'));
        values.add(String.join("/", folders));
      }
      for (int parts = choose.number(1, 2); parts > 0; parts--) {
        String text = choose.text(1, 3, PLAIN);
        name.append(text);
        if (choose.flip()) {
          pattern.append(choose.of("{%s,1}", "{1,%s}").formatted(escape(text)));
          alternatives *= 2;
        } else {
          pattern.append(escape(text));
        }
        if (choose.flip()) {
          String value = choose.text(1, 3, MATCHED);
          pattern.append('*');
          name.append(value);
          values.add(value);
        }
      }
      pattern.append(left > 1 ? choose.of("/", "//", "/./") : "");
      name.append(left > 1 ? "/" : "");
    }

    List<Glob> globs = Glob.parse(pattern.toString(), NAMES);
    assertThat(globs).as("%s", pattern).hasSize(alternatives);
    assertThat(
            globs.stream().map(glob -> glob.match(name.toString(), false)).filter(Objects::nonNull))
        .as("%s on %s", pattern, name)
        .map(Glob.Match::values)
        .containsExactly(values);
    assertThat(globs).allMatch(glob -> glob.match("0" + name + "/0", false) == null);
  }

  private static String escape(String text) {
    return text.replaceAll("[*{},\\\\!]", "\\\\$0");
  }
}
