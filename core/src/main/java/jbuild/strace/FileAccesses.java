package jbuild.strace;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a job's traced commands did with each real path. It also models the files that they have
 * replaced or renamed so far, so that reading their own output does not count as an input.
 */
public final class FileAccesses {
  private final Map<String, FileUse> uses = new LinkedHashMap<>();
  private final Set<String> blindSpots = new LinkedHashSet<>();

  /** Whether the commands have renamed anything that existed before they began. */
  private boolean anyMoved;

  /** Creates an empty record. */
  public FileAccesses() {}

  /** What was done with each path, in the order of first use. */
  public Map<String, FileUse> uses() {
    return Collections.unmodifiableMap(uses);
  }

  /** The names of the calls, such as chroot, after which the traced paths cannot be trusted. */
  public Set<String> blindSpots() {
    return blindSpots;
  }

  FileUse of(String path) {
    return uses.computeIfAbsent(path, same -> new FileUse());
  }

  @Nullable FileUse find(String path) {
    return uses.get(path);
  }

  /** Records what the commands saw at a path, unless they can only have seen their own work. */
  void observe(String path, FileUse.Observation what) {
    FileUse use = of(path);
    if (!use.replaced) {
      of(originOf(path)).observations.add(what);
    } else if (what == FileUse.Observation.LISTED) {
      // A listing counts even for the commands' own folder, which may get other files before the
      // next run.
      of(use.movedFrom == null ? path : use.movedFrom).observations.add(what);
    }
  }

  /** The path that a file had before the commands renamed a folder above it. */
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

  /** Records that whatever was at a path has been removed or completely overwritten. */
  FileUse replace(String path) {
    FileUse use = of(path);
    use.changed = true;
    use.changes++;
    use.replaced = true;
    use.linkTarget = null;
    use.movedFrom = null;
    use.finishedAt = 0;
    return use;
  }

  /** Records a rename, which counts as reading the source, and returns the target's entry. */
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
