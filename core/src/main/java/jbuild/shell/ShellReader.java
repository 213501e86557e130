package jbuild.shell;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import jbuild.text.Template;

/** A cursor over the characters and the placeholders of a template. */
final class ShellReader {
  static final int END = -1;
  static final int HOLE = -2;
  private static final int DEEPEST = 128;

  private final Template template;
  private final String text;
  private final Map<Integer, Template.Placeholder> placeholders = new HashMap<>();
  private int at;
  private int depth;

  ShellReader(Template template) {
    this.template = template;
    StringBuilder all = new StringBuilder();
    for (Template.Part part : template.parts()) {
      if (part instanceof Template.Placeholder placeholder) {
        placeholders.put(all.length(), placeholder);
        all.append('\0');
      } else {
        all.append(((Template.Text) part).text());
      }
    }
    text = all.toString();
  }

  int peek() {
    if (at >= text.length()) {
      return END;
    }
    return text.charAt(at) == '\0' && placeholders.containsKey(at) ? HOLE : text.charAt(at);
  }

  boolean sees(String next) {
    return text.startsWith(next, at);
  }

  boolean seesOneOf(String characters) {
    return peek() >= 0 && characters.indexOf(peek()) >= 0;
  }

  /** Takes characters that are known to be there. */
  String take(int count) {
    at += count;
    return text.substring(at - count, at);
  }

  /**
   * Runs the parsing of a nested expansion, and refuses nesting so deep that the stack might
   * overflow.
   */
  void within(Runnable read) {
    if (++depth > DEEPEST) {
      throw template
          .place()
          .error("a command may nest $(...) " + DEEPEST + " deep, and this one goes deeper.");
    }
    read.run();
    depth--;
  }

  Template.Placeholder takeHole() {
    return requireNonNull(placeholders.get(at++));
  }

  /**
   * Takes the next character, or nothing at the end. It refuses a placeholder, and is for places
   * where no quoting could make a value safe.
   */
  String takeOrRefuse(String where, String cure) {
    if (peek() == HOLE) {
      throw template
          .place()
          .error(takeHole() + " cannot stand " + where + ", where it cannot be quoted. " + cure);
    }
    return peek() == END ? "" : take(1);
  }
}
