package jbuild.files;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.StringJoiner;
import jbuild.errors.BadRequest;
import jbuild.errors.Place;
import jbuild.errors.Truncation;
import org.jspecify.annotations.Nullable;

/**
 * A pattern for names, in which {@code *} matches within one part of a name and {@code **} matches
 * any number of folders. A pattern with braces is parsed into one glob for each alternative.
 */
public final class Glob {
  private static final int MOST_DEEP_WILDCARDS = 128;

  /** Stands between an included folder and a pattern that the build file of that folder has. */
  private static final String FOLDER_MARK = "/\\./";

  private final List<GlobSegment> segments;

  /** Whether the pattern ends in {@code **}, which then matches the file's own name as well. */
  private final boolean openEnded;

  private final String base;
  private final int baseLength;

  /** The folder of the build file that has the pattern. */
  private final String buildFolder;

  /** For a pattern of an included folder, the text that it was parsed from, and else null. */
  private final @Nullable String marked;

  private Glob(List<GlobSegment> written, String buildFolder, @Nullable String marked) {
    this.buildFolder = buildFolder;
    this.marked = marked;
    openEnded = written.get(written.size() - 1).deep();
    List<GlobSegment> all = new ArrayList<>(written);
    if (openEnded) {
      all.add(GlobSegment.ANY);
    }
    segments = List.copyOf(all);
    List<String> leading = new ArrayList<>();
    while (leading.size() < segments.size() - 1 && segments.get(leading.size()).literal()) {
      leading.add(segments.get(leading.size()).texts().get(0));
    }
    baseLength = leading.size();
    base = leading.isEmpty() ? "." : leading.equals(List.of("")) ? "/" : String.join("/", leading);
  }

  /**
   * Parses a pattern into one glob for each alternative. A backslash makes the next character
   * plain.
   *
   * @throws IllegalArgumentException if the pattern is malformed; the message says why
   */
  public static List<Glob> parse(String pattern, Names names) {
    List<Glob> globs = new ArrayList<>();
    for (String alternative : BraceExpansion.expand(pattern)) {
      globs.add(parseMarked(alternative, names));
    }
    return globs;
  }

  private static Glob parseMarked(String pattern, Names names) {
    int mark = pattern.indexOf(FOLDER_MARK);
    if (mark < 0) {
      return new Glob(segmentsOf(pattern, names), ".", null);
    }
    String own = pattern.substring(mark + FOLDER_MARK.length());
    if (own.startsWith("/")) {
      return new Glob(segmentsOf(own, names), ".", null);
    }
    String folder = pattern.substring(0, mark);
    return new Glob(
        segmentsOf(folder + "/" + own, names),
        requireNonNull(parseMarked(folder, names).literal()),
        pattern);
  }

  /**
   * Returns the pattern, from the project's folder, for one that an included folder's build file
   * has. The result still tells which build file that is, since the pattern must mean what it would
   * mean there.
   */
  static String writtenIn(String folder, String pattern) {
    return escape(folder) + FOLDER_MARK + pattern;
  }

  /** A pattern as messages show it. */
  public static String shown(String pattern) {
    return pattern.replace(FOLDER_MARK, "/");
  }

  private static List<GlobSegment> segmentsOf(String pattern, Names names) {
    List<String> leading = new ArrayList<>();
    List<GlobSegment> rest = new ArrayList<>();
    for (String part : pattern.split("/", -1)) {
      GlobSegment segment = GlobSegment.parse(part);
      if (rest.isEmpty() && segment.literal()) {
        leading.add(segment.texts().get(0));
      } else if (part.equals("..")) {
        throw new IllegalArgumentException(".. cannot follow a wildcard");
      } else if (!part.isEmpty() && !part.equals(".")) {
        rest.add(segment);
      }
    }
    String start = leading.isEmpty() ? "." : names.of(String.join("/", leading) + "/");
    List<GlobSegment> segments = new ArrayList<>();
    if (!start.equals(".") || rest.isEmpty()) {
      for (String part : start.equals("/") ? new String[] {""} : start.split("/", -1)) {
        segments.add(new GlobSegment(List.of(part)));
      }
    }
    if (Collections.frequency(rest, GlobSegment.DEEP) > MOST_DEEP_WILDCARDS) {
      throw new IllegalArgumentException("it has ** more than " + MOST_DEEP_WILDCARDS + " times");
    }
    segments.addAll(rest);
    return segments;
  }

