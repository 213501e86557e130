package jbuild.tracing;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What some traced commands did, by real path, and how they have changed the tree so far. */
public final class FileAccesses {
  private final Map<String, FileUse> uses = new LinkedHashMap<>();
  private final Set<String> blindSpots = new LinkedHashSet<>();

  /** Whether anything that is older than the commands has been renamed. */
  private boolean anyMoved;

  /** A record of nothing. */
  public FileAccesses() {}

  /** The paths, in the order of their first use. */
  public Map<String, FileUse> uses() {
    return Collections.unmodifiableMap(uses);
  }

  /** The names of the calls after which paths no longer mean what they mean here. */
  public Set<String> blindSpots() {
    return blindSpots;
  }

  FileUse of(String path) {
    return uses.computeIfAbsent(path, same -> new FileUse());
  }

  @Nullable FileUse find(String path) {
    return uses.get(path);
  }

  /** Notes a look at a path, unless all that it could show is the commands' own work. */
  void observe(String path, FileUse.Observation what) {
    FileUse use = of(path);
    if (!use.replaced) {
      of(originOf(path)).observations.add(what);
    } else if (what == FileUse.Observation.LISTED) {
      // A folder that stays may get other files before the next run.
      of(use.movedFrom == null ? path : use.movedFrom).observations.add(what);
    }
  }

  /** Where something lay before the commands renamed a folder around it. */
  String originOf(String path) {
    for (int slash = path.lastIndexOf('/');
        anyMoved && slash > 0;
        slash = path.lastIndexOf('/', slash - 1)) {
      FileUse folder = uses.get(path.substring(0, slash));
      if (folder != null && folder.movedFrom != null) {
        return folder.movedFrom + path.substring(slash);
      }
    }
    return path;
  }

  /** Notes that nothing is left of what was under a path. */
  FileUse replace(String path) {
    FileUse use = of(path);
    use.changed = true;
    use.replaced = true;
    use.linkTarget = null;
    use.movedFrom = null;
    use.finishedAt = 0;
    return use;
  }

  /** Moves what is under a path to another one, which is as good as reading it. */
  FileUse rename(String from, String to) {
    observe(from, FileUse.Observation.READ);
    FileUse source = of(from);
    String origin = source.replaced ? source.movedFrom : originOf(from);
    String link = source.linkTarget;
    if (source.madeFolder || origin != null) {
      for (String below :
          uses.keySet().stream().filter(path -> path.startsWith(from + "/")).toList()) {
        FileUse old = of(below);
        if (old.replaced) {
          FileUse moved = replace(to + below.substring(from.length()));
          moved.linkTarget = old.linkTarget;
          moved.movedFrom = old.movedFrom;
          moved.madeFolder = old.madeFolder;
          old.replaced = false;
          old.linkTarget = null;
          old.movedFrom = null;
        }
      }
    }
    replace(from);
    FileUse target = replace(to);
    target.linkTarget = link;
    target.movedFrom = origin;
    target.madeFolder = source.madeFolder;
    anyMoved |= origin != null;
    return target;
  }
}
