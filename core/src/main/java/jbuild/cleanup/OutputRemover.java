package jbuild.cleanup;

import java.io.IOException;
import java.util.Comparator;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.Predicate;
import jbuild.errors.IoErrors;
import jbuild.event.Listener;
import jbuild.files.Names;
import jbuild.outputs.Removal;
import jbuild.ownership.OwnedFile;

/**
 * Removes owned files through a {@link Removal}, and afterwards the folders that this has left
 * empty.
 */
final class OutputRemover {
  /** The folders that may have become empty, the deepest first. */
  private final NavigableSet<String> emptied = new TreeSet<>(Comparator.reverseOrder());

  private final Removal removal;
  private final Listener listener;

  OutputRemover(Removal removal, Listener listener) {
    this.removal = removal;
    this.listener = listener;
  }

  /**
   * Removes an owned file, and returns whether the name must be looked at again. A folder is left
   * for {@link #tidy}.
   */
  boolean remove(String name, OwnedFile owned) {
    tidyAround(name);
    try {
      return owned.isFile() && removal.removeFile(name, owned);
    } catch (IOException e) {
      listener.warn("cannot remove " + name + ": " + IoErrors.of(e));
      return true;
    }
  }

  /** Has the next {@link #tidy} look at the folders around a name. */
  void tidyAround(String name) {
    String folder = Names.isFolder(name) ? Names.bare(name) : Names.parent(name);
    while (folder != null && emptied.add(folder + "/")) {
      folder = Names.parent(folder);
    }
  }

  /** Removes the folders that removals have emptied. No job may be running. */
  void tidy(Predicate<String> wanted) {
    emptied.stream().filter(wanted.negate()).forEach(removal::removeFolder);
    emptied.clear();
  }
}
