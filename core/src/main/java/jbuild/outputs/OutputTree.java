package jbuild.outputs;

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
import jbuild.files.RealPaths;
import jbuild.files.Stamp;
import jbuild.model.Origin;
import jbuild.ownership.OwnedFile;
import jbuild.ownership.Ownership;
import jbuild.ownership.Provenance;

/**
 * The project's files as a place for outputs: what is on disk, which job owns each file, and the
 * guard through which any is overwritten. It also makes and lists the folders that hold outputs.
 */
public record OutputTree(Disk disk, Ownership ownership, OutputGuard guard) {

  /** Makes a folder and those above it, and notes each new one as jbuild's own. */
  public void createFolder(String folder, Origin origin) throws IOException {
    Path path = disk.names().path(folder);
    if (path.toFile().isDirectory()) {
      return;
    }
    String parent = Names.parent(folder);
    if (parent != null) {
      createFolder(parent, origin);
    }
    ownership.set(folder + "/", folderEntry(folder, "", origin));
    if (!path.toFile().mkdir() && !path.toFile().isDirectory()) {
      ownership.set(folder + "/", null);
      Files.createDirectory(path);
    }
  }

  /** Makes the ownership entry for a new folder. The job's id is empty if jbuild itself made it. */
  OwnedFile folderEntry(String folder, String job, Origin origin) {
    return new OwnedFile(
        job,
        OwnedFile.Role.FOLDER,
        origin,
        true,
        0,
        Provenance.reproducible(new RealPaths(disk.names()).folderOf(folder)));
  }

  /**
   * Returns every file and link in and below a folder, and passes each subfolder to {@code
   * folders}. It follows no link, and skips tools' own files.
   */
  List<String> contents(String top, Consumer<String> folders) {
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
