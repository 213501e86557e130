package jbuild.jobs;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import jbuild.exec.Accesses;
import jbuild.files.Disk;
import jbuild.files.FileState;
import jbuild.files.Names;
import jbuild.files.Stamp;
import jbuild.rules.Job;

/** What a traced job did with files, by their names, less all that is no input of any build. */
final class Sightings {
  private static final Pattern FLEETING =
      Pattern.compile(
          "(/proc|/dev|/sys|/run|/var/run|\\.jbuild)(/.*)?|(/tmp|/var/tmp)(/[^/]*)?",
          Pattern.DOTALL);

  /** The files that it wrote, other than its outputs, and that are still there. */
  final Set<String> byProducts = new TreeSet<>();

  /** Those of them that it wrote from scratch. */
  final Set<String> made;

  final Set<String> read;
  final Set<String> probed;
  final Set<String> missed;
  final Set<String> listed;

  /** All that it created, changed or removed, its outputs too. */
  final Set<String> written;

  private final Disk disk;

  /** For a job that began at a moment on the clock of stamps. */
  Sightings(Accesses accesses, Disk disk, Job job, long began) {
    this.disk = disk;
    written = names(accesses.written());
    // A database is opened for writing also by those who only read it.
    written.removeIf(name -> isUntouched(name, began));
    written.stream()
        .filter(name -> !job.writes(name) && disk.stamp(name).isFile())
        .forEach(byProducts::add);
    made = names(accesses.made());
    made.retainAll(byProducts);
    read = inputs(accesses.read(), job, began);
    probed = inputs(accesses.probed(), job, began);
    missed = inputs(accesses.missed(), job, began);
    listed = inputs(accesses.listed(), job, began);
    listed.removeIf(folder -> job.writes(folder + "/"));
  }

  /** The by-products that go with a job's outputs: those beside the first, and named like that. */
  List<String> companions(Job job) {
    String stem = job.target().replaceFirst("\\.[^./]*$", "") + ".";
    return made.stream()
        .filter(
            name ->
                !job.rule().task() && name.startsWith(stem) && name.indexOf('/', stem.length()) < 0)
        .toList();
  }

  private boolean isUntouched(String name, long began) {
    Stamp stamp = disk.stamp(name);
    FileState known = disk.lastSeen(name);
    return stamp.isFile()
        && (stamp.changedBefore(began)
            || (known != null && known.since() < began && known.stamp().sameAs(stamp)));
  }

  private Set<String> names(Set<String> paths) {
    Set<String> names = new LinkedHashSet<>();
    paths.stream()
        .map(disk::resolve)
        .filter(name -> !FLEETING.matcher(name).matches() && !Names.isGarbled(name))
        .forEach(names::add);
    return names;
  }

  private Set<String> inputs(Set<String> paths, Job job, long began) {
    Set<String> names = names(paths);
    names.removeIf(name -> job.writes(name) || isOwn(name, began));
    return names;
  }

  /** A file in a folder that the job made and then renamed was written under another name. */
  private boolean isOwn(String name, long began) {
    boolean below =
        Stream.iterate(Names.parent(name), Objects::nonNull, Names::parent)
            .anyMatch(written::contains);
    return written.contains(name) || (below && !isUntouched(name, began));
  }
}
