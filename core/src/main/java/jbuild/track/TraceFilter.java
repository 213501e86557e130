package jbuild.track;

import java.io.File;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import jbuild.files.BuildFolder;
import jbuild.files.Disk;
import jbuild.files.FileState;
import jbuild.files.Names;
import jbuild.files.RealPaths;
import jbuild.files.Stamp;
import jbuild.plan.Job;
import jbuild.strace.FileAccesses;
import jbuild.strace.FileUse;
import jbuild.strace.FileUse.Observation;

/**
 * Sorts what a traced job did with files into sets of names: read, missed, written and so on. The
 * job depends on all that it learnt of a path before it had replaced what was there. If it went on
 * to change the path, it depends on the path as it left it.
 */
public final class TraceFilter {
  private static final Pattern IGNORED =
      Pattern.compile(
          "(/proc|/dev|/sys|/run|/var/run|/tmp/hsperfdata_[^/]*|\\.jbuild)(/.*)?|(/tmp|/var/tmp)(/[^/]*)?",
          Pattern.DOTALL);

  private static final Pattern SCRATCH = Pattern.compile("(/var)?/tmp/[^/]+");

  /** Depfiles, and the places where tools keep their caches and users keep no sources. */
  private static final Pattern CACHES =
      Pattern.compile(
          ".*\\.d|/(usr|var)/.*|(.*/)?(\\.(git|hg|svn|jj|[^/]*cache)|__pycache__|node_modules)/.*",
          Pattern.DOTALL);

  private static final Pattern IN_HIDDEN_FOLDER =
      Pattern.compile("(.*/)?\\.[^/]+/.*", Pattern.DOTALL);

  /** The files that the job read or ran. */
  public final Set<String> read = new LinkedHashSet<>();

  /** The names that it found without reading them. */
  public final Set<String> found = new LinkedHashSet<>();

  /** The names that it looked for and did not find. */
  final Set<String> missed = new LinkedHashSet<>();

  /** The folders that it listed. */
  public final Set<String> listed = new LinkedHashSet<>();

  /** The links that it followed or looked at. */
  final Set<String> links = new LinkedHashSet<>();

  /** The files that it looked at and then changed, with how it used each. */
  public final Map<String, FileUse> rewritten = new LinkedHashMap<>();

  /** The files whose times or mode it changed, but not their content. */
  public final Set<String> touched = new HashSet<>();

  /** All that it created, changed or removed, its outputs too. */
  public final Set<String> written = new LinkedHashSet<>();

  /** The names outside the project that it reached by going up from within it. */
  public final Set<String> reachedUpwards = new HashSet<>();

  /** The files directly in /tmp and /var/tmp that it used and left. They are in no other set. */
  public final Set<String> scratch = new HashSet<>();

  /** Why the trace is incomplete, as sentences for the user. */
  public final Set<String> gaps = new LinkedHashSet<>();

  /** For each existing file that the job moved, its old name by its new one. */
  private final Map<String, String> moved = new HashMap<>();

  private final Disk disk;
  private final Job job;
  private final long began;

  /**
   * Sorts the accesses of a job that has ended.
   *
   * @param began when the job began, on the clock of stamps
   */
  TraceFilter(FileAccesses accesses, TracePathNames naming, Disk disk, Job job, long began) {
    this.disk = disk;
    this.job = job;
    this.began = began;
    Set<String> temporary = new HashSet<>();
    accesses
        .uses()
        .forEach(
            (path, use) -> {
              if (use.madeFolder() && !new File(path).isDirectory()) {
                temporary.add(path);
              }
            });
    accesses
        .uses()
        .forEach(
            (path, use) -> {
              if (!(use.sawAnything() || use.changed() || use.touched())
                  || (isWithin(path, temporary) && !isMissedInProject(path, use))) {
                return;
              }
              String name = naming.of(path, use.spelling());
              if (SCRATCH.matcher(name).matches() && new File(path).isFile()) {
                scratch.add(name);
              }
              if (IGNORED.matcher(name).matches()
                  || (name.startsWith("/")
                      && !use.saw(Observation.LISTED)
                      && disk.names().root().startsWith(path))) {
                return;
              }
              if (!Names.isGarbled(name)) {
                String origin = use.movedFrom();
                if (origin != null) {
                  moved.put(name, naming.of(origin, null));
                }
                classify(name, use);
              } else if (use.sawAnything() && !use.changed()) {
                gaps.add(
                    "it uses "
                        + name
                        + ", whose name is not UTF-8, so a change to that file reruns nothing. Rename it.");
              }
            });
    accesses
        .blindSpots()
        .forEach(
            call ->
                gaps.add(
                    "it calls "
                        + call
                        + ", after which tracing may take one file for another. List its inputs in needs."));
  }

  /**
   * Whether the job looked in vain for a file in the project. That counts even in a temporary
   * folder, which the next run may find in place with the file in it.
   */
  private boolean isMissedInProject(String path, FileUse use) {
    return use.saw(Observation.MISSED)
        && !use.changed()
        && path.startsWith(disk.names().root() + "/");
  }

