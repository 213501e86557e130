package jbuild.site;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import jbuild.event.Event;
import jbuild.files.Names;
import jbuild.session.RoundResult;
import jbuild.session.Session;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Random edits of a site. The property "sites" says how many are tried. */
class RandomEditsTest extends SiteCase {
  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("sites", 4));
  }

  private static String anyOf(Random random, String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private static String name(Random random) {
    return anyOf(random, "", "a/", "a/b/", "_posts/", "_drafts/")
        + anyOf(random, "x.md", "y.md", "index.md", "2026-01-02-z.md", "pic.png", "SUMMARY.md");
  }

  private static String text(Random random) {
    String fields =
        Stream.of(
                "title: T" + random.nextInt(3),
                "slug: s" + random.nextInt(30),
                "tags: [t" + random.nextInt(3) + ", u]",
                "draft: true",
                "date: 2026-01-0" + (1 + random.nextInt(3)),
                "weight: " + random.nextInt(3),
                "aliases: [/old" + random.nextInt(30) + "]")
            .filter(field -> random.nextInt(3) == 0)
            .collect(Collectors.joining("\n", "---\n", "\n---\n"));
    return fields
        + "Text "
        + random.nextInt(3)
        + "\n\n## H"
        + random.nextInt(2)
        + "\n\n- [link](/"
        + name(random)
        + anyOf(random, "", "#h0")
        + ")\n- [near](x.md)\n\n"
        + anyOf(random, "", "", "$x$", "{{#include y.md}}");
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void theSiteIsAlwaysThatOfACleanBuild(int seed) throws IOException {
    Random random = new Random(seed);
    settings("url = 'https://example.org/'\npaginate = 2");
    page("keep.md", "", "");
    List<Event> events = new ArrayList<>();
    for (int start = 0; start < 3; start++) {
      try (Session session = open(root, events)) {
        for (int round = 0; round < 5; round++) {
          for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
            String file = "content/" + name(random);
            if (random.nextInt(4) > 0 || !Files.deleteIfExists(root.resolve(file))) {
              write(file, text(random));
            }
            Names.upwards(file).forEach(session::changed);
          }
          assertIsAsIfClean(session.build(), start + "-" + round);
        }
      }
    }
  }

  private void assertIsAsIfClean(RoundResult result, String step) throws IOException {
    files(root)
        .forEach(
            (name, text) -> {
              if (name.matches("content/.*|jbuild.toml")) {
                write("../" + step + "/" + name, text);
              }
            });
    try (Session clean = open(scratch.resolve(step), new ArrayList<>())) {
      assertThat(result).as(step).isEqualTo(clean.build());
    }
    if (result == RoundResult.BUILT) {
      assertThat(files(root.resolve("public")))
          .as(step)
          .isEqualTo(files(scratch.resolve(step + "/public")));
    }
  }
}
