package jbuild.plan;

import java.util.Collections;
import java.util.SortedSet;
import java.util.TreeSet;
import jbuild.text.Hash;

/** The files that a selection has now. It is patched as they come and go. */
public final class Listing {
  private final FileSet fileSet;
  private final SortedSet<String> names = new TreeSet<>();
  private long hash;

  Listing(FileSet fileSet) {
    this.fileSet = fileSet;
  }

  /** What it lists. */
  public FileSet fileSet() {
    return fileSet;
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
