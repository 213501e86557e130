package jbuild.frontmatter;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import jbuild.errors.Place;

/**
 * Reads Pandoc's title block: up to three lines that begin with a percent sign, for the title, the
 * authors and the date. The first two may go on in indented lines.
 */
final class PandocTitleBlock {
  private static final List<String> NAMES = List.of("title", "author", "date");

  private PandocTitleBlock() {}

  /** Reads the block, if the first line begins one. Two percent signs begin a comment instead. */
  static Optional<FrontMatter> read(String file, String text) {
    if (!text.startsWith("%") || text.startsWith("%%")) {
      return Optional.empty();
    }
    List<String> lines = List.of(text.split("\n", -1));
    Map<String, Object> fields = new TreeMap<>();
    Map<String, Place> places = new HashMap<>();
    int at = 0;
    for (String name : NAMES) {
      if (at == lines.size() || !lines.get(at).startsWith("%")) {
        break;
      }
      places.put(name, new Place(file, at + 1, 0));
      List<String> parts = new ArrayList<>(List.of(lines.get(at++).substring(1)));
      while (!name.equals("date") && at < lines.size() && isIndented(lines.get(at))) {
        parts.add(lines.get(at++));
      }
      fields.put(name, name.equals("author") ? authors(parts) : String.join(" ", words(parts)));
    }
    String body = String.join("\n", lines.subList(at, lines.size()));
    return Optional.of(new FrontMatter(fields, places, body));
  }

  private static boolean isIndented(String line) {
    return !line.isBlank() && (line.startsWith(" ") || line.startsWith("\t"));
  }

  /** One author is a text, and several are a list. A semicolon or a new line parts them. */
  private static Object authors(List<String> lines) {
    List<String> authors =
        words(lines.stream().flatMap(line -> Stream.of(line.split(";", -1))).toList());
    return authors.size() > 1 ? authors : String.join("", authors);
  }

  private static List<String> words(List<String> parts) {
    return parts.stream().map(String::strip).filter(part -> !part.isEmpty()).toList();
  }
}
