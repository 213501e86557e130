package jbuild.jobs;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Comparator;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import jbuild.event.Event;
import jbuild.files.FileState;
import jbuild.files.Names;
import jbuild.rules.Job;
import jbuild.rules.Owned;
import jbuild.text.Causes;

/** Removes files that jbuild owns, unless someone has changed them. */
public final class Remover {
  private final Workshop workshop;

  /** Deepest first. */
  private final NavigableSet<String> emptied = new TreeSet<>(Comparator.reverseOrder());

  /** A remover for a project's files. */
  public Remover(Workshop workshop) {
    this.workshop = workshop;
  }

  /** Finishes the bookkeeping of the jobs that were running when jbuild was killed. */
  public static void recover(Workshop workshop) throws IOException {
    Map<String, Owned> keepsakes = new TreeMap<>();
    for (Map.Entry<String, Owned> entry : workshop.ledger().all().entrySet()) {
      if (entry.getValue().role() == Owned.Role.OPEN_FOLDER) {
        FolderOutput.recover(workshop, entry.getKey(), entry.getValue());
      } else if (entry.getValue().role() == Owned.Role.KEEPSAKE && !workshop.dryRun()) {
        keepsakes.put(entry.getKey(), entry.getValue());
      }
    }
    for (Map.Entry<String, Owned> entry : keepsakes.entrySet()) {
      Keepsake.recover(workshop, entry.getKey(), entry.getValue());
    }
  }

  /** Gives a name up, and returns whether it was removed. A folder waits for {@link #tidy}. */
  public boolean remove(String name, Owned owned) {
    tidyAround(name);
    if (!owned.isFile()) {
      return false;
    }
    FileState state = workshop.disk().look(name);
    boolean there =
        (state.stamp().isFile() || state.stamp().link()) && owned.role() != Owned.Role.REWRITTEN;
    boolean changed = owned.certain() && owned.identity() != state.identity();
    try {
      if (there && changed) {
        workshop.warn(name + " was changed after jbuild made it, so it stays, and is now yours.");
      } else if (there) {
        delete(name, owned);
      }
    } catch (IOException e) {
      workshop.warn("cannot remove " + name + ": " + Causes.of(e));
      return false;
    }
    workshop.ledger().set(name, null);
    return there && !changed;
  }

  void tidyAround(String name) {
    String folder = Job.isFolder(name) ? Names.bare(name) : Names.parent(name);
    while (folder != null && emptied.add(folder + "/")) {
      folder = Names.parent(folder);
    }
  }

  private void delete(String name, Owned owned) throws IOException {
    if (!workshop.dryRun()) {
      if (!owned.certain()) {
        Keepsake.copy(workshop.names(), name);
      }
      Files.deleteIfExists(workshop.names().path(name));
    }
    workshop.listener().on(new Event.Removed(name, workshop.dryRun()));
  }

  /** Removes the folders that removals have emptied. No job may be running. */
  public void tidy(Predicate<String> wanted) {
    for (String folder : emptied) {
      if (!workshop.dryRun() && !wanted.test(folder)) {
        Folders.removeIfEmpty(workshop, folder);
      }
    }
    emptied.clear();
  }
}
