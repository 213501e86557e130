package jbuild.steps.javac;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Splits Java text into what the compiler heeds, without parsing it. */
final class JavaTokens {
  private static final Pattern LITERAL_OR_COMMENT =
      Pattern.compile(
          "(?s)\"\"\"(?:[^\"\\\\]++|\\\\.|\"(?!\"\"))*+\"\"\"|\"(?:[^\"\\\\]++|\\\\.)*+\""
              + "|'(?:[^'\\\\]++|\\\\.)*+'|//[^\r\n]*+|/\\*.*?\\*/");

  private static final Pattern ESCAPE = Pattern.compile("\\\\\\\\|\\\\u+(\\p{XDigit}{4})");

  private JavaTokens() {}

  /**
   * The tokens of a text, which are the same for any layout and comments. A comment that may
   * deprecate something counts as one, and an operator is a token for each of its characters.
   */
  static List<String> of(String escaped) {
    String text = unescape(escaped);
    List<String> tokens = new ArrayList<>();
    Matcher special = LITERAL_OR_COMMENT.matcher(text);
    int end;
    for (int start = 0; start < text.length(); start = end) {
      int first = text.codePointAt(start);
      end = start + Character.charCount(first);
      if (Character.isJavaIdentifierPart(first)) {
        boolean ignorable = false;
        while (end < text.length() && Character.isJavaIdentifierPart(text.codePointAt(end))) {
          ignorable |= Character.isIdentifierIgnorable(text.codePointAt(end));
          end = text.offsetByCodePoints(end, 1);
        }
        String word = text.substring(start, end);
        tokens.add(ignorable ? word.replaceAll("\\p{javaIdentifierIgnorable}", "") : word);
      } else if ("\"'/".indexOf(first) >= 0 && special.region(start, text.length()).lookingAt()) {
        end = special.end();
        if (first != '/' || special.group().contains("@deprecated")) {
          tokens.add(special.group());
        }
      } else if (!Character.isWhitespace(first)) {
        // "- -x" is a constant, and "--x" is not.
        end += (first == '-' || first == '+') && text.indexOf(first, end) == end ? 1 : 0;
        tokens.add(text.substring(start, end));
      }
    }
    return tokens;
  }

  /** The tokens that may be names. */
  static Set<String> words(String text) {
    Set<String> words = new HashSet<>(of(text));
    words.removeIf(word -> word.isEmpty() || !Character.isJavaIdentifierStart(word.codePointAt(0)));
    return words;
  }

  private static String unescape(String text) {
    return text.contains("\\u")
        ? ESCAPE
            .matcher(text)
            .replaceAll(
                found ->
                    Matcher.quoteReplacement(
                        found.group(1) == null
                            ? found.group()
                            : Character.toString(Integer.parseInt(found.group(1), 16))))
        : text;
  }
}
