package jbuild.site;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import jbuild.frontmatter.DataFile;
import org.junit.jupiter.api.Test;

/** What pages show of one another, and which jobs an edit runs. */
class ListsTest extends SiteCase {
  private void posts(int count) {
    for (int day = 1; day <= count; day++) {
      page(
          "posts/2026-01-0" + day + "-p" + day + ".md",
          "title: Post " + day + "; tags: [t" + day % 2 + "]",
          "Summary " + day + ".\n\nBody.");
    }
  }

  @Test
  void postsAreListedNewestFirstOnSeveralPages() {
    settings("paginate = 2");
    posts(5);
    build().ran();
    assertThat(texts("posts/", ".posts li"))
        .containsExactly("Post 5 5 January 2026 Summary 5.", "Post 4 4 January 2026 Summary 4.");
    assertThat(links("posts/page/2/", ".pager a")).containsExactly("../../", "../3/");
    assertThat(texts("posts/page/3/", ".posts a")).containsExactly("Post 1");
    assertThat(texts("tags/t1/page/2/", ".posts a")).containsExactly("Post 1");
    assertThat(texts("tags/", ".tags a")).containsExactly("t0 2", "t1 3");
    assertThat(links("posts/p2/", "[rel=prev], [rel=next]")).containsExactly("../p1/", "../p3/");
    assertThat(texts("", ".posts a")).hasSize(5);
  }

  @Test
  void aDateIsShownAsItsAuthorsDay() {
    page("a.md", "date: 2026-01-31 23:30:00 -0800", "");
    build().ran();
    assertThat(texts("a/", "time")).containsExactly("31 January 2026");
  }

  @Test
  void pagesWithoutDatesGoByTheSummaryOrElseByWeightAndName() {
    page("a.md", "", "");
    page("b.md", "weight: 10", "");
    page("c.md", "weight: 9", "");
    page("d/e.md", "", "");
    build().ran();
    assertThat(texts("", ".pages a")).containsExactly("C", "B", "A", "D");
    page(
        "SUMMARY.md",
        "",
        "# Summary\n\n- [Last](d/e.md)\n  - [Inner](a.md)\n\n# Part\n\n- [Gone](gone.md)\n- [Later]()\n- [Bee](./b.md)");
    assertThat(build().warnings())
        .containsExactly("content/SUMMARY.md:8: the link gone.md leads to no page.");
    assertThat(texts("", ".pages a")).containsExactly("D", "Inner", "Bee", "C");
    assertThat(links("a/", "[rel=prev], [rel=next]")).containsExactly("../d/e/", "../b/");
    assertThat(output("theme/navigation.js"))
        .contains(
            "[{\"title\":\"Last\",\"url\":\"d/e/\",\"children\":[{\"title\":\"Inner\",\"url\":\"a/\"}]},{\"title\":\"Part\"},{\"title\":\"Later\"},");
  }

  @Test
  void anEditRunsJustTheJobsThatShowIt() {
    settings("url = 'https://example.org/'");
    posts(5);
    page("about.md", "", "[one](posts/2026-01-03-p3.md)");
    build().ran();
    assertThat(build().ran()).isEmpty();
    page("posts/2026-01-03-p3.md", "title: Post 3; tags: [t1]", "Summary 3.\n\nAnother body.");
    assertThat(build().ran())
        .containsExactlyInAnyOrder("posts/p3/index.html", "search/part-0.json", "feed.xml");
    List<String> lists =
        List.of(
            "posts/p3/index.html",
            "search/part-0.json",
            "feed.xml",
            "index.html",
            "posts/index.html",
            "tags/t1/index.html");
    page("posts/2026-01-03-p3.md", "title: Post 3; tags: [t1]", "Another summary.");
    assertThat(build().ran()).containsExactlyInAnyOrderElementsOf(lists);
    page("posts/2026-01-03-p3.md", "title: Three; tags: [t1]", "Another summary.");
    assertThat(build().ran())
        .hasSize(lists.size() + 2)
        .containsAll(lists)
        .contains("posts/p2/index.html", "posts/p4/index.html");
    page("posts/2026-01-03-p3.md", "title: Three; tags: [t1]; slug: three", "Another summary.");
    assertThat(build().ran())
        .contains("about/index.html", "sitemap.xml")
        .doesNotContain("posts/p1/index.html");
    assertThat(outputs()).doesNotContain("posts/p3/index.html");
  }

