package jbuild.frontmatter;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDate;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import jbuild.text.Choices;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Random fields and a random date, printed in each format, are read back as they were made. */
class FrontMatterRoundTripTest {
  private static final String NUMBER = "[1-9]\\d*\\.\\d+";
  private static final String NATIVE_DATE =
      "\\d{4}-\\d\\d-\\d\\d([T ]\\d\\d:\\d\\d:\\d\\d(Z|[+-]\\d\\d:\\d\\d)?)?";

  private record Date(String text, long millis) {}

  private Choices choose;

  @Property(seed = "1", tries = 400)
  void fieldsDateAndBodyComeBack(@ForAll long seed) {
    choose = new Choices(seed);
    Date date = date();
    Map<String, Object> fields = map(2);
    fields.put(choose.of("date", "Date", "DATE"), date.text());
    String body = choose.of("", "text\n", "---\na: 1\n---\n", "+++\n", "{\"a\": 1}\n");
    String head =
        switch (choose.number(0, 2)) {
          case 0 -> "---\n" + yaml(fields, "") + choose.of("---", "...");
          case 1 -> "+++\n" + toml(fields, "") + "+++";
          default -> flow(fields, choose.of("", "\n  ", "\n\t"));
        };
    String text = (head + "\n" + body).replace("\n", choose.of("\n", "\r\n"));

    FrontMatter matter = FrontMatter.read("a.md", text);
    assertThat(matter.fields()).as(text).isEqualTo(fields);
    assertThat(matter.date()).as(text).isEqualTo(date.millis());
    assertThat(matter.body()).as(text).isEqualTo("\n" + body);
  }

  @Property(seed = "1", tries = 2000)
  void datesComeBack(@ForAll long seed) {
    choose = new Choices(seed);
    Date date = date();
    assertThat(DateParser.parse(date.text()).toEpochMilli())
        .as(date.text())
        .isEqualTo(date.millis());
  }

  private Date date() {
    String day =
        choose.flip()
            ? choose.of("uuuu-MM-dd", "uuuu-M-d", "uuuu/MM/dd", "uuuu.M.d", "uuuuMMdd")
            : choose.of("", "EEE, ", "EEEE ")
                + choose.of("MMMM d, uuuu", "MMM d uuuu", "d MMM uuuu", "dd-MMMM-uuuu");
    String time = choose.of("", " H:mm", "'T'HH:mm:ss", " HH:mm:ss", " HH:mm:ss.SSS", " h:mm a");
    String zone = time.isEmpty() ? "" : choose.of("", " 'UTC'", "XXX", " xx", " O");
    OffsetDateTime moment =
        OffsetDateTime.of(
            LocalDate.ofEpochDay(choose.number(-20_000, 40_000)),
            LocalTime.of(
                time.isEmpty() ? 0 : choose.number(0, 23),
                time.isEmpty() ? 0 : choose.number(0, 59),
                time.contains("ss") ? choose.number(0, 59) : 0,
                time.contains("SSS") ? choose.number(0, 999) * 1_000_000 : 0),
            ZoneOffset.ofTotalSeconds(zone.matches(".*[XxO]") ? choose.number(-48, 56) * 900 : 0));
    return new Date(
        DateTimeFormatter.ofPattern(day + time + zone, Locale.US).format(moment),
        moment.toInstant().toEpochMilli());
  }

  private Map<String, Object> map(int depth) {
    Map<String, Object> map = new TreeMap<>();
    choose
        .list(0, 4, () -> choose.text(1, 3, choose.of("abAB_", "ab. é")))
        .forEach(key -> map.put(key, value(depth)));
    return map;
  }

  private Object value(int depth) {
    return switch (choose.number(0, depth == 0 ? 2 : 4)) {
      case 0 -> choose.text(0, 8, "ab \t\n'\"\\#:=,{}[]%é😀");
      case 1 -> choose.number(1, 99) + "." + choose.text(1, 3, "015");
      case 2 -> choose.flip();
      case 3 -> choose.list(0, 3, () -> value(depth - 1));
      default -> map(depth - 1);
    };
  }

  private String key(Object key) {
    return key.toString().matches("\\w+") ? key.toString() : choose.doubleQuoted(key.toString());
  }

  /** JSON, which is also YAML's flow style. */
  private String flow(Object value, String space) {
    if (value instanceof Map<?, ?> map) {
      return map.entrySet().stream()
          .map(
              field ->
                  choose.doubleQuoted((String) field.getKey())
                      + choose.of(":", ": ")
                      + flow(field.getValue(), space))
          .collect(joining("," + space, "{" + space, "}"));
    }
    if (value instanceof List<?> list) {
      return list.stream().map(item -> flow(item, space)).collect(joining(", ", "[", "]"));
    }
    return value instanceof String text && !text.matches(NUMBER)
        ? choose.doubleQuoted(text)
        : value.toString();
  }

  private String yaml(Map<?, ?> map, String indent) {
    StringBuilder out = new StringBuilder();
    map.forEach(
        (name, value) -> {
          out.append(choose.of("", "", "\n", "# note\n")).append(indent).append(key(name) + ":");
          if (value instanceof Map<?, ?> inner && !inner.isEmpty() && choose.flip()) {
            out.append("\n").append(yaml(inner, indent + "  "));
          } else if (value instanceof List<?> list && !list.isEmpty() && choose.flip()) {
            list.forEach(item -> out.append("\n" + indent + "- " + flow(item, "")));
            out.append("\n");
          } else {
            boolean plain = value instanceof String text && text.matches("\\w[\\w ,:./+-]{3,}\\d");
            out.append(" " + (plain ? value : flow(value, "")) + "\n");
          }
        });
    return out.toString();
  }

  private String toml(Map<?, ?> map, String path) {
    StringBuilder own = new StringBuilder();
    StringBuilder tables = new StringBuilder();
    map.forEach(
        (name, value) -> {
          if (value instanceof Map<?, ?> inner && choose.flip()) {
            tables.append("[" + path + key(name) + "]\n" + toml(inner, path + key(name) + "."));
          } else {
            own.append(
                key(name) + " = " + tomlValue(value) + choose.of("\n", "\n\n", " # 12:00\n"));
          }
        });
    return own.append(tables).toString();
  }

  private String tomlValue(Object value) {
    if (value instanceof Map<?, ?> map) {
      return map.entrySet().stream()
          .map(field -> key(field.getKey()) + "=" + tomlValue(field.getValue()))
          .collect(joining(", ", "{", "}"));
    }
    if (value instanceof List<?> list) {
      return list.stream().map(this::tomlValue).collect(joining(choose.of(",", ",\n\t"), "[", "]"));
    }
    return value instanceof String text && !text.matches(NUMBER + "|" + NATIVE_DATE)
        ? choose.tomlString(text)
        : value.toString();
  }
}
