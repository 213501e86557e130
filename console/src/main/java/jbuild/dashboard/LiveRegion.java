package jbuild.dashboard;

import java.io.PrintStream;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The lines below the log that are redrawn in place, by ANSI sequences. Between frames the cursor
 * rests on their first line, so that they can still be erased after a resize has wrapped them. For
 * one thread at a time.
 */
final class LiveRegion {
  private static final String BEGIN = "\033[?2026h\033[?25l\r";
  private static final String END = "\033[?2026l";
  private static final String SHOW_CURSOR = "\033[?25h";
  private static final String ERASE_LINE = "\033[K";
  private static final String ERASE_BELOW = "\033[J";
  private static final String OPEN_PAGE = "\033[?1049h";
  private static final String CLOSE_PAGE = "\033[?1049l";

  /** Should the terminal take a character for wider than it is here, the line must not wrap. */
  private static final String WRAP_OFF = "\033[?7l";

  private static final String WRAP_ON = "\033[?7h";

  private final PrintStream out;
  private List<String> shown = List.of();
  private @Nullable TerminalSize shownIn;
  private boolean page;

  LiveRegion(PrintStream out) {
    this.out = out;
  }

  /**
   * Adds whole lines to the log, and shows {@code lines} below it in place of the previous ones.
   */
  void draw(String log, List<String> lines, TerminalSize size) {
    if (page || !log.isEmpty() || !isShown(lines, size)) {
      String up = lines.size() > 1 ? "\033[" + (lines.size() - 1) + "A" : "";
      send(
          (page ? CLOSE_PAGE + "\r" : "")
              + (log.isEmpty() ? "" : ERASE_BELOW + log)
              + block(lines, size)
              + up
              + "\r");
      page = false;
    }
  }

  /** Shows lines on the terminal's alternate screen, which leaves the log as it is. */
  void drawPage(List<String> lines, TerminalSize size) {
    if (!page || !isShown(lines, size)) {
      send((page ? "" : ERASE_BELOW + OPEN_PAGE) + "\033[H" + block(lines, size));
      page = true;
    }
  }

  private boolean isShown(List<String> lines, TerminalSize size) {
    return lines.equals(shown) && (lines.isEmpty() || size.equals(shownIn));
  }

  private String block(List<String> lines, TerminalSize size) {
    shown = lines;
    shownIn = size;
    return WRAP_OFF
        + lines.stream().map(size::cut).collect(Collectors.joining(ERASE_LINE + "\r\n"))
        + ERASE_BELOW
        + WRAP_ON;
  }

  private void send(String frame) {
    out.print(BEGIN + frame + END);
    out.flush();
  }

  /** Erases what was drawn, shows the cursor again, and adds whole lines to the log. */
  void clear(String log) {
    out.print(
        (page ? CLOSE_PAGE : "") + (shownIn == null ? "" : "\r" + ERASE_BELOW + SHOW_CURSOR) + log);
    out.flush();
    shown = List.of();
    shownIn = null;
    page = false;
  }
}
