package jbuild.site.markdown;

import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import jbuild.mustache.TemplateCompiler;
import org.jspecify.annotations.Nullable;

/**
 * The rendered text of a page. Where a link leads depends on the page that shows it, so each
 * destination is filled in later. Lines count from 0, in the text that was rendered.
 *
 * @param html has the number of each of the {@code links}, between two NULs, in place of its
 *     destination
 * @param opensWithTitle whether the first thing in it is the first of the {@code sections}, at
 *     level 1
 * @param anchors every id that a link can lead to
 * @param text its words without markup, for searching
 * @param summary what stands before {@code <!--more-->}, or else the first paragraph, as plain text
 * @param foreignTags the tags of other generators, which stay in the text
 */
public record Body(
    String html,
    List<Use> links,
    List<Section> sections,
    boolean opensWithTitle,
    Set<String> anchors,
    String text,
    String summary,
    boolean hasMath,
    List<Use> foreignTags) {
  /** A heading. */
  public record Section(int level, String id, String title) {}

  /** A link's destination or a tag, and the first line of the block that has it. */
  public record Use(String text, int line) {}

  /** Its first heading at level 1, or else its very first heading. */
  public @Nullable String title() {
    return Stream.concat(sections.stream().filter(section -> section.level == 1), sections.stream())
        .map(Section::title)
        .findFirst()
        .orElse(null);
  }

  /** Its HTML, with the address that a function gives for each link. */
  public String html(Function<Use, String> addresses) {
    StringBuilder whole = new StringBuilder(html.length() + 32 * links.size());
    int done = 0;
    for (int mark = html.indexOf('\0'); mark >= 0; mark = html.indexOf('\0', done)) {
      int end = html.indexOf('\0', mark + 1);
      Use link = links.get(Integer.parseInt(html, mark + 1, end, 10));
      whole
          .append(html.substring(done, mark))
          .append(TemplateCompiler.escape(addresses.apply(link)));
      done = end + 1;
    }
    return whole.append(html.substring(done)).toString();
  }

  /**
   * Returns the id that a link's fragment means, or null. Generators differ in what they make of a
   * heading's punctuation, so a heading that agrees in its letters and digits will do.
   */
  public @Nullable String anchor(String fragment) {
    if (anchors.contains(fragment)) {
      return fragment;
    }
    String letters = HeadingIds.lettersOf(fragment);
    return sections.stream()
        .map(Section::id)
        .filter(id -> !letters.isEmpty() && HeadingIds.lettersOf(id).equals(letters))
        .findFirst()
        .orElse(null);
  }
}
