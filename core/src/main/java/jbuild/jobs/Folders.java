package jbuild.jobs;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import jbuild.files.Disk;
import jbuild.files.Names;
import jbuild.files.Stamp;
import jbuild.rules.Origin;
import jbuild.rules.Owned;

/** Makes the folders that hold outputs, and removes those that jbuild made once they are empty. */
final class Folders {
  private Folders() {}

  static void create(Workshop workshop, String folder, Origin origin) throws IOException {
    Path path = workshop.names().path(folder);
    if (path.toFile().isDirectory()) {
      return;
    }
    String parent = Names.parent(folder);
    if (parent != null) {
      create(workshop, parent, origin);
    }
    workshop.ledger().set(folder + "/", new Owned("", Owned.Role.FOLDER, origin, true, 0));
    if (!path.toFile().mkdir() && !path.toFile().isDirectory()) {
      workshop.ledger().set(folder + "/", null);
      Files.createDirectory(path);
    }
  }

  /** Removes a folder, whose name ends in a slash, if it is jbuild's and empty. */
  static boolean removeIfEmpty(Workshop workshop, String folder) {
    if (workshop.ledger().get(folder) == null) {
      return false;
    }
    Path path = workshop.names().path(Names.bare(folder));
    boolean gone = !Files.isDirectory(path, NOFOLLOW_LINKS) || path.toFile().delete();
    if (gone) {
      workshop.ledger().set(folder, null);
    }
    return gone;
  }

  /** Every file and link in and below a folder. It follows no link, and skips tools' own files. */
  static List<String> contents(Disk disk, String top, Consumer<String> folders) {
    List<String> files = new ArrayList<>();
    Deque<String> todo = new ArrayDeque<>(List.of(Names.bare(top)));
    while (!todo.isEmpty()) {
      for (String name : disk.list(todo.remove())) {
        Stamp stamp = Names.isNoise(Names.last(name)) ? null : disk.stamp(name);
        if (stamp != null && (stamp.isFile() || stamp.link())) {
          files.add(name);
        } else if (stamp != null && stamp.isFolder()) {
          folders.accept(name);
          todo.add(name);
        }
      }
    }
    return files;
  }
}
