package jbuild.frontmatter;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import jbuild.errors.BadRequest;
import jbuild.errors.Place;

/**
 * The lines between two delimiters at the top of a file. They are front matter, unless the
 * delimiters are just thematic breaks with Markdown between them.
 *
 * @param linesBefore how many lines of the file come before the content
 * @param body what follows the second delimiter
 */
record DelimitedBlock(String file, int linesBefore, String content, String body) {
  private static final Pattern YAML_START = Pattern.compile("(?dm)\\s*?^---[ \\t]*\\n");
  private static final Pattern TOML_START = Pattern.compile("(?dm)\\s*?^\\+\\+\\+[ \\t]*\\n");
  private static final Pattern YAML_END = Pattern.compile("(?dm)^(---|\\.\\.\\.)[ \\t]*$");
  private static final Pattern TOML_END = Pattern.compile("(?dm)^\\+\\+\\+[ \\t]*$");

  /** The beginning of a field or of a TOML table. */
  private static final Pattern FIELD =
      Pattern.compile("(?U)\\s*([\"']?[\\w.-]+[\"']?\\s*(:(?!//)|=)|\\[+[\\w.-]+]+\\s*$)");

  /**
   * Finds the block, if the text begins with a line that holds only the delimiter.
   *
   * @throws BadRequest if a field follows that line and nothing ends the block
   */
  static Optional<DelimitedBlock> find(String file, String text, String delimiter) {
    Matcher opening = (delimiter.equals("---") ? YAML_START : TOML_START).matcher(text);
    if (!opening.lookingAt()) {
      return Optional.empty();
    }
    int lines = (int) opening.group().lines().count();
    Matcher closing = (delimiter.equals("---") ? YAML_END : TOML_END).matcher(text);
    if (closing.find(opening.end())) {
      String content = text.substring(opening.end(), closing.start());
      return Optional.of(new DelimitedBlock(file, lines, content, text.substring(closing.end())));
    }
    if (hasField(text.substring(opening.end()).lines().takeWhile(line -> !line.isBlank()))) {
      throw new Place(file, lines, 0)
          .error("the front matter that begins here needs a line " + delimiter + " at its end.");
    }
    return Optional.empty();
  }

  private static boolean hasField(Stream<String> lines) {
    return lines.anyMatch(line -> FIELD.matcher(line).lookingAt());
  }

  /** Whether a blank line follows the first delimiter, as it usually follows a thematic break. */
  boolean beginsWithBlankLine() {
    return content.lines().limit(1).anyMatch(String::isBlank);
  }

  /**
   * Whether content that gives no fields is Markdown, and not front matter with a mistake. It is if
   * it has paragraphs and no line that looks like a field. After a blank line, only the first line
   * that is neither a heading nor a comment is judged.
   */
  boolean isMarkdown() {
    Stream<String> lines =
        content.lines().filter(line -> !line.isBlank() && !line.stripLeading().startsWith("#"));
    return !content.isBlank()
        && content.lines().anyMatch(String::isBlank)
        && !hasField(beginsWithBlankLine() ? lines.limit(1) : lines);
  }

  /** The place in the file of a line and a column of the content, which count from 1. */
  Place place(int line, int column) {
    return new Place(file, linesBefore + line, column);
  }
}
