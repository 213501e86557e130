package jbuild.text;

import java.util.ArrayList;
import java.util.List;

/** Lists of names in messages. */
public final class Chains {
  private static final int LONGEST = 12;

  private Chains() {}

  /** The chain, with its middle left out if it is long. */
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
