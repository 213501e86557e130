package jbuild.site;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import jbuild.api.Context;
import jbuild.errors.Place;
import jbuild.site.markdown.Body;
import jbuild.site.structure.Addresses;

/**
 * A page's Markdown with each line <code>{{#include FILE}}</code> replaced, and where each line
 * came from.
 */
final class IncludedText {
  static final String MARK = "{{#include";

  /**
   * The line's indentation, a backslash that makes it text, the file, and the part of it after a
   * colon.
   */
  private static final Pattern INCLUDE =
      Pattern.compile("([ \\t>]*)(\\\\?)\\{\\{#include\\s+([^:{}]+?)(?::([^{}]*?))?\\s*}}\\s*");

  private static final Pattern RANGE = Pattern.compile("(\\d{0,9})(:(\\d{0,9}))?");
  private static final Pattern ANCHOR = Pattern.compile("ANCHOR(_END)?:\\s*([\\w-]+)");
  private static final int MOST_LINES = 1_000_000;

  /** The includes that could not be made, each with its place. */
  final List<String> problems = new ArrayList<>();

  private final Context context;
  private final Path project;
  private final Place start;
  private final String text;
  private final List<Place> places = new ArrayList<>();
  private final Deque<Path> open = new ArrayDeque<>();

  /**
   * Reads the files that a text includes, and so depends on them.
   *
   * @param project the folder that they must lie in
   * @param start where the text begins
   * @param hasMark whether {@link #MARK} is in the text
   */
  IncludedText(Context context, Path project, Place start, String written, boolean hasMark) {
    this.context = context;
    this.project = project;
    this.start = start;
    if (hasMark) {
      StringBuilder whole = new StringBuilder();
      List<String> lines = written.lines().toList();
      open.push(context.path("./" + start.file()));
      for (int i = 0; i < lines.size(); i++) {
        add(whole, "", lines.get(i), new Place(start.file(), start.line() + i, 0));
      }
      text = whole.toString();
    } else {
      text = written;
    }
  }

  String text() {
    return text;
  }

  /** Where a link or a tag is written: in the first line that has it, from that of its block on. */
  Place placeOf(Body.Use use) {
    int from = 0;
    for (int line = 0; line < use.line(); line++) {
      from = text.indexOf('\n', from) + 1;
    }
    int at = text.indexOf(use.text(), from);
    int line =
        use.line()
            + (at < 0 ? 0 : (int) text.substring(from, at).chars().filter(c -> c == '\n').count());
    return line < places.size()
        ? places.get(line)
        : new Place(start.file(), start.line() + line, 0);
  }

  private void add(StringBuilder whole, String indent, String line, Place place) {
    Matcher include = INCLUDE.matcher(line);
    boolean matches = line.contains(MARK) && include.matches();
    if (matches && include.group(2).isEmpty()) {
      include(
          whole,
          indent + include.group(1),
          include.group(3),
          Objects.requireNonNullElse(include.group(4), ""),
          place);
    } else if (places.size() < MOST_LINES) {
      whole.append(indent).append(matches ? line.replaceFirst("\\\\", "") : line).append('\n');
      places.add(place);
    } else {
      throw start.error(
          "with all that it includes, the page has more than " + MOST_LINES + " lines.");
    }
  }

  private void include(
      StringBuilder whole, String indent, String written, String part, Place place) {
    String file = Addresses.normalize(Addresses.join(Addresses.folderOf(place.file()), written));
    Path path = context.path("./" + file);
    String problem =
        written.startsWith("/") || !path.startsWith(project)
            ? "lies outside the project"
            : open.contains(path)
                ? "would include itself"
                : !context.exists(path) ? "is missing" : null;
    if (problem == null) {
      context.need(path);
      problem =
          Files.isDirectory(path)
              ? "is a folder"
              : leadsOutside(path) ? "is a link that leads out of the project" : null;
    }
    List<String> lines = problem == null ? context.read(path).lines().toList() : List.of();
    List<Integer> chosen = choose(lines, part);
    if (problem != null || (chosen.isEmpty() && !part.isEmpty())) {
      problems.add(
          place
              + ": cannot include "
              + written
              + ", which "
              + (problem == null ? "has no part \"" + part + "\"" : problem)
              + ".");
    }
    open.push(path);
    chosen.forEach(i -> add(whole, indent, lines.get(i), new Place(file, i + 1, 0)));
    open.pop();
  }

  private boolean leadsOutside(Path path) {
    try {
      return !path.toRealPath().startsWith(project);
    } catch (IOException e) {
      // Reading it will say what is wrong.
      return false;
    }
  }

  /**
   * The indexes of the lines that a part stands for: all, a range as in "2:10", or those between
   * the marks of an anchor.
   */
  private static List<Integer> choose(List<String> lines, String part) {
    Matcher range = RANGE.matcher(part);
    if (range.matches()) {
      int first = range.group(1).isEmpty() ? 1 : Integer.parseInt(range.group(1));
      String end = range.group(2) == null ? range.group(1) : range.group(3);
      int last = end.isEmpty() ? lines.size() : Integer.parseInt(end);
      return IntStream.range(Math.max(0, first - 1), Math.min(last, lines.size())).boxed().toList();
    }
    List<Integer> chosen = new ArrayList<>();
    boolean within = false;
    for (int i = 0; i < lines.size(); i++) {
      Matcher mark = ANCHOR.matcher(lines.get(i));
      if (mark.find()) {
        within = mark.group(2).equals(part) ? mark.group(1) == null : within;
      } else if (within) {
        chosen.add(i);
      }
    }
    return chosen;
  }
}
