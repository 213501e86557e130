package jbuild.toml;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import jbuild.errors.BadRequest;
import jbuild.errors.Place;
import jbuild.errors.Spelling;
import jbuild.text.Template;
import org.jspecify.annotations.Nullable;

/** A table of a TOML file. It hands out values of the right type, or says what is wrong where. */
final class TomlSection {
  private static final TomlTree.Table EMPTY = new TomlTree.Table(Map.of());

  private final TomlTree.Table table;
  private final String title;
  private final Place place;
  private final List<String> lines;

  TomlSection(TomlTree.Table table, String title, Place place, List<String> lines) {
    this.table = table;
    this.title = title;
    this.place = place;
    this.lines = lines;
  }

  Place place() {
    return place;
  }

  String title() {
    return title;
  }

  /** Its keys, in the order of the file. */
  List<String> keys() {
    List<String> keys = new ArrayList<>(table.entries().keySet());
    keys.sort((one, other) -> Long.compare(positionOf(one), positionOf(other)));
    return keys;
  }

  private long positionOf(String key) {
    Place at = placeOfKey(key);
    return ((long) at.line() << Integer.SIZE) + at.column();
  }

  boolean has(String key) {
    return get(key) != null;
  }

  boolean hasText(String key) {
    return get(key) instanceof String;
  }

  boolean hasTable(String key) {
    return get(key) instanceof TomlTree.Table;
  }

  boolean hasList(String key) {
    return get(key) instanceof TomlTree.Array;
  }

  private @Nullable Object get(String key) {
    TomlTree entry = table.entries().get(key);
    return entry == null ? null : entry.value();
  }

  Place placeOfKey(String key) {
    return at(table.entries().get(key));
  }

  Place placeOfValue(String key) {
    Place at = placeOfKey(key);
    String line = at.line() < 1 || at.line() > lines.size() ? "" : lines.get(at.line() - 1);
    int value = line.indexOf('=', at.column()) + 1;
    while (value > 0 && value < line.length() && Character.isWhitespace(line.charAt(value))) {
      value++;
    }
    return value == 0 ? at : new Place(at.file(), at.line(), value + 1);
  }

  private Place at(@Nullable TomlTree position) {
    return position == null || position.line() == 0
        ? place
        : new Place(place.file(), position.line(), position.column());
  }

  /** Refuses any key that is not known, and suggests the one that was probably meant. */
  void allow(Collection<String> known) {
    for (String key : keys()) {

      if (!known.contains(key)) {
        String cure = Spelling.suggest(key, known);
        throw placeOfKey(key)
            .error(
                "%s has the unknown key \"%s\".%s"
                    .formatted(
                        title,
                        key,
                        cure.isEmpty() ? " It takes: " + String.join(", ", known) + "." : cure));
      }
    }
  }

  BadRequest wrong(String key, String expected) {
    return placeOfValue(key).error("\"" + key + "\" of " + title + " must be " + expected + ".");
  }

  private <T> @Nullable T typed(String key, Class<T> type, String expected) {
    Object value = get(key);
    if (value != null && !type.isInstance(value)) {
      throw wrong(key, expected);
    }
    return type.cast(value);
  }

  TomlSection section(String key, String itsTitle, String expected) {
    TomlTree.Table inner = typed(key, TomlTree.Table.class, expected);
    return new TomlSection(inner == null ? EMPTY : inner, itsTitle, placeOfKey(key), lines);
  }

  @Nullable String text(String key) {
    return typed(key, String.class, "text in quotes");
  }

  boolean flag(String key, boolean otherwise) {
    return Objects.requireNonNullElse(typed(key, Boolean.class, "true or false"), otherwise);
  }

  long number(String key, long otherwise) {
    return Objects.requireNonNullElse(typed(key, Long.class, "a whole number"), otherwise);
  }

  int count(String key, int least) {
    long count = number(key, least);
    if (count < least || count > Integer.MAX_VALUE) {
      throw wrong(key, "a whole number, " + least + " or more");
    }
    return (int) count;
  }

  @Nullable Template template(String key) {
    String text = text(key);
    return text == null ? null : template(key, text, placeOfValue(key));
  }

  private Template template(String key, String text, Place at) {
    if (text.indexOf('\0') >= 0) {
      throw wrong(key, "text without a NUL character");
    }
    return Template.parse(text, at);
  }

  /** One text, or a list of them. */
  List<Template> templates(String key) {
    return items(key, value -> value instanceof String, "text in quotes, or a list of such texts");
  }

  /** As {@link #templates}, but a whole number or a truth value counts as its text. */
  List<Template> values(String key) {
    return items(
        key,
        value -> value instanceof String || value instanceof Long || value instanceof Boolean,
        "text in quotes, a whole number, true, false, or a list of those");
  }

  private List<Template> items(String key, Predicate<Object> allowed, String expected) {
    Object value = get(key);
    List<Template> templates = new ArrayList<>();
    int size = value instanceof TomlTree.Array array ? array.items().size() : value == null ? 0 : 1;
    for (int i = 0; i < size; i++) {
      Object item =
          requireNonNull(
              value instanceof TomlTree.Array array ? array.items().get(i).value() : value);
      if (!allowed.test(item)) {
        throw wrong(key, expected);
      }
      Place at =
          value instanceof TomlTree.Array array ? at(array.items().get(i)) : placeOfValue(key);
      templates.add(template(key, item.toString(), at));
    }
    return templates;
  }
}
