package jbuild.strace;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Resolves a path as the kernel did at the time of a call: by the links that the command had made
 * by then, and otherwise by those on disk. Each link on the way is recorded as observed.
 */
final class PathResolver {
  /** The most links to follow in one path, which is also Linux's limit. */
  private static final int MOST_LINKS = 40;

  private final FileAccesses accesses;

  /** Remembers each path's link target on disk, or the empty string if it is not a link. */
  private final Map<String, String> onDisk = new HashMap<>();

  PathResolver(FileAccesses accesses) {
    this.accesses = accesses;
  }

  /**
   * Turns an absolute path into a real one. A link in its last part is followed only on request.
   */
  String resolve(String path, boolean followLast) {
    Deque<String> rest = new ArrayDeque<>(List.of(path.split("/", -1)));
    String current = "";
    int links = 0;
    boolean upwards = false;
    for (String part = rest.poll(); part != null; part = rest.poll()) {
      if (part.equals("..") && !current.isEmpty()) {
        // "folder/.." resolves only if the folder exists, so the command depends on that.
        accesses.observe(current, FileUse.Observation.FOUND);
        current = current.substring(0, current.lastIndexOf('/'));
        upwards = true;
      } else if (!part.isEmpty() && !part.equals(".") && !part.equals("..")) {
        String next = current + "/" + part;
        String target = (followLast || !rest.isEmpty()) && links < MOST_LINKS ? linkAt(next) : "";
        if (target.isEmpty()) {
          current = next;
          continue;
        }
        links++;
        accesses.observe(next, FileUse.Observation.LINK);
        current = target.startsWith("/") ? "" : current;
        List<String> parts = List.of(target.split("/", -1));
        for (int i = parts.size() - 1; i >= 0; i--) {
          rest.push(parts.get(i));
        }
      }
    }
    String real = current.isEmpty() ? "/" : current;
    FileUse use = accesses.of(real);
    use.reachedUpwards |= upwards;
    use.spelling = links > 0 && !path.contains("/..") ? path : use.spelling;
    return real;
  }

  /** The target of the link at a real path, or the empty string if it is not a link. */
  String linkAt(String path) {
    FileUse use = accesses.find(path);
    if (use != null && use.replaced && use.movedFrom == null) {
      return Objects.requireNonNullElse(use.linkTarget, "");
    }
    // Where these links lead depends on the process that asks, so jbuild cannot resolve them.
    if (path.startsWith("/proc/") || path.startsWith("/dev/fd") || path.startsWith("/dev/std")) {
      return "";
    }
    String target = onDisk.computeIfAbsent(path, PathResolver::readLink);
    String origin = use != null && use.movedFrom != null ? use.movedFrom : accesses.originOf(path);
    return target.isEmpty() ? onDisk.computeIfAbsent(origin, PathResolver::readLink) : target;
  }

  private static String readLink(String path) {
    try {
      Path link = Path.of(path);
      return Files.isSymbolicLink(link) ? Files.readSymbolicLink(link).toString() : "";
    } catch (IOException | InvalidPathException e) {
      return "";
    }
  }
}
