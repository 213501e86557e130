package jbuild.outputs;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import jbuild.event.Listener;
import jbuild.files.Disk;
import jbuild.files.FileState;
import jbuild.files.Names;
import jbuild.model.Origin;
import jbuild.ownership.OwnedFile;
import jbuild.ownership.Ownership;
import jbuild.ownership.Provenance;
import org.jspecify.annotations.Nullable;

/** The copies in .jbuild/replaced/: makes them, puts them back, and tells the user of them. */
final class BackupFolder {
  private static final String FOLDER = Names.STATE + "/replaced";

  private final Disk disk;
  private final Names names;
  private final Ownership ownership;
  private final Listener listener;

  BackupFolder(Disk disk, Ownership ownership, Listener listener) {
    this.disk = disk;
    this.names = disk.names();
    this.ownership = ownership;
    this.listener = listener;
  }

  /**
   * Copies a file, and notes the copy in the ownership table until it is kept, dropped or put back.
   */
  Backup of(String name, long identity, @Nullable Provenance doubt, Origin origin)
      throws IOException {
    Path copy = copy(name);
    ownership.set(
        names.of(copy),
        new OwnedFile(name, OwnedFile.Role.BACKUP, origin, true, identity, Provenance.NONE));
    return new Backup(name, copy, identity, doubt);
  }

  /**
   * Copies a file to a free name. It is synchronized, since two jobs may choose the same name, or
   * tidy up the same folders.
   */
  private synchronized Path copy(String name) throws IOException {
    String inside = name.replaceAll("(?<=^|/)\\.\\.(?=/)", "_up").replaceFirst("^/", "_root/");
    Path copy = names.path(FOLDER);
    List<String> parts = List.of(inside.split("/", -1));
    for (int i = 0; i < parts.size(); i++) {
      Path next = copy.resolve(parts.get(i));
      boolean folder = i < parts.size() - 1;
      for (int n = 1;
          Files.exists(next, NOFOLLOW_LINKS)
              && !(folder && Files.isDirectory(next, NOFOLLOW_LINKS));
          n++) {
        next = copy.resolve(parts.get(i) + "." + n);
      }
      copy = next;
    }
    Files.createDirectories(copy.getParent());
    return Files.copy(names.path(name), copy, NOFOLLOW_LINKS, StandardCopyOption.COPY_ATTRIBUTES);
  }

  /** Keeps a copy for good, and tells the user what has happened to the file. */
  void keep(Backup backup, String whatHappened) {
    ownership.set(names.of(backup.copy()), null);
    listener.warn(
        "%s %s, which %s. It is kept as %s."
            .formatted(whatHappened, backup.name(), backup.reason(), names.of(backup.copy())));
  }

  /** Removes a copy that has proved needless. */
  void drop(Backup backup) throws IOException {
    Files.deleteIfExists(backup.copy());
    forget(backup);
  }

  /** Moves a copy back to its original name, which must be free. */
  void putBack(Backup backup) throws IOException {
    Files.createDirectories(names.path(backup.name()).getParent());
    Files.move(backup.copy(), names.path(backup.name()));
    forget(backup);
  }

  private synchronized void forget(Backup backup) {
    ownership.set(names.of(backup.copy()), null);
    Path folder = backup.copy().getParent();
    while (folder != null && folder.startsWith(names.path(FOLDER)) && folder.toFile().delete()) {
      folder = folder.getParent();
    }
  }

  /**
   * Drops, puts back or keeps a copy whose job was killed. A file that ends up with its old content
   * is the user's again.
   */
  void recover(String copy, OwnedFile entry) throws IOException {
    Backup backup = new Backup(entry.job(), names.path(copy), entry.identity(), null);
    FileState now = disk.look(backup.name());
    if (!disk.stamp(copy).present()) {
      ownership.set(copy, null);
    } else if (!now.stamp().present()) {
      putBack(backup);
    } else if (now.identity() == backup.identity()) {
      drop(backup);
    } else {
      keep(backup, "a job that was killed has overwritten");
    }
    if (disk.look(backup.name()).identity() == backup.identity()) {
      ownership.set(backup.name(), null);
    }
  }
}
