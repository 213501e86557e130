package jbuild.text;

import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Seeded choices, for tests that make a random model and print it in a random spelling. */
public final class Choices {
  private final Random random;

  public Choices(long seed) {
    random = new Random(seed);
    // Its first number hardly differs between small seeds.
    random.nextLong();
  }

  public boolean flip() {
    return random.nextBoolean();
  }

  /** A number from the least to the most, both included. */
  public int number(int least, int most) {
    return random.nextInt(least, most + 1);
  }

  public String of(String... options) {
    return of(List.of(options));
  }

  public <T> T of(List<T> options) {
    return options.get(random.nextInt(options.size()));
  }

  public <T> List<T> list(int least, int most, Supplier<T> item) {
    return Stream.generate(item).limit(number(least, most)).toList();
  }

  /** A text of some characters from an alphabet. */
  public String text(int least, int most, String alphabet) {
    List<String> characters = alphabet.codePoints().mapToObj(Character::toString).toList();
    return String.join("", list(least, most, () -> of(characters)));
  }

  /** A text in double quotes, as TOML, YAML and JSON all read it. */
  public String doubleQuoted(String text) {
    return '"'
        + text.replace("\\", "\\\\")
            .replace("\"", "\\\"")
            .replace("\n", "\\n")
            .replace("\t", "\\t")
            .replace("é", of("é", "\\u00e9"))
        + '"';
  }

  /** A text as any kind of TOML string that can hold it. */
  public String tomlString(String text) {
    if (flip() || text.contains("'")) {
      return flip() ? doubleQuoted(text) : "\"\"" + doubleQuoted(text) + "\"\"";
    }
    return text.contains("\n") || flip() ? "'''\n" + text + "'''" : "'" + text + "'";
  }
}
