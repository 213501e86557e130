package jbuild.keys;

import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import jbuild.files.Names;
import jbuild.graph.Key;

/**
 * Makes the keys for how deep the project lies below a folder. A job that has read an absolute path
 * may have derived it from the project's own, as with $PWD/../common/v.h. Its result is then right
 * only for a project from which the same way up ends in the same folder.
 */
public final class ProjectDepth {
  private ProjectDepth() {}

  /**
   * Returns a key for the deepest folder that the project shares with each absolute name that a job
   * has read.
   *
   * @param reachedUpwards the names that count even if they share only the root, as system files do
   */
  public static List<Key> keysFor(
      Collection<String> read, Set<String> reachedUpwards, Names names) {
    Set<Key> keys = new LinkedHashSet<>();
    String root = names.root() + "/";
    for (String name : read) {
      if (name.startsWith("/")) {
        int shared = 0;
        while (shared < Math.min(name.length(), root.length())
            && name.charAt(shared) == root.charAt(shared)) {
          shared++;
        }
        int end =
            shared == name.length() && root.startsWith("/", shared)
                ? shared
                : name.lastIndexOf('/', shared - 1);
        if (end > 0 || reachedUpwards.contains(name)) {
          keys.add(new Key(Keys.DEPTH, name.substring(0, Math.max(1, end))));
        }
      }
    }
    return List.copyOf(keys);
  }

  /** The key for a job whose commands spell out the project's path, which no other checkout has. */
  public static List<Key> keysForCommands(Stream<String> texts, Names names) {
    String root = names.root().toString();
    return texts.anyMatch(text -> text.contains(root + "/"))
        ? List.of(new Key(Keys.DEPTH, root))
        : List.of();
  }

  /**
   * Returns the value of such a key: 1 plus the project's depth below the folder, or 0 if the
   * project lies elsewhere.
   */
  public static long below(String folder, Names names) {
    Path above = Path.of(folder);
    return names.root().startsWith(above)
        ? 1 + names.root().getNameCount() - above.getNameCount()
        : 0;
  }
}
