package jbuild.execjob;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import jbuild.files.Disk;
import jbuild.files.FileState;
import jbuild.files.Names;
import jbuild.files.Stamp;
import jbuild.keys.Keys;
import jbuild.process.Tracer;
import jbuild.strace.FileAccesses;
import jbuild.strace.FileUse;
import jbuild.track.TraceFilter;

/**
 * Follows the trace of a running command, has each file that it uses watched, and tells its own
 * writes from other people's. A change counts only when it is found twice in a row, since a write
 * shows on disk a moment before it does in the trace.
 */
final class TracedRunningInputs implements RunningInputs {
  private final Disk disk;
  private final Tracer tracer;
  private final EditsOfRewrittenFiles edits;
  private final long began = Stamp.now();

  /** By the name of each file that it has used, the value that it is taken to have seen. */
  private final Map<String, Long> values = new HashMap<>();

  /** By each folder that it has listed, the entries that it is taken to have seen. */
  private final Map<String, Set<String>> listings = new HashMap<>();

  private final Set<String> pathsSeen = new HashSet<>();
  private final Set<String> pathsListed = new HashSet<>();
  private Set<String> suspects = Set.of();

  /** When the trace was last read. Whatever is new in it has happened since. */
  private long lastRead = began;

  TracedRunningInputs(Disk disk, Tracer tracer) {
    this.disk = disk;
    this.tracer = tracer;
    this.edits = new EditsOfRewrittenFiles(disk);
  }

  @Override
  public List<String> changed(Collection<String> reported) throws IOException {
    List<String> confirmed = new ArrayList<>();
    Set<String> next = new LinkedHashSet<>(reported);
    long since = lastRead;
    lastRead = Stamp.now();
    tracer.catchUp(
        (accesses, anyNew) -> {
          if (anyNew) {
            accesses.uses().forEach((path, use) -> note(path, use, since, next));
            accesses.uses().forEach(edits::note);
          }
          edits.settle();
          suspects.stream().filter(name -> isOutdated(name, accesses)).forEach(confirmed::add);
          next.removeIf(name -> !isOutdated(name, accesses));
        });
    suspects = next;
    return confirmed;
  }

  @Override
  public boolean isUndecided() {
    return !suspects.isEmpty();
  }

  /** Takes a path's state when it first shows in the trace. It may have changed since its use. */
  private void note(String path, FileUse use, long since, Set<String> suspected) {
    boolean first = use.sawAnything() && !use.changed() && pathsSeen.add(path);
    boolean firstListing = use.saw(FileUse.Observation.LISTED) && pathsListed.add(path);
    String name = first || firstListing ? disk.names().of(path) : null;
    if (name == null
        || TraceFilter.isIgnored(name)
        || Names.isGarbled(name)
        || DaemonClients.mayBeState(name, disk.names())) {
      return;
    }
    if (firstListing) {
      listings.put(name, Set.copyOf(disk.list(name)));
    }
    if (first) {
      FileState state = disk.look(name);
      boolean outdated = mayHaveChangedSinceUse(name, state, use, since);
      values.put(name, outdated ? Keys.unknownValue() : state.identity());
      if (outdated) {
        suspected.add(name);
      }
    }
  }

  private boolean mayHaveChangedSinceUse(String name, FileState state, FileUse use, long since) {
    Stamp stamp = state.stamp();
    if (stamp.link()) {
      // A link's target is in the trace under its own name.
      return !Stamp.read(disk.names().path(name), false).changedBefore(since);
    }
    if (stamp.isFile()) {
      return !stamp.changedBefore(since) && state.since() >= since && !use.touched();
    }
    return !stamp.present()
        && !use.saw(FileUse.Observation.MISSED)
        && use.saw(FileUse.Observation.READ);
  }

  private boolean isOutdated(String name, FileAccesses accesses) {
    Long value = values.get(name);
    Set<String> entries = listings.get(Names.folderOf(name));
    boolean differs =
        value != null
            ? disk.look(name).identity() != value
            : entries != null
                && !Names.isNoise(Names.last(name))
                && entries.contains(name) != disk.stamp(name).present();
    return edits.wasEdited(name)
        ? !isInOwnFolder(name, accesses)
        : differs && !isOwnWork(name, accesses);
  }

  /** Whether the command has changed the file, or has removed or replaced a folder around it. */
  private boolean isOwnWork(String name, FileAccesses accesses) {
    FileUse use = accesses.uses().get(disk.names().path(name).toString());
    return (use != null && (use.changed() || (use.touched() && isSameText(name))))
        || isInOwnFolder(name, accesses);
  }

  private boolean isInOwnFolder(String name, FileAccesses accesses) {
    for (Path path = disk.names().path(name).getParent(); path != null; path = path.getParent()) {
      FileUse use = accesses.uses().get(path.toString());
      if (use != null && use.changed()) {
        return true;
      }
    }
    return false;
  }

  /** After a change of its mode, a file has another identity although nobody has written it. */
  private boolean isSameText(String name) {
    return disk.stamp(name).modified() < began;
  }
}
