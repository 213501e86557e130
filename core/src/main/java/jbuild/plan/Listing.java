package jbuild.plan;

import java.util.Collections;
import java.util.HashSet;
import java.util.NavigableSet;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import jbuild.snapshot.Section;
import jbuild.text.Hash;
import org.jspecify.annotations.Nullable;

/** The names of the files that a file set has now. The plan patches it as files come and go. */
public final class Listing {
  /**
   * The names that a listing has in a snapshot.
   *
   * @param section has the names of all listings, each after its listing's prefix
   * @param first the number of its first entry there
   */
  record Saved(Section section, String prefix, int first, int count) {}

  private final FileSet fileSet;

  /** All the names or, while there are {@link #saved} ones, those that were added to these. */
  private final NavigableSet<String> names = new TreeSet<>();

  private @Nullable Saved saved;
  private final Set<String> removedFromSaved = new HashSet<>();
  private long hash;

  Listing(FileSet fileSet) {
    this.fileSet = fileSet;
  }

  Listing(FileSet fileSet, long hash, Saved saved) {
    this.fileSet = fileSet;
    this.hash = hash;
    this.saved = saved;
  }

  public FileSet fileSet() {
    return fileSet;
  }

  /** A live view of the names. */
  public SortedSet<String> names() {
    if (saved != null) {
      for (int i = 0; i < saved.count; i++) {
        names.add(saved.section.key(saved.first + i).substring(saved.prefix.length()));
      }
      removedFromSaved.forEach(names::remove);
      removedFromSaved.clear();
      saved = null;
    }
    return Collections.unmodifiableSortedSet(names);
  }

  /** Whether it has no name. */
  public boolean isEmpty() {
    return names.isEmpty() && (saved == null || saved.count == removedFromSaved.size());
  }

  /** A hash of the names. */
  public long hash() {
    return hash;
  }

  /** Adds or removes a name, and returns whether that changed the listing. */
  boolean set(String name, boolean present) {
    boolean changed;
    if (saved != null && saved.section.find(saved.prefix + name) >= 0) {
      changed = present ? removedFromSaved.remove(name) : removedFromSaved.add(name);
    } else {
      changed = present ? names.add(name) : names.remove(name);
    }
    if (changed) {
      hash += present ? Hash.of(name) : -Hash.of(name);
    }
    return changed;
  }
}
