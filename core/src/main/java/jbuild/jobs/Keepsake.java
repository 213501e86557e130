package jbuild.jobs;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import jbuild.files.FileState;
import jbuild.files.Names;
import jbuild.rules.Origin;
import jbuild.rules.Owned;

/** A copy of a file of the user's, made because a job is about to overwrite that. */
record Keepsake(String name, Path copy, long identity) {
  private static final String FOLDER = Names.STATE + "/replaced";

  /** Copies the file, and notes that in the ledger until it is settled. */
  static Keepsake of(Workshop workshop, String name, long identity, Origin origin)
      throws IOException {
    Path copy = copy(workshop.names(), name);
    workshop
        .ledger()
        .set(
            workshop.names().of(copy),
            new Owned(name, Owned.Role.KEEPSAKE, origin, true, identity));
    return new Keepsake(name, copy, identity);
  }

  /** Settles a copy whose job was killed. A file that is as it was is the user's again. */
  static void recover(Workshop workshop, String copy, Owned entry) throws IOException {
    String name = entry.job();
    if (workshop.disk().stamp(copy).present()) {
      new Keepsake(name, workshop.names().path(copy), entry.identity())
          .settle(workshop, "a job that was killed");
    }
    if (workshop.disk().look(name).identity() == entry.identity()) {
      workshop.ledger().set(name, null);
    }
    workshop.ledger().set(copy, null);
  }

  /** Copies a file to a free name among the replaced ones. */
  static Path copy(Names names, String name) throws IOException {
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
    // Another job may be tidying up the same folders.
    synchronized (Keepsake.class) {
      Files.createDirectories(copy.getParent());
      Files.copy(names.path(name), copy, NOFOLLOW_LINKS, StandardCopyOption.COPY_ATTRIBUTES);
    }
    return copy;
  }

  /**
   * Once the job has ended: puts the file back if nothing took its place, and keeps the copy only
   * if something else did.
   */
  void settle(Workshop workshop, String culprit) throws IOException {
    Names names = workshop.names();
    workshop.ledger().set(names.of(copy), null);
    FileState now = workshop.disk().look(name);
    if (!now.stamp().present()) {
      Files.createDirectories(names.path(name).getParent());
      Files.move(copy, names.path(name));
    } else if (now.identity() == identity) {
      Files.delete(copy);
    } else {
      workshop.warn(
          "%s has overwritten %s, which jbuild had not made like that. It is kept as %s."
              .formatted(culprit, name, names.of(copy)));
      return;
    }
    synchronized (Keepsake.class) {
      Path folder = copy.getParent();
      while (folder != null && folder.startsWith(names.path(FOLDER)) && folder.toFile().delete()) {
        folder = folder.getParent();
      }
    }
  }
}
