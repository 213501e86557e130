package jbuild.exec;

import java.util.LinkedHashSet;
import java.util.Set;
import jbuild.text.BadRequest;
import jbuild.text.Place;

/** Reads the Make-style files in which compilers list what they read. */
public final class Depfile {
  private final String text;
  private final Set<String> inputs = new LinkedHashSet<>();
  private final StringBuilder word = new StringBuilder();
  private boolean afterColon;
  private boolean hasTarget;
  private int at;

  private Depfile(String text) {
    this.text = text.replace("\r\n", "\n").replace('\r', '\n') + "\n";
  }

  /**
   * The prerequisites of all its rules, in order and once each.
   *
   * @throws BadRequest with the line, if that is no rule
   */
  public static Set<String> parse(String text, String file) {
    Depfile parser = new Depfile(text);
    while (parser.at < parser.text.length()) {
      if (!parser.step()) {
        throw Place.at(file, parser.text, parser.at - 1)
            .error("a depfile's line must read \"target: inputs\", but this one has no colon.");
      }
    }
    return parser.inputs;
  }

  private boolean step() {
    char c = text.charAt(at++);
    if (c == '\\') {
      backslashes();
    } else if (c == '$' && text.charAt(at) == '$') {
      word.append(text.charAt(at++));
    } else if (c == '#' && word.isEmpty()) {
      at = text.indexOf('\n', at);
    } else if (c == ':' && !afterColon && !isWithinName()) {
      word.setLength(0);
      afterColon = true;
      at += text.charAt(at) == ':' ? 1 : 0;
    } else if (c == ' ' || c == '\t') {
      endWord();
    } else if (c == '\n') {
      endWord();
      boolean wellFormed = afterColon || !hasTarget;
      afterColon = false;
      hasTarget = false;
      return wellFormed;
    } else {
      word.append(c);
    }
    return true;
  }

  /** A colon ends the targets unless it lies within a name, and another follows on the line. */
  private boolean isWithinName() {
    if (Character.isWhitespace(text.charAt(at)) || text.charAt(at) == ':') {
      return false;
    }
    String rest = text.substring(at, text.indexOf('\n', at) + 1);
    return rest.contains(": ") || rest.contains(":\n") || rest.contains(":\\\n");
  }

  /** As GCC writes them: doubled only before a space, which an odd one then escapes. */
  private void backslashes() {
    int count = 1;
    while (text.charAt(at) == '\\') {
      count++;
      at++;
    }
    char next = text.charAt(at);
    if (next == ' ' || next == '\t') {
      word.append("\\".repeat(count / 2));
      if (count % 2 == 1) {
        word.append(text.charAt(at++));
      }
    } else if (next == '#' || next == ':') {
      word.append("\\".repeat(count - 1)).append(text.charAt(at++));
    } else if (next == '\n') {
      word.append("\\".repeat(count - 1));
      endWord();
      at += at + 1 < text.length() ? 1 : 0;
    } else {
      word.append("\\".repeat(count));
    }
  }

  private void endWord() {
    if (afterColon && !word.isEmpty() && !"|".contentEquals(word)) {
      inputs.add(word.toString());
    }
    hasTarget |= !word.isEmpty();
    word.setLength(0);
  }
}
