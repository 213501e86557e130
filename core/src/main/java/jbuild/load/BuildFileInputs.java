package jbuild.load;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import jbuild.files.Disk;
import jbuild.files.FileState;
import jbuild.files.Glob;
import jbuild.snapshot.Snapshot;
import jbuild.snapshot.SnapshotWriter;
import jbuild.text.Bytes;
import jbuild.text.Hash;
import jbuild.toml.TomlCache;

/**
 * The files that one reading of the build files depends on. When one changes, the build files are
 * read again.
 */
public final class BuildFileInputs {
  private static final String SECTION = "build files";

  private final Disk disk;
  private final Map<String, Long> values = new HashMap<>();
  private final List<Glob> globs = new ArrayList<>();

  private final Snapshot snapshot;
  private final TomlCache toml;

  /** Begins a reading, which may take from a snapshot the files that are unchanged. */
  public BuildFileInputs(Disk disk, Snapshot snapshot) {
    this.disk = disk;
    this.snapshot = snapshot;
    this.toml = new TomlCache(snapshot);
  }

  /** The TOML files among them, as they were parsed. */
  TomlCache toml() {
    return toml;
  }

  Snapshot snapshot() {
    return snapshot;
  }

  /** A hash of the content that a file had when it was first read. */
  long valueOf(String name) {
    Long value = values.get(name);
    return value == null ? add(name).value() : value;
  }

  /** Writes the files and their hashes into a snapshot. */
  void save(SnapshotWriter out) {
    Bytes.Out bytes = new Bytes.Out();
    values.forEach((name, value) -> bytes.text(name).hash(value));
    out.value(SECTION, bytes);
    toml.save(out);
  }

  /**
   * Adds the files that the snapshot's reading depended on, and returns whether they are all
   * unchanged. Git's ignore files join a reading only as its plan needs them, and a plan from the
   * snapshot may never do so.
   */
  public boolean includeThoseOfSnapshot() {
    Bytes.In in = snapshot.value(SECTION);
    while (in != null && in.hasMore()) {
      if (valueOf(in.text()) != in.hash()) {
        return false;
      }
    }
    return in != null;
  }

  /** A hash of the names and contents of all the files so far. */
  public long hash() {
    long sum = 0;
    for (Map.Entry<String, Long> file : values.entrySet()) {
      sum += Hash.of(file.getKey(), file.getValue());
    }
    return sum;
  }

  Disk disk() {
    return disk;
  }

  /** Notes a file's state, just before it is first read. */
  FileState add(String name) {
    FileState state = disk.look(name);
    values.putIfAbsent(name, state.value());
    return state;
  }

  /** Notes the state of every file that a glob matches, and returns their names. */
  List<String> add(Glob glob) {
    globs.add(glob);
    List<String> found = matches(glob, glob.base());
    found.forEach(this::add);
    return found;
  }

  private List<String> matches(Glob glob, String folder) {
    List<String> found = new ArrayList<>();
    disk.walk(
        folder,
        below -> glob.mayMatchIn(below, false),
        name -> glob.match(name, false) != null,
        found::add);
    return found;
  }

  /** Whether a name is one of these files, or would be if it existed. */
  public boolean covers(String name) {
    return values.containsKey(name)
        || globs.stream().anyMatch(glob -> glob.match(name, false) != null);
  }

  /** Whether what is now under the name differs from what was read. */
  boolean brokenBy(String name) {
    if (covers(name) && disk.look(name).value() != values.getOrDefault(name, FileState.ABSENT)) {
      return true;
    }
    return globs.stream()
        .filter(glob -> glob.mayMatchIn(name, false))
        .anyMatch(glob -> !values.keySet().containsAll(matches(glob, name)));
  }

  /** Whether any of the files differs from what was read. */
  public boolean hasChanged() {
    return values.keySet().stream().anyMatch(this::brokenBy);
  }

  /** Whether both have the same files with the same contents. */
  boolean sameAs(BuildFileInputs other) {
    return values.equals(other.values);
  }
}
