package jbuild.frontmatter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import jbuild.errors.BadRequest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** In these texts a pilcrow stands for a line break, and an arrow for a tab. */
class FrontMatterTest {
  private static String text(String written) {
    return written.replace('¶', '\n').replace('→', '\t');
  }

  private static FrontMatter read(String written) {
    return FrontMatter.read("a.md", text(written));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          +++¶title = "Hello"¶+++¶body                          | {title=Hello}
          ¶+++ ¶¶title = 'a'¶¶+++¶body                          | {title=a}
          +++¶v = 1.10¶n = [0x1F, 1_000]¶on = true¶+++¶body     | {n=[0x1F, 1_000], on=true, v=1.10}
          +++¶d = 2020-03-04 10:00:00Z # note¶+++¶body          | {d=2020-03-04 10:00:00Z}
          +++¶t = { a = "😀😀😀😀", b = 1.50 }¶+++¶body         | {t={a=😀😀😀😀, b=1.50}}
          +++¶[extra]¶a.b = 1¶[[m]]¶"x.y" = 2¶[[m]]¶+++¶body    | {extra={a={b=1}}, m=[{x.y=2}, {}]}
          +++¶+++¶body                                          | {}
          {"title":"Hello","v":1.10,"x":null}¶body              | {title=Hello, v=1.10, x=}
          {¶→"a":→"}\\"\\/",¶→"b": {"c": [true]}¶}¶body         | {a=}"/, b={c=[true]}}
          {"a": "\\ud83d\\ude00"}¶body                          | {a=😀}
          {}¶body                                               | {}
          ---¶¶title: a¶¶...¶body                               | {title=a}
          ---¶title:→a→¶tags: [b,→c]¶---¶body                   | {tags=[b, c], title=a}
          ---¶# only a note¶¶# and another¶---¶body             | {}
          ---¶¶---¶body                                         | {}
          ---¶d: &d {a: 1, b: 1}¶b: 2¶<<: *d¶---¶body           | {a=1, b=2, d={a=1, b=1}}
          ---¶m:¶  <<: [{a: 1}, {a: 2, b: 2}]¶---¶body          | {m={a=1, b=2}}
          ---¶"<<": {a: 1}¶---¶body                             | {<<={a=1}}
          % A long¶  title¶% Ann; Bo¶  Cy¶% March 2020¶body     | {author=[Ann, Bo, Cy], date=March 2020, title=A long title}
          %¶% Ann¶¶body                                         | {author=Ann, title=}
          %Hello¶body                                           | {title=Hello}
          """)
  void everyFormatGivesItsFieldsAndLeavesTheBody(String written, String fields) {
    FrontMatter matter = read(written);
    assertThat(matter.fields()).hasToString(fields);
    assertThat(matter.body().strip()).isEqualTo("body");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "---",
        "---¶¶Some text.¶",
        "---¶Some text.¶",
        "---¶¶Note: no end follows.¶",
        "---¶¶Some text.¶¶---¶More.",
        "---¶¶# A slide¶¶---¶¶# The next",
        "---¶# A slide¶¶* one¶* two¶¶---¶",
        "---¶¶- one¶- two¶¶---¶",
        "---¶¶See https://example.org¶¶Note: this.¶¶---¶",
        "----¶title: a¶----¶",
        "- - -¶title: a¶---¶",
        "+++¶¶Some text.¶¶+++¶",
        "+++ b/file¶a = 1¶+++¶",
        "{{< figure src=\"a.png\" >}}¶",
        "{{% note %}}¶",
        "{{ \"a\": 1 }}¶",
        "{% include a.html %}¶",
        "{: .lead}¶",
        "{a, b} is a set.",
        "{\"a\", \"b\"}¶",
        "{\"a\": 1} is an object.¶",
        "%% a comment %%¶",
        "¶% not in the first line¶"
      })
  void markdownThatOnlyBeginsLikeFrontMatterStaysWhole(String written) {
    assertThat(read(written).fields()).isEmpty();
    assertThat(read(written).body()).isEqualTo(text(written));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          +++¶a = 1¶title = Hello¶+++¶        | a.md:3:9: the front matter is not valid TOML
          +++¶title: Hello¶¶+++¶              | a.md:2:6: the front matter is not valid TOML
          ¶+++¶a = 1¶---¶                     | a.md:2: the front matter that begins here needs a line +++
          ---¶# note¶a: 1¶¶text               | a.md:1: the front matter that begins here needs a line ---
          ---¶title = "a"¶¶---¶               | a.md:2:1: front matter must be lines of
          ---¶title Hello¶¶a: 1¶---¶          | a.md:4:2: the front matter is not valid YAML
          ---¶¶title: a: b¶---¶               | a.md:3:9: the front matter is not valid YAML
          ---¶a: &a {<<: *a}¶---¶             | a.md:2:4: front matter can hold
          {¶"a": "x"¶"b": 2¶}¶                | a.md:3:1: the front matter is not valid JSON
          {¶"a": "x,¶"b": 2¶}¶                | a.md:2: the front matter is not valid JSON
          {"a": 1, "a": 2}¶                   | a.md:1:10: the front matter has "a" twice
          ¶{"a": 1¶¶text                      | a.md:2: the front matter that begins here needs a }
          +++¶a = 1¶Date = "04/03/2020"¶+++¶  | a.md:3:1: a list is sorted by date, but "04/03/2020" is ambiguous. Write 2020-03-04 or 2020-04-03.
          ---¶<<:¶  date: soon¶---¶           | a.md:3:3: a list is sorted by date, but "soon" is no date
          % a¶% b¶% 2020-02-30¶               | a.md:3: a list is sorted by date, but "2020-02-30" is no day
          """)
  void aMistakeIsRefusedWithItsPlace(String written, String message) {
    assertThatThrownBy(() -> read(written).date())
        .isInstanceOf(BadRequest.class)
        .hasMessageStartingWith(message);
  }

