package jbuild.site;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The theme, the user's templates, and data. */
class TemplatesTest extends SiteCase {
  @Test
  void theThemeThatIsCopiedOutGivesTheSameSiteAndOverwritesNothing() {
    page("a.md", "date: 2026-01-01; aliases: [/b]", "text");
    build().ran();
    Map<String, String> before = files(root.resolve("public"));
    build("site-theme").ran();
    assertThat(files(root.resolve("templates"))).containsOnlyKeys(BuiltInTheme.FILES);
    build().ran();
    assertThat(files(root.resolve("public"))).isEqualTo(before);
    write("templates/style.css", "mine");
    build("site-theme").ran();
    assertThat(build().ran()).containsExactly("theme/style.css");
    assertThat(output("theme/style.css")).isEqualTo("mine");
  }

  @Test
  void aTemplateShowsFieldsAndDataAndDependsOnJustThose() {
    page("a.md", "layout: team; motto: <hi>", "");
    page("b.md", "date: 2026-01-01; image: b.png", "");
    write(
        "templates/team.html",
        "{{motto}}{{#data.team}} {{name}}{{/data.team}} {{data.more.site.version}} {{data.list}}{{#recent.items}} {{image}}{{motto}}{{/recent.items}}");
    write("data/team.yaml", "- name: A&B\n- name: C");
    write("data/more/site.toml", "version = 1.10");
    build().ran();
    assertThat(output("a/index.html")).isEqualTo("&lt;hi&gt; A&amp;B C 1.10  b.png");
    write("data/list.json", "{\n\t\"x\": 1 }");
    assertThat(build().ran()).containsExactly("a/index.html");
    write("data/unused.json", "not read");
    assertThat(build().ran()).isEmpty();
    write("data/team.yaml", "- [");
    assertThat(build().errors()).contains("data/team.yaml:1", "the file is not valid YAML");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      {{> gone}}       | templates/footer.html:2: there is no partial templates/gone.html.
      {{title          | templates/footer.html:2: this tag needs its }} on the same line.
      {{#a}}{{/b}}     | templates/footer.html:2: this is not a valid template.
      {{> footer}}     | a partial includes itself without end.
      """)
  void aMistakeInATemplateIsNamed(String line, String message) {
    page("a.md", "", "");
    write("templates/footer.html", "\n" + line + "\n");
    assertThat(build().errors()).contains(message);
  }

  @Test
  void anotherGeneratorsTemplatesAreNamedAndNotUsed() {
    page("a.md", "", "");
    write("templates/page.html", "{% extends 'base.html' %}");
    write("content/index.html", "---\nlayout: home\n---\n{% for post in site.posts %}");
    assertThat(build().warnings())
        .hasSize(2)
        .allMatch(warning -> warning.contains(":1: this is another generator's template"));
    assertThat(output("a/index.html") + output("index.html")).doesNotContain("{%");
  }

  @Test
  void theFilesForFormulasComeWithTheFirstOne() {
    page("a.md", "", "From $5 to $10.");
    build().ran();
    assertThat(root.resolve("public/theme/katex")).doesNotExist();
    page("a.md", "", "$x$");
    assertThat(build().ran())
        .contains("theme/katex/katex.min.js", "theme/katex/fonts/KaTeX_Main-Regular.woff2");
  }

  @Test
  void aTitleIsShownOnceAndTwoHeadingsGetATableOfContents() {
    page("a.md", "", "# Title\n## One\n### Two\n#### Deep");
    page("b.md", "title: B", "## Only");
    build().ran();
    assertThat(texts("a/", "h1, .toc a")).containsExactly("Title", "One", "Two");
    assertThat(texts("b/", "h1, .toc a")).containsExactly("B");
  }
}
