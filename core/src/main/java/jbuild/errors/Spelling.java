package jbuild.errors;

import java.util.Collection;
import java.util.Locale;
import java.util.Optional;

/** Finds what a mistyped name was meant to be. */
public final class Spelling {
  /**
   * Longer words get no suggestion: nobody types them, and the time grows with the length squared.
   */
  private static final int LONGEST = 1000;

  private Spelling() {}

  /**
   * The candidate that is closest to the word, if one is close enough for the word to be a typo.
   */
  public static Optional<String> nearest(String word, Collection<String> candidates) {
    String best = null;
    int bestDistance = Math.min(3, (word.length() + 1) / 3) + 1;
    String lower = word.toLowerCase(Locale.ROOT);
    for (String candidate : candidates) {
      if (word.length() > LONGEST
          || candidate.equals(word)
          || Math.abs(candidate.length() - word.length()) > bestDistance) {
        continue;
      }
      int distance = distance(lower, candidate.toLowerCase(Locale.ROOT));
      if (distance < bestDistance
          || (distance == bestDistance && best != null && candidate.compareTo(best) < 0)) {
        best = candidate;
        bestDistance = distance;
      }
    }
    return Optional.ofNullable(best);
  }

  /** A "Did you mean" sentence to append to a message, or the empty string if nothing is close. */
  public static String suggest(String word, Collection<String> candidates) {
    return nearest(word, candidates).map(name -> " Did you mean \"" + name + "\"?").orElse("");
  }

  /** Counts insertions, deletions, replacements and swaps of neighbours. */
  private static int distance(String a, String b) {
    int[][] table = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          table[i][j] = i + j;
          continue;
        }
        int replace = table[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        table[i][j] = Math.min(replace, Math.min(table[i - 1][j], table[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          table[i][j] = Math.min(table[i][j], table[i - 2][j - 2] + 1);
        }
      }
    }
    return table[a.length()][b.length()];
  }
}
