package jbuild.sharing;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import jbuild.cache.Cache;
import jbuild.cache.CachedResult;
import jbuild.cache.Digest;
import jbuild.cache.InvalidResponse;
import jbuild.cache.JobResult;
import jbuild.cache.ServerBackoff;
import jbuild.event.Event;
import jbuild.event.Listener;
import jbuild.files.Disk;
import jbuild.files.FileState;
import jbuild.files.Names;
import jbuild.files.Stamp;
import jbuild.graph.RunRecord;
import jbuild.keys.Keys;
import jbuild.ownership.OwnedFile;
import jbuild.ownership.Ownership;
import jbuild.ownership.Provenance;
import jbuild.track.TraceFilter;
import org.jspecify.annotations.Nullable;

/**
 * Stores the result of a job that has just run, unless there is doubt that it is the whole result.
 */
record CacheWriter(CacheEntry entry, Disk disk, Ownership ownership, Listener listener) {
  private static final int MOST_RESULTS = 8;

  /** Stores the job's files and what it printed. */
  void store(ServerBackoff<Cache> cache, String printed, @Nullable TraceFilter traced) {
    List<RunRecord.Dependency> all = entry.dependencies();
    List<String> names = ownership.filesOf(entry.job);
    String reason = reasonNotToStore(all, names, traced);
    if (reason != null) {
      listener.on(new Event.Detail(entry.job.target() + " is not cached: " + reason + "."));
      return;
    }
    List<RunRecord.Dependency> found =
        all.subList(entry.knownBefore, all.size()).stream()
            .filter(used -> used.key().kind() != Keys.REMADE)
            .toList();
    try {
      cache.attempt(
          opened -> {
            Map<Digest, Path> files = new HashMap<>();
            List<JobResult.Item> items = pack(names, files);
            if (items != null) {
              List<CachedResult> kept =
                  new ArrayList<>(List.of(new CachedResult(found, new JobResult(items, printed))));
              earlierResults(opened).stream()
                  .filter(other -> !other.found().equals(found))
                  .limit(MOST_RESULTS - 1)
                  .forEach(kept::add);
              opened.put(entry.key, CachedResult.write(entry.key, kept), files);
            }
            return true;
          });
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private @Nullable String reasonNotToStore(
      List<RunRecord.Dependency> used, List<String> made, @Nullable TraceFilter traced) {
    for (RunRecord.Dependency one : used) {
      if (one.key().equals(Keys.ALWAYS)) {
        return "it always reruns";
      } else if (one.key().kind() == Keys.REWRITTEN && one.seen() != FileState.ABSENT) {
        return "it both reads and writes " + one.key().name();
      }
    }
    if (traced != null && !traced.gaps.isEmpty()) {
      return "its trace is incomplete";
    }
    for (String name : made) {
      OwnedFile owned = ownership.get(name);
      if (!entry.job.writes(name)) {
        return "it named " + name + " as an output while it ran";
      } else if (owned != null && owned.provenance().kind() != Provenance.Kind.REPRODUCIBLE) {
        return name + " may not be its own work";
      } else if (isPrivate(name)) {
        return name + " is private, and would come back readable";
      }
    }
    return entry.job.outputs().stream()
        .filter(Names::isFolder)
        .map(this::unownedIn)
        .filter(Objects::nonNull)
        .findFirst()
        .map(name -> "nothing says whether " + name + " is part of its result")
        .orElse(null);
  }

  /**
   * Whether fewer users may read a file than a newly created one, for which the lock file stands.
   */
  private boolean isPrivate(String name) {
    try {
      Set<PosixFilePermission> lacking =
          new HashSet<>(Files.getPosixFilePermissions(disk.names().path(Names.STATE + "/lock")));
      lacking.retainAll(Set.of(PosixFilePermission.GROUP_READ, PosixFilePermission.OTHERS_READ));
      lacking.removeAll(Files.getPosixFilePermissions(disk.names().path(name), NOFOLLOW_LINKS));
      return !lacking.isEmpty();
    } catch (IOException | UnsupportedOperationException e) {
      return false;
    }
  }

  /**
   * Returns a name in a folder output that no job owns, or null. It may be part of the result, if a
   * tool found it up to date and left it.
   */
  private @Nullable String unownedIn(String top) {
    Deque<String> todo = new ArrayDeque<>(List.of(Names.bare(top)));
    for (String folder = todo.poll(); folder != null; folder = todo.poll()) {
      for (String name : disk.list(folder)) {
        Stamp stamp = disk.stamp(name);
        boolean isFolder = stamp.isFolder() && !stamp.link();
        if (ownership.get(isFolder ? name + "/" : name) == null
            && !(isFolder && !disk.list(name).isEmpty())) {
          return name;
        } else if (isFolder) {
          todo.add(name);
        }
      }
    }
    return null;
  }

  private List<CachedResult> earlierResults(Cache opened) throws IOException, InterruptedException {
    try {
      return entry.results(opened);
    } catch (InvalidResponse e) {
      return List.of();
    }
  }

  /**
   * Lists the job's outputs for the cache, and adds their contents to {@code files}. Returns null
   * if someone has changed one since the job ended.
   */
  private @Nullable List<JobResult.Item> pack(List<String> names, Map<Digest, Path> files)
      throws IOException {
    List<JobResult.Item> items = new ArrayList<>();
    ownership.extras(entry.job.id()).stream()
        .filter(Names::isFolder)
        .forEach(
            folder ->
                items.add(new JobResult.Item(Names.bare(folder), JobResult.Kind.FOLDER, null, "")));
    for (String name : names) {
      Path path = disk.names().path(name);
      Stamp stamp = disk.stamp(name);
      if (stamp.link()) {
        items.add(
            new JobResult.Item(
                name, JobResult.Kind.LINK, null, Files.readSymbolicLink(path).toString()));
      } else if (stamp.isFile()) {
        Digest content = Digest.of(path);
        files.put(content, path);
        items.add(JobResult.Item.file(name, content, stamp.executable()));
      }
      OwnedFile owned = ownership.get(name);
      if (owned == null || owned.identity() != disk.look(name).identity()) {
        return null;
      }
    }
    return items;
  }
}
