package jbuild.toml;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import jbuild.errors.BadRequest;
import jbuild.errors.Place;
import jbuild.text.Bytes;
import org.jspecify.annotations.Nullable;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseOptions;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;

/**
 * A value in a TOML file, with its position. Unlike tomlj's own classes it can be kept in a
 * snapshot, which spares a start the slow beginning of that parser.
 *
 * @param value a String, a Long, a Boolean, a {@link Table}, an {@link Array}, or {@link #OTHER}
 * @param line that of its key or, in an array, its own; 0 if that is not known
 */
record TomlTree(Object value, int line, int column) {
  record Table(Map<String, TomlTree> entries) {}

  record Array(List<TomlTree> items) {}

  /** Stands for a value of a type that no key takes, such as a date. */
  static final Object OTHER = new Object();

  private static final int TEXT = 0;
  private static final int NUMBER = 1;
  private static final int FLAG = 2;
  private static final int TABLE = 3;
  private static final int ARRAY = 4;
  private static final int OTHER_TYPE = 5;

  /**
   * Parses with tomlj. It is a class of its own, so that nothing of tomlj is loaded before it is
   * needed.
   */
  static final class Parser {
    private Parser() {}

    /**
     * Parses a file's text.
     *
     * @throws BadRequest if it is not valid TOML
     */
    static TomlTree parse(String text, String file) {
      TomlParseResult toml = Toml.parse(text, TomlParseOptions.sourceless());
      if (toml.hasErrors()) {
        TomlParseError error = toml.errors().get(0);
        throw new Place(file, error.position().line(), error.position().column())
            .error("this is not valid TOML. " + error.getMessage());
      }
      return of(toml, null);
    }

    private static TomlTree of(@Nullable Object parsed, @Nullable TomlPosition at) {
      Object value =
          parsed instanceof String || parsed instanceof Long || parsed instanceof Boolean
              ? parsed
              : OTHER;
      if (parsed instanceof TomlTable table) {
        Map<String, TomlTree> entries = new LinkedHashMap<>();
        for (String key : table.keySet()) {
          entries.put(key, of(table.get(List.of(key)), table.inputPositionOf(List.of(key))));
        }
        value = new Table(entries);
      } else if (parsed instanceof TomlArray array) {
        List<TomlTree> items = new ArrayList<>();
        for (int i = 0; i < array.size(); i++) {
          items.add(of(array.get(i), array.inputPositionOf(i)));
        }
        value = new Array(items);
      }
      return at == null ? new TomlTree(value, 0, 0) : new TomlTree(value, at.line(), at.column());
    }
  }

  Bytes.Out write(Bytes.Out out) {
    out.number(line).number(column);
    if (value instanceof String text) {
      out.number(TEXT).text(text);
    } else if (value instanceof Long number) {
      out.number(NUMBER).number(number);
    } else if (value instanceof Boolean flag) {
      out.number(FLAG).number(flag ? 1 : 0);
    } else if (value instanceof Table table) {
      out.number(TABLE).number(table.entries.size());
      table.entries.forEach((key, entry) -> entry.write(out.text(key)));
    } else if (value instanceof Array array) {
      out.number(ARRAY).number(array.items.size());
      array.items.forEach(item -> item.write(out));
    } else {
      out.number(OTHER_TYPE);
    }
    return out;
  }

  static TomlTree read(Bytes.In in) {
    int line = in.count();
    int column = in.count();
    Object value =
        switch (in.count()) {
          case TEXT -> in.text();
          case NUMBER -> Long.valueOf(in.number());
          case FLAG -> Boolean.valueOf(in.count() == 1);
          case TABLE -> {
            Map<String, TomlTree> entries = new LinkedHashMap<>();
            for (int left = in.count(); left > 0; left--) {
              entries.put(in.text(), read(in));
            }
            yield new Table(entries);
          }
          case ARRAY -> {
            List<TomlTree> items = new ArrayList<>();
            for (int left = in.count(); left > 0; left--) {
              items.add(read(in));
            }
            yield new Array(items);
          }
          default -> OTHER;
        };
    return new TomlTree(value, line, column);
  }
}
