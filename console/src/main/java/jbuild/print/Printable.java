package jbuild.print;

import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Makes names, messages and the output of commands safe to print, so that none can send control
 * sequences to the terminal.
 */
public final class Printable {
  private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}\u202A-\u202E\u2066-\u2069]");
  private static final Pattern SEQUENCE =
      Pattern.compile(
          "\\e\\[[0-?]*[ -/]*[@-~]|\\e[\\]PX^_][^\\a\\e\\n]*(?:\\a|\\e\\\\)?|\\e[ -/]*[0-~]?"
              + "|[\\p{Cc}&&[^\\n\\t]]");
  private static final Pattern COLOUR = Pattern.compile("\\e\\[[0-9;:]*m");

  private Printable() {}

  /** A name on one line, with its control characters spelt out. */
  public static String name(String name) {
    return CONTROL
        .matcher(name)
        .replaceAll(found -> Matcher.quoteReplacement(spell(found.group().charAt(0))));
  }

  /** A message with its control characters spelt out. Line breaks stay, and tabs become spaces. */
  public static String text(String text) {
    return Arrays.stream(text.split("\n", -1))
        .map(line -> name(line.replace("\t", "    ")))
        .collect(Collectors.joining("\n"));
  }

  /**
   * Whether a text has no control sequence. Most output has none, and this is much quicker than the
   * pattern.
   */
  private static boolean isPlain(String text) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (Character.isISOControl(c) && c != '\n' && c != '\t') {
        return false;
      }
    }
    return true;
  }

  private static String spell(char control) {
    return control == '\n'
        ? "\\n"
        : (control < 0x100 ? "\\x%02x" : "\\u%04x").formatted((int) control);
  }

  /**
   * A command's output as whole lines, with control sequences removed. Colours are kept if {@code
   * colours} is true.
   */
  public static String output(String output, boolean colours) {
    if (output.isEmpty()) {
      return "";
    }
    String lines = output.replace("\r\n", "\n").replace('\r', '\n');
    String clean =
        isPlain(lines)
            ? lines
            : SEQUENCE
                .matcher(lines)
                .replaceAll(
                    found ->
                        colours && COLOUR.matcher(found.group()).matches() ? found.group() : "");
    String reset = clean.indexOf('\033') >= 0 ? "\033[0m" : "";
    return (clean.endsWith("\n") ? clean : clean + "\n") + reset;
  }
}
