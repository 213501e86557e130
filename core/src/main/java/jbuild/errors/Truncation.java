package jbuild.errors;

import java.util.ArrayList;
import java.util.List;

/** Keeps the lists and the texts in messages short. */
public final class Truncation {
  private static final int LONGEST = 12;

  private static final int LONGEST_NAME = 400;
  private static final int LONGEST_TEXT = 4000;

  private Truncation() {}

  /** Leaves out the middle of a name or a pattern if it is very long. */
  public static String shortName(String name) {
    return abridged(name, LONGEST_NAME);
  }

  /** Leaves out the middle of a command if it is very long. */
  public static String shortCommand(String command) {
    return abridged(command, LONGEST_TEXT);
  }

  private static String abridged(String text, int longest) {
    int length = text.codePointCount(0, text.length());
    if (length <= longest) {
      return text;
    }
    int kept = longest / 4;
    return text.substring(0, text.offsetByCodePoints(0, kept))
        + " ["
        + (length - 2 * kept)
        + " more characters] "
        + text.substring(text.offsetByCodePoints(text.length(), -kept));
  }

  /** Replaces the middle of a long list with an item that says how many were left out. */
  public static List<String> abridged(List<String> chain) {
    if (chain.size() <= LONGEST) {
      return chain;
    }
    int half = LONGEST / 2;
    List<String> shorter = new ArrayList<>(chain.subList(0, half));
    shorter.add("(" + (chain.size() - 2 * half) + " more)");
    shorter.addAll(chain.subList(chain.size() - half, chain.size()));
    return shorter;
  }
}
