package jbuild.tracing;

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
 * by then, and otherwise by those on disk. Each link on the way counts as looked at.
 */
final class PathResolver {
  /** Linux gives up after as many. */
  private static final int MOST_LINKS = 40;

  private final FileAccesses accesses;

  /** By path, the target of the link on disk, or nothing if there is no link. */
  private final Map<String, String> onDisk = new HashMap<>();

  PathResolver(FileAccesses accesses) {
    this.accesses = accesses;
  }

  /** The real path for an absolute one. */
  String resolve(String path, boolean followLast) {
    Deque<String> rest = new ArrayDeque<>(List.of(path.split("/", -1)));
    String current = "";
    int links = 0;
    boolean upwards = false;
    for (String part = rest.poll(); part != null; part = rest.poll()) {
      if (part.equals("..") && !current.isEmpty()) {
        // The way up is open only while the folder below exists.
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

  /** The target of the link under a real path, or nothing if there is no link. */
  String linkAt(String path) {
    FileUse use = accesses.find(path);
    if (use != null && use.replaced && use.movedFrom == null) {
      return Objects.requireNonNullElse(use.linkTarget, "");
    }
    // What the links there lead to depends on the process that asks.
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
