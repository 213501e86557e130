package jbuild.plan;

import java.util.Collections;
import java.util.SortedSet;
import java.util.TreeSet;
import jbuild.text.Hash;

/** The names of the files that a file set has now. The plan patches it as files come and go. */
public final class Listing {
  private final FileSet fileSet;
  private final SortedSet<String> names = new TreeSet<>();
  private long hash;

  Listing(FileSet fileSet) {
    this.fileSet = fileSet;
  }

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

  /** Adds or removes a name, and returns whether that changed the listing. */
  boolean set(String name, boolean present) {
    boolean changed = present ? names.add(name) : names.remove(name);
    if (changed) {
      hash += present ? Hash.of(name) : -Hash.of(name);
    }
    return changed;
  }
}
