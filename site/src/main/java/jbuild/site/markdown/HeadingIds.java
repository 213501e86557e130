package jbuild.site.markdown;

import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.commonmark.node.Heading;
import org.commonmark.node.Node;
import org.commonmark.node.Paragraph;
import org.commonmark.node.Text;
import org.jspecify.annotations.Nullable;

/** Gives the headings of one page the ids that they have on GitHub. */
final class HeadingIds {
  private static final Pattern DROPPED = Pattern.compile("[^\\p{L}\\p{M}\\p{N}_ -]");
  private static final Pattern NO_LETTER = Pattern.compile("[^\\p{L}\\p{N}]");

  /**
   * An id, and perhaps classes, that are written after a heading's text, as in {@code {#id .wide}}.
   */
  private static final Pattern GIVEN =
      Pattern.compile("\\s*\\{:?\\s*#([^\\s{}]+)(\\s+\\.[\\w-]+)*\\s*}\\s*$");

  private final Set<String> taken;

  /** Takes the ids that the page has so far, and adds to them. */
  HeadingIds(Set<String> taken) {
    this.taken = taken;
  }

  /**
   * Returns the id that is written after a heading's text or, as kramdown has it, in the next line.
   * It is taken out of the text.
   */
  @Nullable String takeGiven(Heading heading) {
    String id = takeFrom(heading.getLastChild(), false);
    if (id == null && heading.getNext() instanceof Paragraph next) {
      id = takeFrom(next.getFirstChild(), true);
      if (id != null && next.getFirstChild().getNext() == null) {
        next.unlink();
      }
    }
    return id;
  }

  private @Nullable String takeFrom(@Nullable Node node, boolean whole) {
    if (node instanceof Text text && text.getLiteral().contains("}")) {
      Matcher given = GIVEN.matcher(text.getLiteral());
      if (whole ? given.matches() : given.find()) {
        text.setLiteral(text.getLiteral().substring(0, given.start()));
        taken.add(given.group(1));
        return given.group(1);
      }
    }
    return null;
  }

  /** Returns a new id for a heading's text. */
  String next(String title) {
    String stem = DROPPED.matcher(title.toLowerCase(Locale.ROOT)).replaceAll("").replace(' ', '-');
    String id = stem.isEmpty() ? "section" : stem;
    String unique = id;
    for (int number = 1; !taken.add(unique); number++) {
      unique = id + "-" + number;
    }
    return unique;
  }

  static String lettersOf(String id) {
    return NO_LETTER.matcher(id.toLowerCase(Locale.ROOT)).replaceAll("");
  }
}
