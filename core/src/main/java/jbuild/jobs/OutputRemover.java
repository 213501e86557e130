package jbuild.jobs;

import java.io.IOException;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import jbuild.errors.IoErrors;
import jbuild.event.Event;
import jbuild.files.Names;
import jbuild.ownership.OwnedFile;
import jbuild.plan.Job;
import jbuild.track.ByProducts;

/** Has owned files removed, reports them, and then has the folders removed that are left empty. */
public final class OutputRemover {
  private final Workshop workshop;

  /** Deepest first. */
  private final NavigableSet<String> emptied = new TreeSet<>(Comparator.reverseOrder());

  /** A remover for a project's files. */
  public OutputRemover(Workshop workshop) {
    this.workshop = workshop;
  }

  /** Finishes the bookkeeping of the jobs that were running when jbuild was killed. */
  public static void recover(Workshop workshop) throws IOException {
    new OwnershipMigration(workshop).run();
    Set<String> folders = new HashSet<>();
    for (Map.Entry<String, OwnedFile> entry : workshop.ownership().all().entrySet()) {
      OwnedFile owned = entry.getValue();
      if (owned.role() == OwnedFile.Role.OPEN_FOLDER
          && Names.isFolder(Job.targetOf(entry.getKey()))) {
        folders.add(Names.bare(Job.targetOf(entry.getKey())));
        FolderOutput.recover(workshop, entry.getKey(), owned, folders::add);
      } else if (owned.role() == OwnedFile.Role.OPEN_FOLDER) {
        ByProducts.recover(workshop.disk(), workshop.ownership(), entry.getKey(), owned);
      } else if (!owned.certain()) {
        folders.add(Names.folderOf(entry.getKey()));
      }
    }
    for (String folder : folders) {
      workshop.guard().removeTemporaryFiles(folder);
    }
    workshop.guard().recoverBackups();
  }

  /** Gives a name up, and returns whether it was removed. A folder waits for {@link #tidy}. */
  public boolean remove(String name, OwnedFile owned) {
    tidyAround(name);
    if (!owned.isFile()) {
      return false;
    }
    try {
      boolean removed = workshop.guard().remove(name, owned);
      if (removed) {
        workshop.listener().on(new Event.Removed(name, workshop.dryRun()));
      }
      return removed;
    } catch (IOException e) {
      workshop.warn("cannot remove " + name + ": " + IoErrors.of(e));
      return false;
    }
  }

  void tidyAround(String name) {
    String folder = Names.isFolder(name) ? Names.bare(name) : Names.parent(name);
    while (folder != null && emptied.add(folder + "/")) {
      folder = Names.parent(folder);
    }
  }

  /** Removes the folders that removals have emptied. No job may be running. */
  public void tidy(Predicate<String> wanted) {
    for (String folder : emptied) {
      if (!workshop.dryRun() && !wanted.test(folder)) {
        workshop.guard().removeFolder(folder);
      }
    }
    emptied.clear();
  }
}
