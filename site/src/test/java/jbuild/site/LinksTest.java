package jbuild.site;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Where links lead, what is included, and the warnings about both. */
class LinksTest extends SiteCase {
  @Test
  void linksWorkAsOnGitHubAndAsInOtherGeneratorsWhereverThePagesAre() {
    settings("url = 'https://example.org/notes'\nstrict = true");
    page("guide/README.md", "", "");
    page("guide/my page.md", "url: /moved/", "## Set-up & go\n## Custom {#own}\n## Old\n{: #v1}");
    write("content/guide/pic.png", "");
    write("static/logo.svg", "");
    Map<String, String> expected = new LinkedHashMap<>();
    Stream.of(
            "my%20page.md",
            "<my page.md>",
            "./my%20page",
            "my%20page.html",
            "@/guide/my%20page.md",
            "/content/guide/my%20page.md",
            "/guide/my%20page.md",
            "/moved/",
            "/notes/moved",
            "../../moved/")
        .forEach(link -> expected.put(link, "../../moved/"));
    Stream.of("set-up--go", "set-up-go")
        .forEach(id -> expected.put("my%20page.md#" + id, "../../moved/#set-up--go"));
    Stream.of("own", "v1")
        .forEach(id -> expected.put("my%20page.md?q#" + id, "../../moved/?q#" + id));
    Stream.of(".", "README.md", "index.html", "../guide")
        .forEach(link -> expected.put(link, "../"));
    expected.putAll(
        Map.of(
            "pic.png",
            "../pic.png",
            "../../static/logo.svg",
            "../../logo.svg",
            "/",
            "../../",
            "#here",
            "#here",
            "https://example.com/ü",
            "https://example.com/%C3%BC",
            "mailto:a@b.c",
            "mailto:a@b.c"));
    page(
        "guide/a.md",
        "title: A",
        "## Here\n\n"
            + expected.keySet().stream()
                .map(link -> "[x](" + link + ")\n")
                .collect(Collectors.joining())
            + "\n<img src=pic.png srcset='pic.png 2x'>");
    build().ran();
    assertThat(links("guide/a/", "article a")).containsExactlyElementsOf(expected.values());
    assertThat(output("guide/a/index.html"))
        .contains("<img src=\"../pic.png\" srcset=\"../pic.png 2x\">");
    assertThat(output("404.html")).contains("href=\"/notes/theme/style.css\"");
  }

  @Test
  void aWarningNamesItsLineAndStaysUntilItIsMended() {
    write(
        "content/a.md",
        "---\r\ntitle: A\r\n---\r\nOne\r\n[two](b.md#part) `{% code %}`\r\n\r\n{% include x %} {{< figure >}}\r\n[out](../../x.md)\r\n\r\n```\r\n{{ code }}\r\n```");
    List<String> lasting =
        List.of(
            "content/a.md:7: {% include x %} is another generator's tag, and stays in the text.",
            "content/a.md:7: {{< figure >}} is another generator's tag, and stays in the text.",
            "content/a.md:8: the link ../../x.md leads out of the site, whose files are in content and static.");
    assertThat(build().warnings())
        .hasSize(4)
        .containsAll(lasting)
        .contains("content/a.md:5: the link b.md#part leads to no page or file of the site.");
    page("b.md", "", "# B");
    build();
    Built again = build();
    assertThat(again.ran()).isEmpty();
    assertThat(again.warnings())
        .contains(
            "content/a.md:5: the link b.md#part names an anchor that content/b.md does not have.");
    page("b.md", "", "# B\n## Part");
    assertThat(build().warnings()).containsExactlyElementsOf(lasting);
    settings("strict = true");
    assertThat(build().errors()).contains(lasting);
  }

  @Test
  void manyTagsInAPageAreSummedUp() {
    page("a.md", "", "{% x %}\n".repeat(6));
    assertThat(build().warnings())
        .hasSize(4)
        .endsWith("content/a.md:4: 3 more such tags stay in the text, in lines 4, 5, 6.");
  }

  @Test
  void aFileOrAPartOfItIsIncludedAndFollowed() {
    write("src/x.py", "one\n# ANCHOR: part\ntwo\n# ANCHOR_END: part\nthree");
    write("parts/outer.txt", "# Title\n{{#include inner.txt}}");
    write("parts/inner.txt", "[gone](gone.md)");
    page(
        "a.md",
        "",
        "{{#include ../parts/outer.txt}}\n\n- item\n  ```\n  {{#include ../src/x.py:part}}\n  {{#include ../src/x.py:5:}}\n  \\{{#include text}}\n  ```");
    assertThat(build().warnings())
        .containsExactly(
            "parts/inner.txt:1: the link gone.md leads to no page or file of the site.");
    assertThat(texts("a/", "li pre")).containsExactly("two\nthree\n{{#include text}}");
    write("parts/outer.txt", "# New title");
    build().ran();
    assertThat(texts("", ".pages a")).containsExactly("New title");
  }

  @ParameterizedTest
  @CsvSource({
    "../../secret, lies outside the project",
    "/etc/hostname, lies outside the project",
    "../link, is a link that leads out of the project",
    "a.md, would include itself",
    "gone, is missing",
    "., is a folder"
  })
  void whatCannotBeIncludedIsNamed(String file, String cause) throws IOException {
    write("../secret", "hush");
    Files.createSymbolicLink(root.resolve("link"), Path.of("../secret"));
    page("a.md", "", "{{#include " + file + "}}");
    assertThat(build().warnings())
        .containsExactly("content/a.md:1: cannot include " + file + ", which " + cause + ".");
    assertThat(output("a/index.html")).doesNotContain("hush");
  }

  @Test
  void aLinkInRawHtmlMayHaveAColonOrASemicolon() {
    page("a/b.md", "", "<p id='x:y'></p>");
    write("content/a/p.png", "");
    page(
        "k.md",
        "",
        "<p class=own><a href='a/b.md#x:y'>b</a><img src='a/p.png?w=1;h=2'><a href='mailto:a@example.org'>c</a></p>");
    assertThat(build().warnings()).isEmpty();
    assertThat(links("k/", ".own *"))
        .containsExactly("../a/b/#x:y", "../a/p.png?w=1;h=2", "mailto:a@example.org");
  }
}
