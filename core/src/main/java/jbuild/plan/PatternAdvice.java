package jbuild.plan;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Recognises patterns that were written as another tool reads them, and says what to write. */
public final class PatternAdvice {
  private static final Pattern CHARACTERS = Pattern.compile("\\[([^\\]/]+)]");
  private static final Pattern EXTENDED = Pattern.compile("[@+]?\\(([^()/]*\\|[^()/]*)\\)");
  private static final Pattern ONE_CHOICE = Pattern.compile("\\{([^{},]+)}");

  private PatternAdvice() {}

  /**
   * Returns advice, in whole sentences, on a pattern that matches nothing and seems to be in
   * another tool's syntax. Null if there is none.
   */
  public static @Nullable String on(String pattern) {
    Matcher characters = CHARACTERS.matcher(pattern);
    Matcher extended = EXTENDED.matcher(pattern);
    Matcher oneChoice = ONE_CHOICE.matcher(pattern);
    if (pattern.contains("\\")) {
      return "A backslash only makes the next character plain. Between folders write a slash: "
          + pattern.replaceAll("\\\\+", "/");
    } else if (characters.find()) {
      return "[ and ] are plain characters. Write "
          + characters.replaceAll(found -> Matcher.quoteReplacement(choice(found.group(1))));
    } else if (pattern.contains("?")) {
      return "? is a plain character. Write " + pattern.replaceAll("[*?]*\\?[*?]*", "*");
    } else if (extended.find()) {
      return "( | ) are plain characters. Write "
          + extended.replaceAll(
              found -> Matcher.quoteReplacement("{" + found.group(1).replace('|', ',') + "}"));
    } else if (pattern.contains("$")) {
      return "$ is a plain character. Declare name = { env = \"NAME\" } in [vars], and write {{name}}";
    } else if (oneChoice.find() && !pattern.contains("..")) {
      return "Braces without a comma are plain characters. Write " + oneChoice.replaceAll("$1");
    } else if (pattern.matches(".*\\*.*[ ,] *\\S*\\*.*") && !pattern.contains("{")) {
      return "This is one pattern. Write several as a list: [\""
          + String.join("\", \"", List.of(pattern.split("[ ,]+", -1)))
          + "\"]";
    }
    return null;
  }

  /**
   * Translates the inside of {@code [...]} into a pattern. A range or a negation becomes a star.
   */
  private static String choice(String characters) {
    if (!characters.matches("\\w+")) {
      return "*";
    }
    return characters.length() == 1
        ? characters
        : "{" + String.join(",", characters.chars().mapToObj(Character::toString).toList()) + "}";
  }
}
