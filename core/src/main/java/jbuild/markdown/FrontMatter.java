package jbuild.markdown;

import static java.util.Objects.requireNonNull;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import jbuild.text.BadRequest;
import jbuild.text.Place;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;

/**
 * The YAML between two lines of dashes at the top of a file. Its values are maps, lists, truth
 * values, and texts as they were written, so that a version 1.10 stays one.
 */
final class FrontMatter {
  private static final Pattern OPENING = Pattern.compile("\\s*?^---[ \\t]*\\R", Pattern.MULTILINE);
  private static final Pattern CLOSING =
      Pattern.compile("^(---|\\.\\.\\.)[ \\t]*$", Pattern.MULTILINE);
  private static final Pattern DATE =
      Pattern.compile("(\\d{4}-\\d\\d-\\d\\d)(?:[T ](\\d\\d:\\d\\d[:.\\d]*) ?(Z|[+-][:\\d]+)?)?");

  /** Aliases can make a few lines stand for any number of values. */
  private static final int MOST_VALUES = 100_000;

  private static final int DEEPEST = 100;

  private final String file;
  private final Map<String, Object> fields = new TreeMap<>();
  private String rest;
  private int linesBefore;
  private int values;
  private @Nullable Place dateAt;

  /**
   * Reads the beginning of a file's text.
   *
   * @throws BadRequest with the line of a mistake
   */
  FrontMatter(String file, String text) {
    this.file = file;
    this.rest = text;
    Matcher opening = OPENING.matcher(text);
    if (opening.lookingAt()) {
      linesBefore = (int) opening.group().lines().count();
      Matcher closing = CLOSING.matcher(text);
      if (!closing.find(opening.end())) {
        throw new Place(file, linesBefore, 0)
            .error("the front matter that begins here needs a line --- at its end.");
      }
      rest = text.substring(closing.end());
      compose(text.substring(opening.end(), closing.start())).ifPresent(this::take);
    }
  }

  private Optional<Node> compose(String yaml) {
    try {
      return new Compose(LoadSettings.builder().build()).composeString(yaml);
    } catch (MarkedYamlEngineException e) {
      String cure =
          e.getProblem().startsWith("mapping values")
              ? " Put a text with a colon into quotes."
              : "";
      throw place(e.getContextMark().isPresent() ? e.getContextMark() : e.getProblemMark())
          .error("the front matter is not valid YAML: " + e.getProblem() + "." + cure);
    } catch (YamlEngineException e) {
      throw place(Optional.empty()).error("the front matter is not valid YAML: " + e.getMessage());
    }
  }

  private Place place(Optional<Mark> mark) {
    return mark.map(at -> new Place(file, linesBefore + at.getLine() + 1, at.getColumn() + 1))
        .orElse(new Place(file, linesBefore, 0));
  }

  private void take(Node top) {
    if (!(top instanceof MappingNode mapping)) {
      throw place(top.getStartMark()).error("front matter must be lines of \"name: value\".");
    }
    fields.putAll(map(mapping, 0));
  }

  private Map<String, Object> map(MappingNode mapping, int depth) {
    Map<String, Object> map = new TreeMap<>();
    for (NodeTuple entry : mapping.getValue()) {
      Place at = place(entry.getKeyNode().getStartMark());
      if (!(entry.getKeyNode() instanceof ScalarNode key)) {
        throw at.error(
            "a name in front matter must be text. Put a value that begins with { into quotes.");
      }
      if (map.put(key.getValue(), value(entry.getValueNode(), depth + 1)) != null) {
        throw at.error("the front matter has \"" + key.getValue() + "\" twice.");
      }
      dateAt = depth == 0 && key.getValue().equals("date") ? at : dateAt;
    }
    return map;
  }

  private Object value(Node node, int depth) {
    if (depth > DEEPEST || ++values > MOST_VALUES) {
      throw place(node.getStartMark())
          .error("front matter can hold %d values, %d deep.".formatted(MOST_VALUES, DEEPEST));
    }
    if (node instanceof MappingNode mapping) {
      return map(mapping, depth);
    }
    if (node instanceof SequenceNode sequence) {
      return sequence.getValue().stream().map(item -> value(item, depth + 1)).toList();
    }
    ScalarNode scalar = (ScalarNode) node;
    return switch (scalar.isPlain() ? scalar.getValue() : "quoted") {
      case "true", "True", "TRUE" -> true;
      case "false", "False", "FALSE" -> false;
      case "null", "Null", "NULL", "~" -> "";
      default -> scalar.getValue();
    };
  }

  Map<String, Object> fields() {
    return fields;
  }

  /** What follows it in the file. */
  String rest() {
    return rest;
  }

  /**
   * Its date in milliseconds since 1970, or the least number if it has none.
   *
   * @throws BadRequest if that is not written year first
   */
  long date() {
    String text = fields.getOrDefault("date", "").toString();
    Matcher date = DATE.matcher(text);
    try {
      if (date.matches()) {
        LocalTime time = LocalTime.parse(Objects.requireNonNullElse(date.group(2), "00:00"));
        ZoneOffset zone = ZoneOffset.of(Objects.requireNonNullElse(date.group(3), "Z"));
        return LocalDate.parse(date.group(1)).atTime(time).toInstant(zone).toEpochMilli();
      }
    } catch (DateTimeException e) {
      // It has the form of a date, and gets the same message.
    }
    if (text.isEmpty()) {
      return Long.MIN_VALUE;
    }
    throw requireNonNull(dateAt)
        .error(
            "a list is sorted by date, so \""
                + text
                + "\" must be a day such as 2026-01-31, or 2026-01-31 09:30.");
  }
}
