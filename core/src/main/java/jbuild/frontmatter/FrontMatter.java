package jbuild.frontmatter;

import java.time.DateTimeException;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import jbuild.errors.BadRequest;
import jbuild.errors.Place;

/**
 * The fields at the top of a Markdown file, and the text that follows them.
 *
 * @param fields values of the kinds that {@link Fields} describes
 * @param places where each of those fields is written
 */
public record FrontMatter(Map<String, Object> fields, Map<String, Place> places, String body) {
  /**
   * Reads the beginning of a file's text, in whichever format it has.
   *
   * @throws BadRequest with the line of a mistake
   */
  public static FrontMatter read(String file, String written) {
    String text = written.replace("\r\n", "\n").replace('\r', '\n');
    Optional<FrontMatter> matter =
        switch (text.chars().dropWhile(Character::isWhitespace).findFirst().orElse(0)) {
          case '-' -> DelimitedBlock.find(file, text, "---").flatMap(YamlFrontMatter::read);
          case '+' -> DelimitedBlock.find(file, text, "+++").flatMap(TomlFrontMatter::read);
          case '{' -> JsonFrontMatter.read(file, text);
          case '%' -> PandocTitleBlock.read(file, text);
          default -> Optional.empty();
        };
    return matter.orElseGet(() -> new FrontMatter(Map.of(), Map.of(), text));
  }

  /**
   * Its date in milliseconds since 1970, or the least number if it has none.
   *
   * @throws BadRequest if that is no date, or could be either of two
   */
  public long date() {
    String key = Fields.keyFor(fields, "date");
    String text = key == null ? "" : Fields.text(Objects.requireNonNull(fields.get(key))).strip();
    // Pandoc's date is free text, and often LaTeX's \today. Neither fails a list.
    boolean freeText =
        (text.startsWith("\\") || !"date".equals(key))
            && text.chars().noneMatch(Character::isDigit);
    try {
      return text.isEmpty() || freeText ? Long.MIN_VALUE : DateParser.parse(text).toEpochMilli();
    } catch (DateTimeException e) {
      throw Objects.requireNonNull(places.get(key))
          .error("a list is sorted by date, but \"" + text + "\" " + e.getMessage());
    }
  }
}
