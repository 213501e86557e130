package jbuild.dashboard;

import java.util.ArrayList;
import java.util.List;
import org.jline.utils.AttributedCharSequence;
import org.jline.utils.AttributedString;

/** How much text fits on the terminal. Lines here may hold colours, and wide characters. */
record Room(int columns, int rows) {
  private static final int TRUE_COLOURS = 1 << 24;
  private static final int TAB = 8;

  private static AttributedString parse(String line) {
    return AttributedString.fromAnsi(line, TAB);
  }

  private static String write(AttributedString line) {
    return line.toAnsi(TRUE_COLOURS, AttributedCharSequence.ForceMode.None);
  }

  /** The line, cut with a mark if it is too long. */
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