  private static boolean isWithin(String path, Set<String> folders) {
    return !folders.isEmpty() && Names.upwards(Names.parent(path)).anyMatch(folders::contains);
  }

  private void classify(String name, FileUse use) {
    if (use.reachedUpwards()) {
      reachedUpwards.add(name);
    }
    // A database is opened for writing also by those who only read it.
    if (use.changed() && !isUntouched(name)) {
      written.add(name);
      Stamp now = disk.stamp(name);
      add(listed, name, now.isFolder() && use.saw(Observation.LISTED));
      if (!(use.madeFolder() && now.isFolder())
          && (use.sawAnything() || (use.createdExclusively() && now.present()))) {
        rewritten.put(name, use);
      }
      return;
    }
    add(touched, name, use.touched());
    add(read, name, use.saw(Observation.READ));
    add(found, name, use.saw(Observation.FOUND));
    add(missed, name, use.saw(Observation.MISSED));
    add(listed, name, use.saw(Observation.LISTED));
    add(links, name, use.saw(Observation.LINK));
  }

  private static void add(Set<String> set, String name, boolean wanted) {
    if (wanted) {
      set.add(name);
    }
  }

  private boolean isUntouched(String name) {
    Stamp stamp = disk.stamp(name);
    FileState known = disk.lastSeen(name);
    return stamp.isFile()
        && !stamp.link()
        && (stamp.changedBefore(began)
            || (known != null && known.since() < began && known.stamp().sameAs(stamp)));
  }

  /** The files that it wrote, other than its outputs, and that are still there. */
  List<String> sideFiles() {
    return written.stream()
        .filter(name -> !job.writes(name) && !moved.containsKey(name) && disk.stamp(name).isFile())
        .sorted()
        .toList();
  }

  /** Whether it changed a file under any name, or renamed a folder around it. */
  boolean mayHaveChanged(String name) {
    RealPaths real = new RealPaths(disk.names());
    return touched.contains(name)
        || Stream.of(name, disk.names().of(real.of(name)), disk.names().of(real.target(name)))
            .flatMap(Names::upwards)
            .anyMatch(written::contains);
  }

  /** The files that may be the user's work, and that it read and then changed or removed. */
  List<String> rewrittenSources() {
    return rewritten.entrySet().stream()
        .filter(file -> file.getValue().saw(Observation.READ) && !isCreation(file.getValue()))
        .map(Map.Entry::getKey)
        .filter(
            name ->
                (disk.stamp(name).present()
                        ? mayBeSource(name, job)
                        : !CACHES.matcher(name).matches())
                    && !isMovedAside(name)
                    && !isInTaggedCache(name))
        .toList();
  }

  /** Whether a file lies below a CACHEDIR.TAG, with which Cargo, pytest and others mark caches. */
  private boolean isInTaggedCache(String name) {
    return Names.upwards(Names.parent(name))
        .anyMatch(folder -> Files.exists(disk.names().path(folder).resolve("CACHEDIR.TAG")));
  }

  /** Whether the old file lives on under a name that is none of the job's outputs, or is back. */
  private boolean isMovedAside(String name) {
    return moved.entrySet().stream()
        .anyMatch(
            move ->
                move.getValue().equals(name)
                    && !job.writes(move.getKey())
                    && !IGNORED.matcher(move.getKey()).matches());
  }

  /** Whether the job produced a file's content, as opposed to moving an existing file there. */
  boolean isOwnWork(String name) {
    return !moved.containsKey(name);
  }

  /** Whether it moved a file to one of its outputs. */
  boolean movedToOutput(String name) {
    return moved.entrySet().stream()
        .anyMatch(move -> move.getValue().equals(name) && job.writes(move.getKey()));
  }

  /** Whether a file that a job has changed seems to be one that it created. */
  static boolean isCreation(FileUse use) {
    return use.saw(Observation.MISSED) || use.createdExclusively() || use.openedToCreate();
  }

  /** Whether a file that a job has rewritten may be the user's work, and not a tool's state. */
  public static boolean mayBeSource(String name) {
    return !CACHES.matcher(name).matches() && !IN_HIDDEN_FOLDER.matcher(name).matches();
  }

  /**
   * As {@link #mayBeSource(String)}, where the folder of the job's build file may itself be hidden.
   */
  static boolean mayBeSource(String name, Job job) {
    BuildFolder folder = job.buildFolder();
    return mayBeSource(
        folder.holds(name) && !name.equals(folder.name())
            ? name.substring(Names.prefix(folder.name()).length())
            : name);
  }

  /** Whether a name is never an input, as those in /proc and /dev are not. */
  public static boolean isIgnored(String name) {
    return IGNORED.matcher(name).matches();
  }

  /** Takes some names as never used, so that the job does not come to depend on them. */
  public void drop(Predicate<String> unwanted) {
    Stream.of(read, found, missed, listed, links, written, rewritten.keySet())
        .forEach(names -> names.removeIf(unwanted));
  }
}
