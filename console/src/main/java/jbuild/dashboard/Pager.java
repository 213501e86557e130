package jbuild.dashboard;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import jbuild.print.Palette;

/**
 * The full-screen page that is open, and how far it is scrolled. Keys arrive on one thread while
 * another draws.
 */
final class Pager {
  final Pages.Page page;
  private List<String> text = List.of();
  private int top;
  private int height = 1;

  Pager(Pages.Page page) {
    this.page = page;
  }

  synchronized void setText(List<String> lines) {
    text = lines;
  }

  synchronized void scroll(String key) {
    top +=
        switch (key) {
          case "j", "\n", "\033[B", "\033OB" -> 1;
          case "k", "\033[A", "\033OA" -> -1;
          case " ", "\033[6~" -> height;
          case "b", "\033[5~" -> -height;
          case "G", "\033[F", "\033[4~" -> text.size();
          case "g", "\033[H", "\033[1~" -> -top;
          default -> 0;
        };
  }

  /** The visible part of the text, and a footer, filling the screen. */
  synchronized List<String> lines(Palette palette, TerminalSize size) {
    height = Math.max(1, size.rows() - 1);
    top = Math.max(0, Math.min(top, text.size() - height));
    int end = Math.min(text.size(), top + height);
    List<String> lines = new ArrayList<>(text.subList(top, end));
    lines.addAll(Collections.nCopies(height - lines.size(), ""));
    String place =
        text.size() > height
            ? "   ↑↓ scroll   %d-%d of %d".formatted(top + 1, end, text.size())
            : "";
    lines.add(
        " "
            + palette.strong(page.name().toLowerCase(Locale.ROOT))
            + palette.faint("   q back" + place));
    return lines;
  }
}
