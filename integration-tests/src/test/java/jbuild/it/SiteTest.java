package jbuild.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.openqa.selenium.Keys;

/** The table [site], under a real watch and in a real browser. */
class SiteTest extends ServerCase {
  @Test
  void theThemeWorksByKeyboardOnAPhoneAndBelowAPath() throws Exception {
    start("--init", "site").exitsWith(0);
    project
        .rules("[site]\noutput = 'public/notes'")
        .write("content/guide/über.md", "# \\<Zebra> crossing\n\nStripes, 斑马线.")
        .write("content/guide/wide.md", "```\n" + "long ".repeat(50) + "\n```");
    serve("public");
    try (Browser browser = new Browser(scratch).open(url + "notes/posts/markdown/")) {
      browser.await("document.querySelectorAll('.katex').length", "2");
      assertThat(
              browser.ask(
                  "performance.getEntriesByType('resource').filter(one => !one.name.startsWith(location.origin) || (one.responseStatus >= 400 && !one.name.endsWith('.ico'))).length"))
          .isEqualTo("0");
      assertThat(browser.ask("document.querySelector('.sidebar [aria-current]').innerText"))
          .isEqualTo("Posts");

      String light = browser.ask("getComputedStyle(document.body).backgroundColor");
      browser.press(Keys.TAB);
      assertThat(browser.ask("document.activeElement.innerText")).isEqualTo("Skip to the text");
      browser.ask("document.querySelector('button.colours').focus()");
      browser.press(Keys.ENTER);

      for (String query : List.of("斑马", "马线", "strip")) {
        browser.press("/", query);
        browser.await("document.querySelector('.results').innerText", "1 page\n\n<Zebra> crossing");
        browser.press(query.equals("strip") ? Keys.ARROW_DOWN : Keys.ESCAPE);
        browser.ask(query.equals("strip") ? "0" : "document.activeElement.blur()");
      }
      browser.press(Keys.ENTER);
      browser.await("document.querySelector('h1').innerText", "<Zebra> crossing");
      assertThat(browser.ask("getComputedStyle(document.body).backgroundColor"))
          .isNotEqualTo(light);

      project.save("content/guide/wide.md", project.read("content/guide/wide.md") + "\n# Renamed");
      browser.await("document.querySelector('.sidebar').textContent", "Renamed");

      browser.showAsPhone().open(url + "notes/guide/wide/");
      assertThat(
              browser.ask(
                  "innerWidth + ' ' + document.documentElement.scrollWidth + ' ' + document.querySelector('.sidebar').open"))
          .isEqualTo("360 360 false");
    }
  }

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("sites", 1));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void randomEditsUnderAWatchEndAsACleanBuild(int seed) throws Exception {
    Random random = new Random(seed);
    project
        .rules("[site]\noutput = 'out'\nurl = 'https://example.org/'\npaginate = 2")
        .write("content/index.md", "");
    Jbuild watch = watch();
    for (int i = 0; i < 60; i++) {
      int number = random.nextInt(10);
      String name = "content/s" + number % 3 + "/p" + number + ".md";
      String fields =
          Stream.of(
                  "title: T" + random.nextInt(3),
                  "slug: p" + number + "-" + random.nextInt(2),
                  "tags: [t" + random.nextInt(3) + "]",
                  "draft: " + random.nextBoolean(),
                  "date: 2026-01-0" + (1 + random.nextInt(3)))
              .filter(field -> random.nextBoolean())
              .collect(Collectors.joining("\n", "---\n", "\n---\n"));
      if (random.nextInt(5) > 0 || !Files.deleteIfExists(project.path(name))) {
        project.save(
            name,
            fields + "Text " + i + ", and [a link](../s0/p" + 3 * random.nextInt(4) + ".md).");
      }
      // The gaps are the test's input, and wait for nothing.
      LockSupport.parkNanos(random.nextInt(60_000_000));
    }
    Map<String, String> clean = cleanBuild("content");
    Jbuild.eventually(() -> assertThat(project.files("out")).as("%s", watch).isEqualTo(clean));
    awaitGoodRound(watch);
    assertThat(watch.err())
        .doesNotContain("a fault in jbuild", "never settles", "cycle", "replaced/");
  }
}
