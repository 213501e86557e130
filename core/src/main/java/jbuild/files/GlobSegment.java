package jbuild.files;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One part of a pattern, between slashes.
 *
 * @param texts the texts around its stars, so one more than there are stars; none for {@code **}
 */
record GlobSegment(List<String> texts) {
  static final GlobSegment DEEP = new GlobSegment(List.of());
  static final GlobSegment ANY = new GlobSegment(List.of("", ""));

  // Written out: the generated methods are slow in a cold JVM.
  @Override
  public boolean equals(Object other) {
    return other instanceof GlobSegment segment && texts.equals(segment.texts);
  }

  @Override
  public int hashCode() {
    return texts.hashCode();
  }

  static GlobSegment parse(String source) {
    if (source.equals("**")) {
      return DEEP;
    }
    List<String> texts = new ArrayList<>();
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < source.length(); i++) {
      char c = source.charAt(i);
      if (c == '*' && source.startsWith("*", i + 1)) {
        throw new IllegalArgumentException(
            "** stands for folders, so it needs a slash on each side, as in src/**/*.c");
      } else if (c == '*') {
        texts.add(text.toString());
        text.setLength(0);
      } else {
        text.append(c == '\\' && i + 1 < source.length() ? source.charAt(++i) : c);
      }
    }
    texts.add(text.toString());
    return new GlobSegment(List.copyOf(texts));
  }

  boolean deep() {
    return texts.isEmpty();
  }

  boolean literal() {
    return texts.size() == 1;
  }

  /** Whether a wildcard may match this part of a name at all. */
  static boolean visible(String part, boolean dotfiles) {
    if (part.isEmpty() || part.equals("..") || Names.isNoise(part)) {
      return false;
    }
    return dotfiles || part.charAt(0) != '.';
  }

  /**
   * Returns what its stars match in a part of a name, or null if the part does not fit. Earlier
   * stars take all that they can.
   */
  @Nullable List<String> match(String part, boolean dotfiles) {
    String head = texts.get(0);
    if (literal()) {
      return head.equals(part) ? List.of() : null;
    }
    String tail = texts.get(texts.size() - 1);
    int end = part.length() - tail.length();
    if (end < head.length()
        || !part.startsWith(head)
        || !part.endsWith(tail)
        || !visible(part, dotfiles || head.startsWith("."))) {
      return null;
    }
    String[] stars = new String[texts.size() - 1];
    for (int i = stars.length - 1; i > 0; i--) {
      String text = texts.get(i);
      int at = part.lastIndexOf(text, end - text.length());
      if (at < head.length()) {
        return null;
      }
      stars[i] = part.substring(at + text.length(), end);
      end = at;
    }
    stars[0] = part.substring(head.length(), end);
    return List.of(stars);
  }

  /** Whether some text matches both segments. Neither may be {@code **}. */
  boolean overlaps(GlobSegment other) {
    if (literal() || other.literal()) {
      GlobSegment text = literal() ? this : other;
      return (literal() ? other : this).match(text.texts.get(0), true) != null;
    }
    String head = texts.get(0);
    String otherHead = other.texts.get(0);
    String tail = texts.get(texts.size() - 1);
    String otherTail = other.texts.get(other.texts.size() - 1);
    return (head.startsWith(otherHead) || otherHead.startsWith(head))
        && (tail.endsWith(otherTail) || otherTail.endsWith(tail));
  }

  @Override
  public String toString() {
    return deep() ? "**" : String.join("*", texts.stream().map(Glob::escape).toList());
  }
}
