package jbuild.dashboard;

import java.util.ArrayList;
import java.util.List;
import org.jline.utils.AttributedString;
import org.jline.utils.AttributedStyle;

/**
 * The terminal's usable size, with ways to fit text into it. They allow for colour sequences and
 * wide characters.
 */
record TerminalSize(int columns, int rows) {

  private static final int TAB = 8;

  private static AttributedString parse(String line) {
    return AttributedString.fromAnsi(line, TAB);
  }

  /**
   * Turns styled text back into ANSI. JLine's own method would put ASCII in place of box-drawing
   * characters, also in the user's output.
   */
  private static String write(AttributedString line) {
    StringBuilder text = new StringBuilder();
    for (int at = 0; at < line.length(); at = line.runLimit(at)) {
      AttributedStyle style = line.styleAt(at);
      String run = line.subSequence(at, line.runLimit(at)).toString();
      text.append(
          style.equals(AttributedStyle.DEFAULT)
              ? run
              : "\033[" + style.toAnsi() + "m" + run + "\033[0m");
    }
    return text.toString();
  }

  /** The line, cut to the width with an ellipsis if it is too long. */
  String cut(String line) {
    AttributedString text = parse(line);
    return text.columnLength() <= columns
        ? write(text)
        : write(text.columnSubSequence(0, columns - 1)) + "…";
  }

  /** A text's lines, indented and folded to fit. A colour carries on from line to line. */
  List<String> fold(String text, String indent) {
    int width = Math.max(2, columns - indent.length());
    List<String> lines = new ArrayList<>();
    for (AttributedString line :
        parse(text.replaceFirst("\n*(\033\\[0m)?$", "")).columnSplitLength(width)) {
      lines.add(indent + write(line));
    }
    return lines;
  }

  /** The texts, each padded to the width of the widest. */
  static List<String> column(List<String> texts) {
    int width = texts.stream().mapToInt(text -> parse(text).columnLength()).max().orElse(0);
    return texts.stream()
        .map(text -> text + " ".repeat(width - parse(text).columnLength()))
        .toList();
  }
}
