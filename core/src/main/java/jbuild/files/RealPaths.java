package jbuild.files;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Finds where names really lead once symbolic links are followed. It remembers each folder's real
 * path, so an instance should be used only while no link is expected to change.
 */
public final class RealPaths {
  /** The most links to follow in one path, which is also Linux's limit. */
  private static final int MOST_LINKS = 40;

  private final Names names;
  private final Map<String, Path> folders = new ConcurrentHashMap<>();

  /** Creates an instance that has resolved nothing yet. */
  public RealPaths(Names names) {
    this.names = names;
  }

  /**
   * Returns the real location of the folder that holds a name, or the empty string if no link is on
   * the way there. The result is relative as far as the links are, so that it stays the same when
   * they move with the project.
   */
  public String folderOf(String name) {
    String folder = Names.folderOf(Names.bare(name));
    if (folder(folder).equals(names.path(folder))) {
      return "";
    }
    Deque<Path> rest = new ArrayDeque<>();
    Path.of(folder).forEach(rest::add);
    Path way = Path.of(folder.startsWith("/") ? "/" : "");
    int links = 0;
    for (Path part = rest.poll(); part != null; part = rest.poll()) {
      Path next = way.resolve(part).normalize();
      Path target = links < MOST_LINKS ? linkAt(names.root().resolve(next)) : null;
      if (target == null) {
        way = next;
      } else {
        links++;
        way = target.isAbsolute() ? target.getRoot() : way;
        for (int i = target.getNameCount() - 1; i >= 0; i--) {
          rest.push(target.getName(i));
        }
      }
    }
    return names.of(way);
  }

  private static @Nullable Path linkAt(Path path) {
    try {
      return Files.isSymbolicLink(path) ? Files.readSymbolicLink(path) : null;
    } catch (IOException e) {
      return null;
    }
  }

  /** The real path of a name, with links followed in its folders but not in its last part. */
  public Path of(String name) {
    return folder(Names.folderOf(name)).resolve(Names.last(name));
  }

  /** The real path of a name, with all links followed. */
  public Path target(String name) {
    return resolve(names.path(name));
  }

  private Path folder(String name) {
    return folders.computeIfAbsent(name, this::target);
  }

  /** Resolves the longest part of the path that exists, and appends the rest unchanged. */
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
