package jbuild.cleanup;

import java.io.IOException;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import jbuild.files.Names;
import jbuild.outputs.FolderOutput;
import jbuild.outputs.OutputTree;
import jbuild.ownership.OwnedFile;
import jbuild.plan.Job;
import jbuild.track.ByProducts;

/** Finishes the bookkeeping of the jobs that were running when jbuild was killed. */
public final class CrashRecovery {
  private final OutputTree tree;

  /** The folders in which a job may have left a temporary file. */
  private final Set<String> folders = new HashSet<>();

  public CrashRecovery(OutputTree tree) {
    this.tree = tree;
  }

  /** Gives those jobs the files that they left, marked as uncertain. This changes no file. */
  public void repairOwnership() {
    for (Map.Entry<String, OwnedFile> entry : tree.ownership().unfinished().entrySet()) {
      OwnedFile owned = entry.getValue();
      if (owned.role() == OwnedFile.Role.OPEN_FOLDER
          && Names.isFolder(Job.targetOf(entry.getKey()))) {
        folders.add(Names.bare(Job.targetOf(entry.getKey())));
        FolderOutput.recover(tree, entry.getKey(), owned, folders::add);
      } else if (owned.role() == OwnedFile.Role.OPEN_FOLDER) {
        ByProducts.recover(tree.disk(), tree.ownership(), entry.getKey(), owned);
      } else if (!owned.certain()) {
        folders.add(Names.folderOf(entry.getKey()));
      }
    }
  }

  /**
   * Removes those jobs' temporary files, and drops, puts back or keeps their backups. Call {@link
   * #repairOwnership} first.
   */
  public void repairFiles() throws IOException {
    for (String folder : folders) {
      tree.guard().removeTemporaryFiles(folder);
    }
    tree.guard().recoverBackups();
  }
}
