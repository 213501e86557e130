package jbuild.files;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Where names really lead, once links to folders are followed. It looks at each folder once. */
public final class RealPaths {
  private final Names names;
  private final Map<String, Path> folders = new ConcurrentHashMap<>();

  /** One that has not looked yet. Use it only while no link is expected to change. */
  public RealPaths(Names names) {
    this.names = names;
  }

  /** The name of the real folder that holds a name, or nothing if no link is on the way there. */
  public String folderOf(String name) {
    String folder = Names.folderOf(Names.bare(name));
    Path real = folder(folder);
    return real.equals(names.path(folder)) ? "" : names.of(real);
  }

  /** The real path of a name itself: if it is a link, that of the link. */
  public Path of(String name) {
    return folder(Names.folderOf(name)).resolve(Names.last(name));
  }

  /** The real path of what a name leads to. */
  public Path target(String name) {
    return resolve(names.path(name));
  }

  private Path folder(String name) {
    return folders.computeIfAbsent(name, this::target);
  }

  /** A path that does not exist lies where its nearest folder that does exist leads. */
  private static Path resolve(Path path) {
    for (Path there = path; there != null; there = there.getParent()) {
      try {
        return there.toRealPath().resolve(there.relativize(path));
      } catch (IOException e) {
        // Its parent is tried next.
      }
    }
    return path;
  }
}
