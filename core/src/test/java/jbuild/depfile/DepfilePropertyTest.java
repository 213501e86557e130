package jbuild.depfile;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import jbuild.session.ProjectCase;
import org.junit.jupiter.api.Test;

/** Random depfiles, of which GNU Make must read the same as jbuild, and both what was generated. */
class DepfilePropertyTest extends ProjectCase {
  private final Random random = new Random(4);
  private int serial;

  private String name() {
    return "n"
        + serial++
        + random
            .ints(random.nextInt(5), 0, 14)
            .mapToObj(at -> "" + " #$:é+-,@/.~&!".charAt(at))
            .collect(Collectors.joining())
        + "h";
  }

  private String words(List<String> names) {
    return names.stream()
        .map(name -> name.replace("$", "$$").replaceAll("[ #:]", "\\\\$0"))
        .map(word -> List.of(" ", "  ", "\t", " \\\n ", "\\\n\t").get(random.nextInt(5)) + word)
        .collect(Collectors.joining());
  }

  private String depfile(String target, Set<String> inputs) {
    StringBuilder text = new StringBuilder();
    for (int rule = random.nextInt(3); rule >= 0; rule--) {
      List<String> names = Stream.generate(this::name).limit(1 + random.nextInt(3)).toList();
      inputs.addAll(names);
      text.append(target)
          .append(random.nextBoolean() ? "" : words(List.of(name())))
          .append(random.nextBoolean() ? ":" : " :")
          .append(words(names));
      text.append(
              List.of("", "", " |" + words(List.of(name())), " # a note: this")
                  .get(random.nextInt(4)))
          .append('\n');
      text.append(
          List.of(
                  "",
                  "\n",
                  "# note\n",
                  "V += a:b \\\n c\n",
                  "V := a\n",
                  ".PHONY: p" + serial++ + "\n",
                  words(names.subList(0, 1)).stripLeading().replaceFirst("^\\\\\n\\s", "") + ":\n")
              .get(random.nextInt(7)));
    }
    return text.toString();
  }

  @Test
  void makeFindsTheSameInputs() {
    needs("make");
    StringBuilder makefile = new StringBuilder("MAKEFLAGS += -r\n.DEFAULT:; @:\n");
    List<String> expected = new ArrayList<>();
    for (int i = 0; i < 300; i++) {
      Set<String> inputs = new LinkedHashSet<>();
      String text = depfile("t" + i, inputs);
      assertThat(Depfile.parse(text, "d", inputs::contains).inputs())
          .as(text)
          .containsExactlyElementsOf(inputs);
      assertThat(Depfile.parse(text.replace("\n", "\r\n"), "d", name -> false).inputs())
          .as(text)
          .containsExactlyElementsOf(inputs);
      makefile.append(text).append("t" + i + ":; $(info $^)\nall: t" + i + "\n");
      expected.add(String.join(" ", inputs));
    }
    List<String> judged =
        project.write("Makefile", makefile.toString()).shell("make -s all").lines().toList();
    assertThat(judged).hasSameSizeAs(expected);
    for (int i = 0; i < expected.size(); i++) {
      // Make prints the names with spaces between them, in an order of its own.
      assertThat(judged.get(i).split(" +")).containsExactlyInAnyOrder(expected.get(i).split(" +"));
    }
  }
}
