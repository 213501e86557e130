package jbuild.site;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which outputs a site has. */
class AddressesTest extends SiteCase {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      a/b.md                       |                          | a/b/index.html a/index.html
      a/b.MARKDOWN                 |                          | a/b/index.html a/index.html
      a/index.md                   |                          | a/index.html
      a/_index.md                  |                          | a/index.html
      a/README.md                  |                          | a/index.html
      a/2026-01-31-b.md            |                          | a/b/index.html a/index.html
      a/_posts/2026-01-31-b.md     |                          | a/b/index.html a/index.html
      a/b.md                       | slug: c                  | a/c/index.html a/index.html
      a/b/index.md                 | slug: c                  | a/c/index.html a/index.html
      b.md                         | url: /x/y/               | x/y/index.html
      b.md                         | permalink: /x/y.html     | x/y.html
      b.md                         | path: x                  | x/index.html
      b.md                         | url: /my%20page          | my_page/index.html
      b.md                         | aliases: [/o/, p.html]   | b/index.html o/index.html p.html
      b.md                         | redirect_from: /o        | b/index.html o/index.html
      b.md                         | tags: [New York, ../x]   | b/index.html tags/---x/index.html tags/index.html tags/new-york/index.html
      b.md                         | taxonomies: {tags: [C#]} | b/index.html tags/c#/index.html tags/index.html
      _posts/2026-01-31-b.md       | categories: x y          | b/index.html tags/index.html tags/x/index.html tags/y/index.html
      b.md                         | draft: true              |
      b.md                         | published: false         |
      b.md                         | published: no            |
      _drafts/b.md                 |                          |
      a/b.png                      |                          | a/b.png
      .hidden/b.md                 |                          |
      a/jbuild.toml                |                          |
      SUMMARY.md                   |                          |
      404.md                       |                          |
      """)
  void aFileGivesItsOutputs(String file, String fields, String addresses) {
    page(file, fields == null ? "" : fields, "text");
    build().ran();
    assertThat(outputs().stream().map(name -> name.replace(' ', '_')))
        .containsExactlyInAnyOrder(
            ((addresses == null ? "" : addresses + " ") + "index.html").split(" "));
  }

  @Test
  void aDraftAndItsFilesAreInNothingOnceDraftsAreOff() {
    settings("url = 'https://example.org/'\ndrafts = '{{drafts}}'");
    page("a.md", "date: 2026-01-01", "text");
    page(
        "secret/index.md",
        "draft: true; date: 2026-01-02; tags: [secret]; aliases: [/secret2]",
        "secret");
    write("content/secret/pictures/secret.png", "");
    write("content/_drafts/secret.png", "");
    build("drafts=true").ran();
    assertThat(outputs())
        .contains(
            "secret/index.html",
            "secret/pictures/secret.png",
            "secret.png",
            "tags/secret/index.html");
    build().ran();
    assertThat(files(root.resolve("public")).toString()).doesNotContain("secret");
  }

  @Test
  void staticFilesAreCopiedAsTheyAreAndTakeThePlaceOfWhatIsMadeUnasked() {
    page("a.md", "", "");
    List.of(".nojekyll", ".well-known/x", "raw.md", "404.html")
        .forEach(name -> write("static/" + name, "mine"));
    build().ran();
    assertThat(outputs())
        .containsExactly(".nojekyll", ".well-known/x", "a/index.html", "index.html", "raw.md");
    assertThat(output("404.html")).isEqualTo("mine");
  }

  @Test
  void theProjectsOwnFolderMayBeTheContent() {
    settings("content = '.'");
    List.of(
            "a.md",
            "data/x.yaml",
            "templates/x.html",
            "public/mine.txt",
            "_config.yml",
            "_site/old.html")
        .forEach(name -> write(name, "x"));
    build().ran();
    assertThat(build().ran()).isEmpty();
    assertThat(outputs()).containsExactly("a/index.html", "index.html", "mine.txt");
  }

  @Test
  void aPageAtTheAddressOfAFolderIsItsIndex() {
    page("a.md", "", "# Part");
    page("a/b.md", "", "# Chapter");
    build().ran();
    assertThat(texts("a/", "h1, .pages a")).containsExactly("Part", "Chapter");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      b.md | slug: a           | content/a.md and content/b.md both have the address /a/.
      a/index.md | title: x    | content/a.md and content/a/index.md both have the address /a/.
      b.md | aliases: [/a/]    | content/a.md and an alias of content/b.md both have the address /a/.
      a    | title: x          | content/a.md needs /a to be a folder, but content/a is a file there.
      b.md | slug: ../../x     | content/b.md:2:1: the slug "../../x" leads out of the site.
      b.md | url: /%2E%2E/x    | content/b.md:2:1: the url "/../x" leads out of the site.
      b.md | aliases: [../x]   | content/b.md:2:1: the aliases "../x" leads out of the site.
      b.md | draft: maybe      | content/b.md:2:1: draft must be true or false
      b.md | draft: [true]     | content/b.md:2:1: draft must be true or false
      b.md | published: fasle  | content/b.md:2:1: published must be true or false
      b.md | aliases: [/old~/] | an alias of content/b.md would be written to old~/index.html, but "old~" is a name for
      b.md | title: "open      | content/b.md:2:8: the front matter is not valid YAML
      """)
  void aMistakeInAPageIsNamedAndTheSiteStaysAsItWas(String file, String fields, String message) {
    page("a.md", "", "");
    build().ran();
    Map<String, String> before = files(root.resolve("public"));
    page(file, fields, "");
    assertThat(build().errors()).startsWith(message);
    assertThat(files(root.resolve("public"))).isEqualTo(before);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      titel = 'x'          | jbuild.toml:2:1: [site] has the unknown key "titel". Did you mean "title"?
      paginate = 0         | jbuild.toml:2:12: "paginate" of [site] must be a whole number, 1 or more
      drafts = 'yes'       | jbuild.toml:2:10: "drafts" of [site] must be true or false
      url = 'example.org'  | jbuild.toml:2:7: "url" of [site] must be the site's whole address
      content = 'src'      | jbuild.toml:2:11: "content" of [site] must be the folder with the Markdown files, but there is no src.
      output = '.'         | jbuild.toml:2:10: "output" of [site] must be a folder of its own
      output = 'content'   | jbuild.toml:2:10: "output" of [site] must be a folder of its own
      output = 'a*'        | jbuild.toml:2:10: "output" of [site] must be a folder's path
      title = '{{nope}}'   | jbuild.toml:2:9: [site] title uses {{nope}}, which is not defined.
      """)
  void aWrongKeyIsNamed(String line, String message) {
    page("a.md", "", "");
    settings(line);
    assertThat(build().errors()).startsWith(message);
  }

  @ParameterizedTest
  @ValueSource(strings = {"index.md", "_index.md", "README.md"})
  void aFolderWhoseIndexIsADraftIsLeftOutWithAllBelowIt(String index) {
    page("a/" + index, "draft: true", "");
    page("a/b.md", "", "");
    page("a/notes/c.md", "", "");
    write("content/a/notes/c.png", "");
    page("draft.html", "published: false", "<p>");
    page("README.md", "draft: true", "");
    page("d.md", "published: 2026-01-31", "");
    build().ran();
    assertThat(outputs()).containsExactly("d/index.html", "index.html");
  }

  @Test
  void aDraftGoesThoughTheOutputFolderWasSpeltAnotherWay() {
    settings("output = '{{to}}'\ndrafts = '{{drafts}}'\n[vars]\nto = 'public'");
    page("_drafts/a.md", "", "");
    build("to=public/", "drafts=true").ran();
    build("to=preview", "drafts=true").ran();
    build().ran();
    assertThat(outputs()).containsExactly("index.html");
    assertThat(root.resolve("preview/a/index.html")).exists();
  }

  @Test
  void aFolderOfPagesMayBecomeAFile() throws IOException {
    page("a/b.md", "", "");
    build().ran();
    Files.delete(root.resolve("content/a/b.md"));
    Files.delete(root.resolve("content/a"));
    write("content/a", "text");
    build().ran();
    assertThat(outputs()).containsExactly("a", "index.html");
  }

  @Test
  void aFolderWhoseIndexHasMovedLeadsToIt() {
    page("a/index.md", "slug: z", "");
    page("a/b.md", "", "");
    build().ran();
    assertThat(links("a/", "a")).containsExactly("../z/");
  }

  @Test
  void aDryRunAllowsForAGeneratedPageThatWouldBeRemoved() throws IOException {
    settings("[rule.pages]\nfrom = 'src/*.txt'\nto = 'content/*.md'\nstep = 'copy'");
    write("src/a.txt", "a");
    write("src/b.txt", "b");
    build().ran();
    Files.delete(root.resolve("src/a.txt"));
    assertThat(build("-n").errors()).isEmpty();
    assertThat(outputs()).contains("a/index.html");
  }
}