  @Test
  void manyEntriesMayMergeTheSameDefaults() {
    FrontMatter matter = read("---¶d: &d {a: 1}¶all:¶" + "- <<: *d¶".repeat(60) + "---¶");
    assertThat(matter.fields().get("all")).asString().endsWith("{a=1}, {a=1}]");
  }

  @Test
  void anEmojiMayStandAnywhereInLongYaml() {
    for (String title : new String[] {"😀".repeat(1500), "a" + "😀".repeat(1500)}) {
      assertThat(read("---¶title: " + title + "¶---¶").fields()).containsEntry("title", title);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          2015-12-2T14:10:00+03:00                 | 2015-12-02T11:10:00Z
          2020-3-4                                 | 2020-03-04T00:00:00Z
          2020/03/04                               | 2020-03-04T00:00:00Z
          March 4, 2020                            | 2020-03-04T00:00:00Z
          4 Mar 2020                               | 2020-03-04T00:00:00Z
          Wed, 04 Mar 2020 10:00:00 GMT            | 2020-03-04T10:00:00Z
          2020-03-04 10:00:00 UTC                  | 2020-03-04T10:00:00Z
          2020-03-04 10:00:00 +0100 CET            | 2020-03-04T09:00:00Z
          2020-03-04 10:00 +5:30                   | 2020-03-04T04:30:00Z
          2020-03-04 10:00 -530                    | 2020-03-04T15:30:00Z
          2020-03-04t10:00:00.25z                  | 2020-03-04T10:00:00.250Z
          2020-07-04 10:00 Europe/Paris            | 2020-07-04T08:00:00Z
          2020-03-04 +0100                         | 2020-03-03T23:00:00Z
          2020-03-04 10:00:00 2020 -0800           | 2020-03-04T18:00:00Z
          2016-12-31T23:59:60Z                     | 2016-12-31T23:59:59Z
          Wed Mar  4 10:00:00 EST 2020             | 2020-03-04T15:00:00Z
          Wed Mar 4 10:00:00 2020 -0800            | 2020-03-04T18:00:00Z
          Wed Mar 04 2020 10:00:00 GMT+0100 (CET)  | 2020-03-04T09:00:00Z
          Wednesday, 04-Mar-20 10:00:00 UTC        | 2020-03-04T10:00:00Z
          Sept. 2nd, 2020 at 12:05 a.m.            | 2020-09-02T00:05:00Z
          4 AUGUST 2020, 1:05PM PDT                | 2020-08-04T20:05:00Z
          25/03/2020                               | 2020-03-25T00:00:00Z
          03/25/2020                               | 2020-03-25T00:00:00Z
          3.3.2020                                 | 2020-03-03T00:00:00Z
          20200304                                 | 2020-03-04T00:00:00Z
          March 2020                               | 2020-03-01T00:00:00Z
          2020                                     | 2020-01-01T00:00:00Z
          1583316000                               | 2020-03-04T10:00:00Z
          """)
  void aDateWithOneMeaningIsRead(String date, Instant moment) {
    assertThat(DateParser.parse(date)).isEqualTo(moment);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          04/03/2020             | is ambiguous
          4.3.2020 10:00         | is ambiguous
          20-03-04               | is no date
          202003                 | is no date
          March 4                | is no date
          2020-03-04 10:00 2021  | is no date
          2020-13-01             | is no day
          13/13/2020             | is no day
          4 Mai 2020             | has no English name
          2020-03-04 25:00       | has no time of day
          2020-03-04 13:00 am    | has no time of day
          2020-03-04 10:00 IST   | has a time zone
          2020-03-04 10:00 +25   | has a time zone
          """)
  void anyOtherDateIsRefusedWithTheCause(String date, String cause) {
    assertThatThrownBy(() -> DateParser.parse(date)).hasMessageStartingWith(cause);
  }
}
