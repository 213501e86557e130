package jbuild.session;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MarkdownTest extends ProjectCase {
  private static final String SITE =
      """
      [rule.pages]
      from = "content/**/*.md"
      to = "public/**/*.html"
      step = "markdown"
      template = "layout/page.html"
      lists = { posts = "content/posts/*.md" }
      """;

  private static final String LAYOUT =
      "{{title}}|{{#home}}{{#posts}}[{{title}} {{url}}]{{/posts}}{{/home}}|{{{content}}}";

  @BeforeEach
  void writeSite() {
    project
        .rules(SITE)
        .write("layout/page.html", LAYOUT)
        .write("content/index.md", "---\nhome: true\n---\n");
    post("a", "title: A\ndate: 2026-01-02", "a");
    post("b b", "title: B & <b>\ndate: 2026-01-02 09:30", "b");
  }

  private TestProject post(String name, String matter, String body) {
    return project.write("content/posts/" + name + ".md", "---\n" + matter + "\n---\n" + body);
  }

  @Test
  void aBodyRebuildsItsPageAloneAndATitleTheListsToo() {
    project.build().ran();
    assertThat(post("a", "title: A\ndate: 2026-01-02", "new").build().ran())
        .containsExactly("public/posts/a.html");
    assertThat(post("a", "title: New\ndate: 2026-01-02", "new").build().ran())
        .containsExactlyInAnyOrder("public/posts/a.html", "public/index.html");
    assertThat(project.delete("content/posts/a.md").build().ran())
        .containsExactly("public/index.html");
    assertThat(project.build().ran()).isEmpty();
  }

  @Test
  void aListHasTheNewestFirstAndThenGoesByPath() {
    project
        .write("content/posts/0.md", "---\ntitle:\n---\n# From the `heading`")
        .write("content/posts/1.md", "")
        .build()
        .ran();
    assertThat(project.read("public/index.html"))
        .isEqualTo(
            "index|[B &amp; &lt;b&gt; posts/b%20b.html][A posts/a.html][From the heading posts/0.html][1 posts/1.html]|");
  }

  @Test
  void frontMatterKeepsItsValuesAsWritten() {
    project.write(
        "layout/page.html",
        "{{v}} {{#tags}}<{{.}}>{{/tags}} {{by.name}} {{^draft}}live{{/draft}} {{none}}{{title.class}}{{root}}{{url}}");
    post("a", "v: 1.10\ntags: [x, no]\nby: {name: é}\ndraft: false", "").build().ran();
    assertThat(project.read("public/posts/a.html"))
        .isEqualTo("1.10 <x><no> é live ../posts/a.html");
  }

  @Test
  void everyFormatGivesATitleAndADateWhateverTheCaseOfItsKeys() {
    project
        .write("content/posts/a.md", "+++\ntitle = 'Toml'\ndate = 2020-03-03\n+++\ntext")
        .write("content/posts/b b.md", "{\"TITLE\": \"Json\", \"date\": \"4 Mar 2020\"}\n")
        .write("content/posts/c.md", "% Pandoc\n% Ann\n% March 5, 2020\n");
    post("d", "Title: Yaml\nDate: 2020/3/6", "").build().ran();
    assertThat(project.read("public/index.html"))
        .isEqualTo(
            "index|[Yaml posts/d.html][Pandoc posts/c.html][Json posts/b%20b.html][Toml posts/a.html]|");
    assertThat(project.read("public/posts/a.html")).isEqualTo("Toml||<p>text</p>\n");
  }

  @Test
  void aDateThatLatexFillsInFailsNoList() {
    project.write("content/posts/a.md", "% Pandoc\n% Ann\n% \\today\n");
    post("b", "title: Dated\ndate: 2020-03-06", "").build().ran();
    assertThat(project.read("public/index.html"))
        .contains("[Dated posts/b.html][Pandoc posts/a.html]");
  }

  @Test
  void aMistakeInAListedPostIsReportedOnce() {
    assertThat(post("a", "title: [", "").build("-k").errors(RoundResult.FAILED))
        .containsOnlyOnce("not valid YAML");
  }

  @Test
  void aFieldIsFoundAsWrittenAndElseInAnyCase() {
    String names = "{{Title}} {{title}} {{by.name}} {{x}}{{X}};";
    project.write(
        "layout/page.html", names + "{{#posts}}{{#current}}" + names + "{{/current}}{{/posts}}");
    post("a", "Title: T\nBy: {Name: N}\nx: 1\nX: 2", "").build().ran();
    assertThat(project.read("public/posts/a.html")).isEqualTo("T T N 12;T T N 12;");
  }

  @Test
  void anUnquotedNoIsShownAsWrittenAndCountsAsFalse() {
    String names =
        "{{draft}}{{#draft}}!{{/draft}}{{^draft}}?{{/draft}} {{#q}}{{q}}{{/q}} {{#lang}}{{lang}}{{/lang}};";
    project.write(
        "layout/page.html", names + "{{#posts}}{{#current}}" + names + "{{/current}}{{/posts}}");
    post("a", "draft: No\nq: 'no'\nlang: no", "").build().ran();
    assertThat(project.read("public/posts/a.html")).isEqualTo("No? no no;No? no no;");
  }

  @Test
  void addressesArePercentEncodedOnce() {
    post("a", "", "[1](/föö) [2](</my page>) ![3](a%20b\\\\c.png) [4](<b b.md#é>) [5](100%.md)")
        .build()
        .ran();
    assertThat(project.read("public/posts/a.html"))
        .contains(
            "\"/f%C3%B6%C3%B6\"",
            "\"/my%20page\"", "\"a%20b%5Cc.png\"", "\"b%20b.html#%C3%A9\"", "\"100%25.html\"");
  }

  @Test
  void aListShowsEachPagesOwnBodyAndFieldsAndFollowsItsEdits() {
    project
        .write(
            "layout/page.html",
            "{{#home}}{{#posts}}{{root}}{{note}}{{{content}}}{{/posts}}{{/home}}{{{content}}}")
        .write("content/index.md", "---\nhome: true\nNote: mine\n---\nindex")
        .build()
        .ran();
    assertThat(project.read("public/index.html"))
        .isEqualTo("./<p>b</p>\n./<p>a</p>\n<p>index</p>\n");
    assertThat(post("a", "title: A\ndate: 2026-01-02", "new").build().ran())
        .containsExactlyInAnyOrder("public/posts/a.html", "public/index.html");
    assertThat(project.read("public/index.html")).contains("<p>new</p>");
  }

  @Test
  void theLinksOfAListedBodyLeadToTheSamePlacesFromThePageThatShowsIt() {
    project
        .rules(
            SITE
                + "[rule.feed]\nto = 'public/all/feed.xml'\nstep = 'markdown'\ntemplate = 'feed.xml'\nlists = { posts = 'content/posts/*.md' }")
        .write("feed.xml", "{{#posts}}{{{content}}}{{/posts}}");
    post(
            "a",
            "",
            "[1](b%20b.md#top) [2](/index.md) [![3](p.png)](x.pdf) [4](#up) [5](/y) [6](mailto:a)")
        .build()
        .ran();
    assertThat(project.read("public/all/feed.xml"))
        .contains(
            "\"../posts/b%20b.html#top\"",
            "\"../index.html\"",
            "\"../posts/p.png\"",
            "\"../posts/x.pdf\"",
            "\"#up\"",
            "\"/y\"",
            "\"mailto:a\"");
  }

  @Test
  void linksLeadToPagesWhereverTheirRulesPutThem() {
    project
        .rules(
            SITE
                + "[rule.notes]\nfrom = 'notes/*.md'\nto = 'public/n/*/index.html'\nstep = 'markdown'")
        .write("notes/x.md", "");
    post(
            "a",
            "",
            "[1](b%20b.md#top) [2](/index.md) [3](../../notes/x.md) [4](https://example.org/a.md) [5](../../other.md)")
        .build()
        .ran();
    assertThat(project.read("public/posts/a.html"))
        .contains(
            "\"b%20b.html#top\"",
            "\"../index.html\"",
            "\"../n/x/index.html\"",
            "\"https://example.org/a.md\"",
            "\"../../other.md\"");
    assertThat(project.edit("jbuild.toml", "public/n/", "public/m/").build().ran())
        .containsExactlyInAnyOrder("public/m/x/index.html", "public/posts/a.html");
  }

  @Test
  void theBuiltInTemplateShowsGitHubsExtensions() {
    project.edit("jbuild.toml", "template = \"layout/page.html\"", "");
    post("a", "title: T", "## My head\n\n|a|\n|-|\n|b|\n\n- [x] ~~no~~[^1]\n\n[^1]: note")
        .build()
        .ran();
    assertThat(project.read("public/posts/a.html"))
        .contains(
            "<title>T</title>",
            "id=\"my-head\"",
            "<td>b</td>",
            "checked",
            "<del>no</del>",
            "class=\"footnotes\"");
  }

  @Test
  void aPartialRebuildsJustThePagesThatUsedIt() {
    project
        .write("layout/page.html", "{{#home}}{{> parts/nav}}{{/home}}")
        .write("layout/parts/nav.html", "1")
        .build()
        .ran();
    assertThat(project.write("layout/parts/nav.html", "2").build().ran())
        .containsExactly("public/index.html");
    assertThat(project.read("public/index.html")).isEqualTo("2");
  }

  @Test
  void aByteOrderMarkAndCrlfChangeNothing() {
    project.write("layout/page.html", "\uFEFF{{#title}}\r" + LAYOUT + "{{/title}}");
    project
        .write("content/posts/a.md", "\uFEFF---\r\ntitle: A\r\n---\r\none\r\ntwo\r\n")
        .build()
        .ran();
    assertThat(project.read("public/posts/a.html")).isEqualTo("A||<p>one\ntwo</p>\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      content/posts/a.md | ---¶a: 1¶title: "open¶---¶      | content/posts/a.md:3:8: the front matter is not valid YAML
      content/posts/a.md | ---¶title: a: b¶---¶            | content/posts/a.md:2:9: the front matter is not valid YAML
      content/posts/a.md | ---¶a: 1¶a: 2¶---¶              | content/posts/a.md:3:1: the front matter has "a" twice
      content/posts/a.md | ---¶a: 1¶                       | content/posts/a.md:1: the front matter that begins here
      content/posts/a.md | ---¶just text¶---¶              | content/posts/a.md:2:1: front matter must be
      content/posts/a.md | ---¶a: &a [*a]¶---¶             | front matter can hold
      content/posts/a.md | ---¶date: 01/02/2026¶---¶       | content/posts/a.md:2:1: a list is sorted by date
      layout/page.html   | ¶{{#a}}¶{{/b}}                  | layout/page.html:3: this is not a valid template
      layout/page.html   | ¶{{#a}}¶                        | layout/page.html:2: this is not a valid template
      layout/page.html   | ¶<b>{{title}</b>                | layout/page.html:2: this tag needs its }}
      layout/page.html   | ¶¶{{> nav}}                     | layout/page.html:3: there is no partial layout/nav.html
      layout/page.html   | {{> page}}                      | a partial includes itself
      """)
  void aMistakeIsReportedWithItsFileAndLine(String file, String text, String message) {
    assertThat(project.write(file, text.replace('¶', '\n')).build("-k").errors(RoundResult.FAILED))
        .contains(message)
        .doesNotContain("Exception");
  }
}
