package jbuild.files;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One line of an ignore file. As in git it matches bytes, so each character of a line or a name
 * must stand for one.
 *
 * @param anchored whether it is for a whole path, and not just for its last name
 * @param segments its parts between slashes, each with the bytes that fit each place in it. Null
 *     stands for {@code **} among the parts, and for {@code *} within one.
 */
record IgnorePattern(
    boolean negated,
    boolean foldersOnly,
    boolean anchored,
    List<@Nullable List<@Nullable BitSet>> segments) {
  private static final int BYTES = 256;

  /** By its name, the first and the last character of each range in a class. */
  private static final Map<String, String> CLASSES =
      Map.ofEntries(
          Map.entry("alnum", "09AZaz"),
          Map.entry("alpha", "AZaz"),
          Map.entry("blank", "\t\t  "),
          Map.entry("cntrl", "\0\37\177\177"),
          Map.entry("digit", "09"),
          Map.entry("graph", "!~"),
          Map.entry("lower", "az"),
          Map.entry("print", " ~"),
          Map.entry("punct", "!/:@[`{~"),
          Map.entry("space", "\t\n\r\r  "),
          Map.entry("upper", "AZ"),
          Map.entry("xdigit", "09AFaf"));

  private static final Pattern CLASS = Pattern.compile("\\[:([^]]*):]");

  /** Returns a line's pattern, or null for a comment and for a line that can match nothing. */
  static @Nullable IgnorePattern parse(String line, boolean anyCase) {
    String text = trim(line);
    boolean negated = text.startsWith("!");
    text = text.substring(negated ? 1 : 0);
    boolean foldersOnly = text.endsWith("/");
    text = text.substring(0, text.length() - (foldersOnly ? 1 : 0));
    if (text.isEmpty() || line.startsWith("#")) {
      return null;
    }
    Parser parser = new Parser(text.substring(text.startsWith("/") ? 1 : 0), anyCase);
    List<@Nullable List<@Nullable BitSet>> segments = parser.segments();
    return parser.malformed
        ? null
        : new IgnorePattern(negated, foldersOnly, text.contains("/"), segments);
  }

  /** Cuts off a carriage return at the end, all from a NUL on, and the last unescaped spaces. */
  private static String trim(String line) {
    int length = line.length() - (line.endsWith("\r") ? 1 : 0);
    int end = 0;
    for (int i = 0; i < length && line.charAt(i) != 0; i++) {
      if (line.charAt(i) != ' ') {
        i += line.charAt(i) == '\\' && i + 1 < length ? 1 : 0;
        end = i + 1;
      }
    }
    return line.substring(0, end);
  }

  /** Whether it matches the path with these names, from the ignore file's folder on. */
  boolean matches(List<String> path, boolean folder) {
    List<String> names = anchored ? path : path.subList(path.size() - 1, path.size());
    return (folder || !foldersOnly)
        && fits(segments, names.size(), (segment, at) -> fits(segment, names.get(at)));
  }

  private static boolean fits(List<@Nullable BitSet> segment, String name) {
    return fits(segment, name.length(), (bytes, at) -> bytes.get(name.charAt(at)));
  }

  /** Whether some parts cover so many items. A null takes any number, and each other part one. */
  private static <T> boolean fits(
      List<@Nullable T> parts, int items, BiPredicate<T, Integer> takes) {
    int next = 0;
    int afterStar = -1;
    int endOfStar = 0;
    for (int at = 0; at < items; ) {
      T part = next < parts.size() ? parts.get(next) : null;
      if (part == null && next < parts.size()) {
        afterStar = ++next;
        endOfStar = at;
      } else if (part != null && takes.test(part, at)) {
        next++;
        at++;
      } else if (afterStar >= 0) {
        next = afterStar;
        at = ++endOfStar;
      } else {
        return false;
      }
    }
    while (next < parts.size() && parts.get(next) == null) {
      next++;
    }
    return next == parts.size();
  }

  private static final class Parser {
    private final String text;
    private final boolean anyCase;
    private int at;
    private boolean malformed;

    Parser(String text, boolean anyCase) {
      this.text = text;
      this.anyCase = anyCase;
    }

    List<@Nullable List<@Nullable BitSet>> segments() {
      List<@Nullable List<@Nullable BitSet>> segments = new ArrayList<>();
      boolean more = true;
      while (more) {
        List<@Nullable BitSet> segment = new ArrayList<>();
        while (at < text.length() && !text.startsWith("/", at) && !text.startsWith("\\/", at)) {
          segment.add(skip("*") ? null : place());
        }
        more = skip("/") || skip("\\/");
        boolean deep = segment.size() > 1 && segment.stream().allMatch(bytes -> bytes == null);
        // At the end, ** stands for at least one name.
        if (!deep || !more) {
          segments.add(segment);
        }
        if (deep) {
          segments.add(null);
        }
      }
      return segments;
    }

    private BitSet place() {
      BitSet bytes = new BitSet();
      boolean inverted = skip("?");
      if (!inverted && skip("[")) {
        inverted = skip("!") || skip("^");
        do {
          addMember(bytes);
        } while (!malformed && !skip("]"));
      } else if (!inverted) {
        bytes.set(literal());
      }
      if (anyCase) {
        IntStream.rangeClosed('a', 'z')
            .filter(letter -> bytes.get(letter) || bytes.get(Character.toUpperCase(letter)))
            .forEach(
                letter -> {
                  bytes.set(letter);
                  bytes.set(Character.toUpperCase(letter));
                });
      }
      if (inverted) {
        bytes.flip(0, BYTES);
      }
      return bytes;
    }

    /** Reads a class, a range or a single byte within brackets. */
    private void addMember(BitSet bytes) {
      Matcher named = CLASS.matcher(text).region(at, text.length());
      if (named.lookingAt()) {
        at = named.end();
        String ranges = CLASSES.getOrDefault(named.group(1), "");
        malformed |= ranges.isEmpty();
        for (int i = 0; i < ranges.length(); i += 2) {
          bytes.set(ranges.charAt(i), ranges.charAt(i + 1) + 1);
        }
        return;
      }
      char first = literal();
      char last = !text.startsWith("-]", at) && skip("-") ? literal() : first;
      bytes.set(first, Math.max(first, last) + 1);
    }

    private char literal() {
      at += text.startsWith("\\", at) ? 1 : 0;
      malformed |= at == text.length();
      return at == text.length() ? 0 : text.charAt(at++);
    }

    private boolean skip(String expected) {
      boolean there = text.startsWith(expected, at);
      at += there ? expected.length() : 0;
      return there;
    }
  }
}
