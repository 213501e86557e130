package jbuild.files;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * Expands the braces in a pattern, so that <code>*.{c,h}</code> becomes {@code *.c} and {@code
 * *.h}. Braces with no comma in them are plain text.
 */
final class BraceExpansion {
  private static final int MOST_ALTERNATIVES = 10_000;
  private static final int DEEPEST = 128;

  private BraceExpansion() {}

  static List<String> expand(String pattern) {
    Set<String> done = new LinkedHashSet<>();
    Deque<String> todo = new ArrayDeque<>(List.of(pattern));
    for (int steps = 0; !todo.isEmpty(); steps++) {
      if (steps > 2 * MOST_ALTERNATIVES) {
        throw new IllegalArgumentException(
            "it has more than " + MOST_ALTERNATIVES + " alternatives");
      }
      String next = todo.pop();
      List<Integer> marks = firstChoice(next);
      if (marks.isEmpty()) {
        done.add(next);
      }
      for (int i = marks.size() - 1; i > 0; i--) {
        todo.push(
            next.substring(0, marks.get(0))
                + next.substring(marks.get(i - 1) + 1, marks.get(i))
                + next.substring(marks.get(marks.size() - 1) + 1));
      }
    }
    return List.copyOf(done);
  }

  /**
   * Finds the first pair of braces to close that has a comma. Returns the positions of its opening
   * brace, its commas and its closing brace, or an empty list if there is no such pair.
   */
  private static List<Integer> firstChoice(String pattern) {
    Deque<List<Integer>> open = new ArrayDeque<>();
    for (int i = 0; i < pattern.length(); i++) {
      char c = pattern.charAt(i);
      if (c == '\\') {
        i++;
      } else if (c == '{') {
        open.push(new ArrayList<>(List.of(i)));
        if (open.size() > DEEPEST) {
          throw new IllegalArgumentException("its braces are more than " + DEEPEST + " deep");
        }
      } else if ((c == ',' || c == '}') && !open.isEmpty()) {
        open.element().add(i);
        if (c == '}') {
          List<Integer> marks = open.pop();
          if (marks.size() > 2) {
            return marks;
          }
        }
      }
    }
    return List.of();
  }
}
