package jbuild.frontmatter;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import jbuild.errors.BadRequest;
import jbuild.errors.Place;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseOptions;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;
import org.tomlj.TomlValue;

/** Reads front matter in TOML. */
final class TomlFrontMatter {
  private static final int DEEPEST = 100;

  /** A number, a date or a time. A space may stand between a date and its time. */
  private static final Pattern UNQUOTED = Pattern.compile("[\\w:.+-]+( \\d\\d:[\\w:.+-]+)?");

  private final List<String> lines;

  private TomlFrontMatter(String toml) {
    lines = toml.lines().toList();
  }

  /**
   * Reads what stands between two lines of plus signs, unless that is Markdown.
   *
   * @throws BadRequest with the line of a mistake
   */
  static Optional<FrontMatter> read(DelimitedBlock block) {
    TomlParseResult toml =
        Toml.parse(block.content(), TomlParseOptions.sourceless().withMaxNestingDepth(DEEPEST));
    if (toml.hasErrors()) {
      if (block.isMarkdown()) {
        return Optional.empty();
      }
      TomlParseError error = toml.errors().get(0);
      throw block
          .place(error.position().line(), error.position().column())
          .error("the front matter is not valid TOML. " + error.getMessage());
    }
    Map<String, Place> places = new HashMap<>();
    for (String key : toml.keySet()) {
      TomlPosition at = requireNonNull(toml.inputPositionOf(List.of(key)));
      places.put(key, block.place(at.line(), at.column()));
    }
    Map<String, Object> fields = new TomlFrontMatter(block.content()).map(toml);
    return Optional.of(new FrontMatter(fields, places, block.body()));
  }

  /** Reads a whole file. */
  static Object readData(DelimitedBlock block) {
    TomlParseResult toml =
        Toml.parse(block.content(), TomlParseOptions.sourceless().withMaxNestingDepth(DEEPEST));
    if (toml.hasErrors()) {
      TomlParseError error = toml.errors().get(0);
      throw block
          .place(error.position().line(), error.position().column())
          .error("the file is not valid TOML. " + error.getMessage());
    }
    return new TomlFrontMatter(block.content()).map(toml);
  }

  private Map<String, Object> map(TomlTable table) {
    Map<String, Object> map = new TreeMap<>();
    for (String key : table.keySet()) {
      map.put(key, value(requireNonNull(table.entry(List.of(key))).value()));
    }
    return map;
  }

  private Object value(TomlValue node) {
    Object value = node.get();
    if (value instanceof TomlTable table) {
      return map(table);
    }
    if (value instanceof TomlArray array) {
      return IntStream.range(0, array.size()).mapToObj(i -> value(array.entry(i).value())).toList();
    }
    return value instanceof String || value instanceof Boolean ? value : asWritten(node);
  }

  /**
   * Returns a number or a date as it was written. The parser would give 1.10 as 1.1, and a date in
   * a form of its own.
   */
  private String asWritten(TomlValue node) {
    TomlPosition at = requireNonNull(node.position());
    String line = lines.get(at.line() - 1);
    Matcher token = UNQUOTED.matcher(line);
    return token.find(line.offsetByCodePoints(0, at.column() - 1))
        ? token.group()
        : node.get().toString();
  }
}
