package jbuild.jobs;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import jbuild.files.FileState;
import jbuild.files.Names;
import jbuild.rules.Job;

/** A copy of a file of the user's, made because a job is about to overwrite that. */
record Keepsake(String name, Path copy, long identity) {
  private static final String FOLDER = Names.STATE + "/replaced";

  static Keepsake of(Names names, String name, long identity) throws IOException {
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
    return new Keepsake(name, copy, identity);
  }

  /**
   * Once the job has ended: puts the file back if nothing took its place, and keeps the copy only
   * if something else did.
   */
  void settle(Workshop workshop, Job job) throws IOException {
    Names names = workshop.names();
    FileState now = workshop.disk().look(name);
    if (!now.stamp().present()) {
      Files.createDirectories(names.path(name).getParent());
      Files.move(copy, names.path(name));
    } else if (now.identity() == identity) {
      Files.delete(copy);
    } else {
      workshop.warn(
          "%s has overwritten %s, which jbuild had not made like that. It is kept as %s."
              .formatted(job.rule(), name, names.of(copy)));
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