  /** Escapes the special characters in a text, to give a pattern that matches just that text. */
  public static String escape(String text) {
    StringBuilder escaped = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      boolean special = "\\*{},".indexOf(c) >= 0 || (i == 0 && c == '!');
      escaped.append(special ? "\\" : "").append(c);
    }
    return escaped.toString();
  }

  /**
   * Writes a name as a pattern that stands for just that file. The result begins with "./" or "/",
   * so that it is never taken for the name of a rule.
   */
  public static String forName(String name) {
    return (name.startsWith("/") ? "" : "./") + escape(name);
  }

  /** The glob for every file in the folders that this one names. */
  public Glob contents() {
    List<GlobSegment> longer = new ArrayList<>(toString().equals(".") ? List.of() : segments);
    longer.add(GlobSegment.DEEP);
    return openEnded
        ? this
        : new Glob(
            longer,
            buildFolder,
            marked == null ? null : marked + (marked.endsWith("/") ? "**" : "/**"));
  }

  /** The one name that it matches, if it has no wildcard. */
  public @Nullable String literal() {
    GlobSegment last = segments.get(segments.size() - 1);
    boolean literal = baseLength == segments.size() - 1 && last.literal();
    return literal ? Names.prefix(base) + last.texts().get(0) : null;
  }

  /** The deepest folder that holds all its matches. */
  public String base() {
    return base;
  }

  /** The folder of the build file that has it. */
  public String buildFolder() {
    return buildFolder;
  }

  /** Whether it begins with {@code **}, as its build file has it. */
  public boolean startsDeep() {
    return base.equals(buildFolder) && segments.get(baseLength).deep();
  }

  /** How many {@code **} it has. */
  public int deepWildcards() {
    return (int) segments.stream().filter(GlobSegment::deep).count();
  }

  /** How many {@code *} it has. A final {@code **} counts as one too, for the file's own name. */
  public int plainWildcards() {
    return segments.stream().mapToInt(segment -> Math.max(0, segment.texts().size() - 1)).sum();
  }

  /** How many values a match has: one for each wildcard as written. */
  public int wildcards() {
    return deepWildcards() + plainWildcards() - (openEnded ? 1 : 0);
  }

  /**
   * The texts that the wildcards matched in a name.
   *
   * @param values one for each wildcard as written, in order
   * @param deep the texts for each {@code **}, without a final slash
   * @param plain the texts for each {@code *}
   */
  public record Match(List<String> values, List<String> deep, List<String> plain) {
    /** The match of a pattern that has no wildcard. */
    public static final Match NONE = new Match(List.of(), List.of(), List.of());
  }

  /**
   * Matches a name, and returns null if it does not fit. Wildcards never match what {@link
   * Names#isNoise} names, and match a leading dot only if {@code dotfiles} is set.
   */
  public @Nullable Match match(String name, boolean dotfiles) {
    if (!name.startsWith(Names.prefix(base))) {
      return null;
    }
    List<List<String>> found = new ArrayList<>(Collections.nCopies(segments.size(), List.of()));
    if (!match(
        baseLength,
        Arrays.asList(name.split("/", -1)),
        baseLength,
        dotfiles,
        found,
        new BitSet(0))) {
      return null;
    }
    List<String> values = new ArrayList<>();
    List<String> deep = new ArrayList<>();
    List<String> plain = new ArrayList<>();
    for (int i = baseLength; i < segments.size(); i++) {
      List<String> texts =
          segments.get(i).deep() ? List.of(String.join("/", found.get(i))) : found.get(i);
      values.addAll(texts);
      (segments.get(i).deep() ? deep : plain).addAll(texts);
    }
    if (openEnded) {
      String file = values.remove(values.size() - 1);
      String folder = values.remove(values.size() - 1);
      values.add(folder.isEmpty() ? file : folder + "/" + file);
    }
    return new Match(List.copyOf(values), deep, plain);
  }

  /**
   * Matches the segments from {@code index} against the parts from {@code at}. {@code failed}
   * remembers the positions that did not match, or many {@code **} would take exponential time.
   */
  private boolean match(
      int index,
      List<String> parts,
      int at,
      boolean dotfiles,
      List<List<String>> found,
      BitSet failed) {
    if (index == segments.size() || at >= parts.size()) {
      return index == segments.size() && at == parts.size();
    }
    GlobSegment segment = segments.get(index);
    if (!segment.deep()) {
      List<String> stars = segment.match(parts.get(at), dotfiles);
      found.set(index, stars == null ? List.of() : stars);
      return stars != null && match(index + 1, parts, at + 1, dotfiles, found, failed);
    }
    if (failed.get(index * parts.size() + at)) {
      return false;
    }
    int end = at;
    while (end < parts.size() - 1 && GlobSegment.visible(parts.get(end), dotfiles)) {
      end++;
    }
    for (; end >= at; end--) {
      found.set(index, parts.subList(at, end));
      if (match(index + 1, parts, end, dotfiles, found, failed)) {
        return true;
      }
    }
    failed.set(index * parts.size() + at);
    return false;
  }

  /**
   * Whether a file in or below a folder could match, so that a walk has to enter the folder. The
   * answer is false for a folder that is neither the {@link #base} nor below it.
   */
  public boolean mayMatchIn(String folder, boolean dotfiles) {
    if (folder.equals(base)) {
      return true;
    }
    if (!folder.startsWith(Names.prefix(base))) {
      return false;
    }
    BitSet states = new BitSet();
    states.set(baseLength);
    String[] parts = folder.split("/", -1);
    for (int at = baseLength; at < parts.length; at++) {
      BitSet next = new BitSet();
      for (int i = states.nextSetBit(0); i >= 0; i = states.nextSetBit(i + 1)) {
        if (segments.get(i).deep()) {
          states.set(i + 1);
          next.set(i, next.get(i) || GlobSegment.visible(parts[at], dotfiles));
        } else if (i + 1 < segments.size() && segments.get(i).match(parts[at], dotfiles) != null) {
          next.set(i + 1);
        }
      }
      states = next;
    }
    return !states.isEmpty();
  }

  /** Whether it matches every file in and below a folder, dotfiles included. */
  public boolean takesAllIn(String folder) {
    int last = segments.size() - 1;
    return last > 0
        && segments.get(last - 1).deep()
        && segments.get(last).equals(GlobSegment.ANY)
        && match(Names.prefix(folder) + "*", true) != null;
  }

  /**
   * Builds a name by putting a match's texts in place of this glob's wildcards. Each {@code *}
   * takes the next plain text, and each {@code **} the next deep one.
   */
  public String fill(Match match) {
    Iterator<String> deep = match.deep().iterator();
    Iterator<String> plain = match.plain().iterator();
    StringJoiner name = new StringJoiner("/");
    for (GlobSegment segment : segments) {
      StringBuilder part = new StringBuilder(segment.deep() ? deep.next() : segment.texts().get(0));
      for (int i = 1; i < segment.texts().size(); i++) {
        part.append(plain.next()).append(segment.texts().get(i));
      }
      if (!part.isEmpty() || segment.literal()) {
        name.add(part);
      }
    }
    return name.toString();
  }

  /** Whether some name could match both this glob and the other. */
  public boolean overlaps(Glob other) {
    // reachable[i][j]: some path leaves this at its segment i, and the other at its segment j.
    boolean[][] reachable = new boolean[segments.size() + 1][other.segments.size() + 1];
    reachable[0][0] = true;
    for (int i = 0; i < segments.size(); i++) {
      for (int j = 0; j < other.segments.size(); j++) {
        GlobSegment mine = segments.get(i);
        GlobSegment theirs = other.segments.get(j);
        if (reachable[i][j] && (mine.deep() || theirs.deep())) {
          reachable[i + 1][j] = true;
          reachable[i][j + 1] = true;
        } else if (reachable[i][j] && mine.overlaps(theirs)) {
          reachable[i + 1][j + 1] = true;
        }
      }
    }
    return reachable[segments.size()][other.segments.size()];
  }

  /** The pattern in a form that {@link #parse} reads back as this glob. */
  public String pattern() {
    return marked == null ? toString() : marked;
  }

  /** The pattern from the project's folder. */
  @Override
  public String toString() {
    return String.join(
        "/",
        segments.subList(0, segments.size() - (openEnded ? 1 : 0)).stream()
            .map(GlobSegment::toString)
            .toList());
  }

  /**
   * Parses a pattern that a build file has at some place.
   *
   * @throws BadRequest if it is no pattern, with a message that names the place
   */
  public static List<Glob> parseAt(String pattern, Place place, Names names) {
    try {
      if (pattern.isEmpty()) {
        throw new IllegalArgumentException("it is empty");
      }
      return parse(pattern, names);
    } catch (IllegalArgumentException e) {
      throw place.error(
          "\""
              + Truncation.shortName(shown(pattern))
              + "\" is no path or pattern: "
              + e.getMessage()
              + ".");
    }
  }
}
