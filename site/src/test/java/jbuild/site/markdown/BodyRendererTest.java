package jbuild.site.markdown;

import static org.assertj.core.api.Assertions.assertThat;

import org.jsoup.Jsoup;
import org.jsoup.nodes.Element;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The additions to Markdown. */
class BodyRendererTest {
  private static String html(String markdown) {
    return BodyRenderer.render(markdown.replace("⏎", "\n")).html(Body.Use::text).replace("\n", "");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
      $a_1 * b_2 < c$           | <p><span class="math">a_1 * b_2 &lt; c</span></p>
      $`a$b`$                   | <p><span class="math">a$b</span></p>
      x $$a$$                   | <p>x <span class="math display">a</span></p>
      $$⏎a⏎=⏎- b⏎$$⏎after       | <p><span class="math display">a=- b</span></p><p>after</p>
      $$a⏎$$⏎after              | <p><span class="math display">a</span>after</p>
      ```math⏎a⏎```             | <p><span class="math display">a</span></p>
      $5 and $10, $HOME/$USER   | <p>$5 and $10, $HOME/$USER</p>
      \\$a$ and `$a$`           | <p>$a$ and <code>$a$</code></p>
      > [!WARNING]⏎> *Hot*      | <div class="alert alert-warning" role="note"><p class="alert-title">Warning</p><p><em>Hot</em></p></div>
      > [!NOTE] no alert        | <blockquote><p>[!NOTE] no alert</p></blockquote>
      # A `b` & Ü⏎# A b  ü      | <h1 id="a-b--ü">A <code>b</code> &amp; Ü</h1><h1 id="a-b-ü">A b  ü</h1>
      # x⏎# x                   | <h1 id="x">x</h1><h1 id="x-1">x</h1>
      see https://example.org   | <p>see <a href="https://example.org">https://example.org</a></p>
      ```nothing⏎<a>⏎```        | <pre><code class="language-nothing">&lt;a&gt;</code></pre>
      """)
  void itRenders(String markdown, String expected) {
    assertThat(html(markdown)).isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "c",
        "cpp",
        "java",
        "js",
        "ts",
        "go",
        "rust,ignore",
        "python",
        "ruby",
        "sh",
        "php",
        "kotlin",
        "sql",
        "json",
        "yaml",
        "toml",
        "html",
        "css",
        "xml",
        "lua",
        "make",
        "diff"
      })
  void codeIsColouredAndKeepsItsText(String language) {
    String code =
        "if (a < 1) { return \"x&y\"; } /* é\n\n*/ # z\n<b id=\"1\">\n+key: 'open\n\tx = 1\n";
    Element shown =
        Jsoup.parse(BodyRenderer.render("```" + language + "\n" + code + "```").html())
            .selectFirst("code");
    assertThat(shown.wholeText()).isEqualTo(code);
    assertThat(shown.select("span[class^=hl-]")).isNotEmpty();
  }

  @Test
  void aSummaryIsWhatStandsBeforeMoreOrElseTheFirstParagraph() {
    assertThat(
            BodyRenderer.render("# T\n![picture](a.png)\n\nOne *two*\nthree.\n\nFour.").summary())
        .isEqualTo("One two three.");
    assertThat(BodyRenderer.render("One.\n\nTwo.\n\n<!-- more -->\n\nThree.").summary())
        .isEqualTo("One. Two.");
    assertThat(BodyRenderer.render("word ".repeat(200)).summary())
        .hasSizeLessThan(305)
        .endsWith("word …");
  }
}