  @Test
  void aPageDoesNotGrowWithTheSite() {
    IntStream.range(100, 110).forEach(i -> page("p" + i + ".md", "", "text"));
    build().ran();
    String before = output("p105/index.html");
    IntStream.range(110, 200).forEach(i -> page("p" + i + ".md", "", "text"));
    assertThat(build().ran()).doesNotContain("p105/index.html").contains("search/part-3.json");
    assertThat(output("p105/index.html")).isEqualTo(before);
  }

  @Test
  void titlesTagsAndDataStayTextEverywhere() throws Exception {
    String text = "</script><b>&amp; \"q\" {{title}} \\";
    settings("url = 'https://example.org/a&b/'");
    write(
        "content/a.md",
        "---\ndate: 2026-01-01\ntitle: '"
            + text
            + "'\ntags: ['<b>?%']\naliases: [/old]\n---\n[b](b.md) \u0001");
    page("b.md", "", "");
    build().ran();
    assertThat(texts("a/", "h1")).containsExactly(text);
    assertThat(links("a/", ".tags a")).containsExactly("../tags/%3Cb%3E%3F%25/");
    assertThat(
            Stream.of("", "a/", "old/", "tags/", "tags/<b>?%/")
                .flatMap(folder -> html(folder).select("b").stream()))
        .isEmpty();
    DocumentBuilder xml = DocumentBuilderFactory.newInstance().newDocumentBuilder();
    org.w3c.dom.Document feed = xml.parse(root.resolve("public/feed.xml").toFile());
    assertThat(feed.getElementsByTagName("title").item(1).getTextContent()).isEqualTo(text);
    assertThat(feed.getElementsByTagName("content").item(0).getTextContent())
        .contains("href=\"https://example.org/a&amp;b/b/\"");
    assertThat(
            xml.parse(root.resolve("public/sitemap.xml").toFile())
                .getElementsByTagName("loc")
                .item(0)
                .getTextContent())
        .isEqualTo("https://example.org/a&b/a/");
    assertThat(
            ((Map<?, ?>) ((List<?>) DataFile.read("x.json", output("search/part-0.json"))).get(0))
                .get("title"))
        .isEqualTo(text);
  }

  @Test
  void otherRulesMakeItsPagesAndUseItsOutputs() {
    page("a.md", "", "![](figure.svg) [style](/extra.css)");
    settings(
        """
        strict = true
        [rule.page]
        to = 'content/made.md'
        run = 'echo "# Made" > {{out}}'
        [rule.figure]
        to = ['content/figure.svg', 'public/extra.css']
        run = 'touch {{out}}'
        [rule.list]
        from = 'public/**/index.html'
        to = 'list'
        run = 'echo {{in}} > {{out}}'
        """);
    build("list").ran();
    assertThat(root.resolve("list"))
        .hasContent("public/a/index.html public/index.html public/made/index.html");
    build().ran();
    assertThat(outputs()).contains("figure.svg", "extra.css");
    assertThat(build().ran()).isEmpty();
  }

  @Test
  void aSiteInAnIncludedFolderIsWhatItIsAlone() {
    posts(2);
    build().ran();
    files(root)
        .forEach(
            (name, text) -> {
              if (name.matches("content/.*|jbuild.toml")) {
                write("../outer/docs/" + name, text);
              }
            });
    Map<String, String> alone = files(root.resolve("public"));
    root = scratch.resolve("outer");
    write("jbuild.toml", "include = 'docs'");
    build("docs:site").ran();
    assertThat(files(root.resolve("docs/public"))).isEqualTo(alone);
  }
}
