package jbuild.rules;

import java.util.Collections;
import java.util.SortedSet;
import java.util.TreeSet;
import jbuild.text.Hash;

/** The files that a selection has now. It is patched as they come and go. */
public final class Listing {
  private final Selection selection;
  private final SortedSet<String> names = new TreeSet<>();
  private long hash;

  Listing(Selection selection) {
    this.selection = selection;
  }

  /** What it lists. */
  public Selection selection() {
    return selection;
  }

  /** A live view of the names. */
  public SortedSet<String> names() {
    return Collections.unmodifiableSortedSet(names);
  }

  /** A hash of the names. */
  public long hash() {
    return hash;
  }

  /** Returns whether that was a change. */
  boolean set(String name, boolean present) {
    boolean changed = present ? names.add(name) : names.remove(name);
    if (changed) {
      hash += present ? Hash.of(name) : -Hash.of(name);
    }
    return changed;
  }
}
