package jbuild.load;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import jbuild.environment.HomeFolder;
import jbuild.errors.BadRequest;
import jbuild.jvm.HeapLimits;
import jbuild.text.Decoder;
import jbuild.toml.TomlReader;

/**
 * Finds the project above a folder that includes it. Only jbuild.toml files are consulted, and only
 * for their {@code include}, so no code runs. A file of another owner is passed over, since anyone
 * may put one into a shared folder such as /tmp.
 */
final class IncludingProject {
  private IncludingProject() {}

  /**
   * The outermost folder whose jbuild.toml includes this one, directly or through others, or else
   * this folder itself.
   */
  static Path of(Path folder) {
    Path project = folder;
    for (Path above = folder.getParent(); above != null; above = above.getParent()) {
      if (Files.exists(above.resolve(ProjectLocation.TOML))
          && includes(above, project, new HashSet<>())) {
        project = above;
      }
    }
    return project;
  }

  private static boolean includes(Path folder, Path wanted, Set<Path> seen) {
    Path file = folder.resolve(ProjectLocation.TOML);
    try {
      if (!seen.add(folder.toRealPath())
          || !Files.isRegularFile(file)
          || !Files.getOwner(file).equals(Files.getOwner(wanted))) {
        return false;
      }
      for (String entry :
          TomlReader.includesIn(Decoder.read(file, file.toString(), HeapLimits.TOML))) {
        Path included = folder.resolve(HomeFolder.expand(entry)).normalize();
        if ((Files.isDirectory(included) && Files.isSameFile(included, wanted))
            || includes(included, wanted, seen)) {
          return true;
        }
      }
      return false;
    } catch (IOException | InvalidPathException | BadRequest e) {
      return false;
    }
  }
}
