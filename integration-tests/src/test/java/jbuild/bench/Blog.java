package jbuild.bench;

import java.io.IOException;
import java.time.LocalDate;
import java.util.List;

/**
 * A blog for jbuild's [site] and for Hugo, each with tags, lists, contents, highlighting, a feed, a
 * sitemap and a search index.
 */
final class Blog {
  private static final String PROSE =
      "A line with **weight**, some `code` and *stress*, of the length that prose has.\nAnother line follows it in the same paragraph, and says a little more.\n\n";

  private static final String HEAD =
      """
      <!DOCTYPE html><html lang="en"><head><title>{{ .Title }} · {{ .Site.Title }}</title>
      <meta name="description" content="{{ .Summary | plainify }}"><link rel="canonical" href="{{ .Permalink }}"></head>
      <body><header><a href="{{ .Site.Home.RelPermalink }}">{{ .Site.Title }}</a></header>
      {{ with .Parent }}<a href="{{ .RelPermalink }}">{{ .Title }}</a>{{ end }}<h1>{{ .Title }}</h1>
      """;

  private static final String SINGLE =
      """
      <time>{{ .Date.Format "2 January 2006" }}</time>{{ .TableOfContents }}{{ .Content }}
      {{ range .GetTerms "tags" }}<a href="{{ .RelPermalink }}">{{ .Title }}</a>{{ end }}
      {{ with .PrevInSection }}<a href="{{ .RelPermalink }}">{{ .Title }}</a>{{ end }}
      {{ with .NextInSection }}<a href="{{ .RelPermalink }}">{{ .Title }}</a>{{ end }}
      """;

  private static final String LIST =
      """
      {{ range .Paginator.Pages }}<a href="{{ .RelPermalink }}">{{ .Title }}</a>
      <time>{{ .Date.Format "2 January 2006" }}</time><p>{{ .Summary | plainify }}</p>{{ end }}
      {{ with .Paginator.Prev }}<a href="{{ .URL }}">Newer</a>{{ end }}{{ with .Paginator.Next }}<a href="{{ .URL }}">Older</a>{{ end }}
      """;

  private Blog() {}

  /**
   * A post of some 3 KB, with two blocks of code and a link to another post. The mark ends its
   * text.
   */
  static String post(int number, String mark) {
    int other = number / 2;
    StringBuilder text =
        new StringBuilder(
            "---\ntitle: Post %d\ndate: %s\ntags: [topic%d, kind%d]\n---\n"
                .formatted(
                    number, LocalDate.of(2026, 1, 1).minusDays(number), number % 50, number % 7));
    text.append(
        "This is post %d, which follows [another](/s%d/p%d/).\n\n"
            .formatted(number, other / 100, other));
    for (int part = 1; part <= 4; part++) {
      text.append("## Part ")
          .append(part)
          .append("\n\n")
          .append(PROSE.repeat(4))
          .append("1. first\n2. second\n\n");
    }
    text.append(
        "```python\ndef area%d(radius):\n    # A circle.\n    return 3.14 * radius ** 2 + len(\"text\")\n```\n\n"
            .formatted(number));
    text.append(
        "```java\nint sum%d(int[] all) {\n  int sum = 0;\n  for (int one : all) { sum += one; }\n  return sum;\n}\n```\n\n"
            .formatted(number));
    return text + mark + "\n";
  }

  /** Writes the blog, and returns the command that builds it. */
  static List<String> layOut(Yard yard, int posts, String tool, String jbuild) throws IOException {
    for (int number = 0; number < posts; number++) {
      yard.write("content/s" + number / 100 + "/p" + number + ".md", post(number, "The end."));
    }
    if (!tool.equals("hugo")) {
      yard.write("jbuild.toml", "[site]\ntitle = 'Blog'\nurl = 'https://example.org/'");
      return List.of(jbuild);
    }
    yard.write(
        "hugo.toml",
        """
        title = 'Blog'
        baseURL = 'https://example.org/'
        rssLimit = 20
        [taxonomies]
        tag = 'tags'
        [markup.highlight]
        noClasses = false
        [outputs]
        home = ['HTML', 'RSS', 'JSON']
        section = ['HTML']
        taxonomy = ['HTML']
        term = ['HTML']
        """);
    yard.write("layouts/_default/single.html", HEAD + SINGLE);
    yard.write("layouts/_default/list.html", HEAD + LIST);
    yard.write("layouts/404.html", HEAD);
    yard.write(
        "layouts/index.json",
        "[{{ range .Site.RegularPages }}{{ dict \"url\" .RelPermalink \"title\" .Title \"text\" .Plain | jsonify }},{{ end }}{}]");
    return List.of("hugo");
  }
}
