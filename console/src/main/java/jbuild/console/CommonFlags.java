package jbuild.console;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Parses the commonest command lines, since picocli takes longer to start than a build with nothing
 * to do takes to end. They consist of targets, variables, whole flags that take no value, {@code
 * -jN}, and {@code -j} or {@code -C} with a value in the next word.
 */
final class CommonFlags {
  private CommonFlags() {}

  /** Returns the options as {@link PicocliParser} would, or null for any other command line. */
  static @Nullable ParsedOptions parse(List<String> words) {
    ParsedOptions options = new ParsedOptions();
    for (int i = 0; i < words.size(); i++) {
      String word = words.get(i);
      Flag<?> flag = Flags.named(word);
      String next = i + 1 < words.size() && isPlain(words.get(i + 1)) ? words.get(i + 1) : null;
      if (isPlain(word)) {
        options.words.add(word);
      } else if (flag != null
          && flag.type() == Boolean.class
          && !options.has(flag)
          && !"true".equalsIgnoreCase(next)
          && !"false".equalsIgnoreCase(next)) {
        turnOn(flag, options);
      } else if (word.startsWith("-j") && isCount(word.substring(2))) {
        options.add(Flags.JOBS, Integer.parseInt(word.substring(2)));
      } else if (flag == Flags.JOBS && next != null && isCount(next)) {
        options.add(Flags.JOBS, Integer.parseInt(words.get(++i)));
      } else if (flag == Flags.FOLDER && next != null) {
        options.add(Flags.FOLDER, Path.of(words.get(++i)));
      } else {
        return null;
      }
    }
    return options;
  }

  private static <T> void turnOn(Flag<T> flag, ParsedOptions options) {
    options.add(flag, flag.type().cast(true));
  }

  private static boolean isPlain(String word) {
    return !word.isEmpty() && word.charAt(0) != '-';
  }

  private static boolean isCount(String word) {
    boolean digits = !word.isEmpty() && word.length() < 6 && word.charAt(0) != '0';
    for (int i = 0; i < word.length(); i++) {
      digits &= word.charAt(i) >= '0' && word.charAt(i) <= '9';
    }
    return digits;
  }
}
