package jbuild.track;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import jbuild.files.Disk;
import jbuild.files.FileState;
import jbuild.files.Stamp;
import jbuild.graph.Engine;
import jbuild.graph.Key;
import jbuild.graph.RunRecord;
import jbuild.graph.WorkerContext;
import jbuild.keys.Keys;

/**
 * Makes work depend on the programs that its commands reach indirectly. Such a file may well be the
 * work's own, like a script that it writes and then runs. Where the commands' text leaves that
 * open, the file is an input if they turn out to leave it alone.
 */
public final class ProgramInputs {

  /** The state of a file just before the commands started. */
  private record Before(FileState state, boolean mayBeWritten) {}

  private final Disk disk;
  private final Engine engine;
  private final WorkerContext worker;
  private final InputStamps stamps;
  private final Map<String, Before> observed = new ConcurrentHashMap<>();

  public ProgramInputs(Disk disk, Engine engine, WorkerContext worker, InputStamps stamps) {
    this.disk = disk;
    this.engine = engine;
    this.worker = worker;
    this.stamps = stamps;
  }

  /** Notes what a file is like, just before commands that name it start. */
  public void observe(String name, boolean mayBeWritten) {
    observed.put(name, new Before(disk.look(name), mayBeWritten));
  }

  /**
   * Depends on the observed files that the commands did not write, and returns their keys and
   * values. Call this once the commands have ended.
   */
  public Map<Key, Long> learn() {
    Map<Key, Long> values = new HashMap<>();
    for (String name : observed.keySet().stream().sorted().toList()) {
      Before before = observed.remove(name);
      if (before == null || stamps.has(name) || worker.abandoned()) {
        continue;
      }
      FileState now = disk.look(name);
      boolean written = isWritten(before.state(), now);
      if (written && !wasInput(name) && (before.mayBeWritten() || !now.stamp().isFile())) {
        continue;
      }
      Key file = Keys.seen(name);
      worker.onEngineThread(() -> refresh(file, now.value()));
      long value = worker.need(List.of(file)).get(0);
      values.put(file, value);
      stamps.aboutToRead(name, value);
      if (written) {
        stamps.noteChanged(name);
      }
    }
    return values;
  }

  /** Whether a file was written between two states. A change of mode alone does not count. */
  private static boolean isWritten(FileState before, FileState after) {
    Stamp was = before.stamp();
    Stamp is = after.stamp();
    return was.kind() != is.kind()
        || (is.isFile()
            && (was.modified() != is.modified()
                || was.inode() != is.inode()
                || (was.executable() == is.executable() && before.value() != after.value())));
  }

  /**
   * Whether the last run of the same code depended on a file. If so, a change during this run is
   * somebody's edit.
   */
  private boolean wasInput(String name) {
    RunRecord last = worker.previous();
    return last != null
        && last.dependencies().stream()
            .anyMatch(used -> used.key().equals(Keys.seen(name)) && used.seen() != FileState.ABSENT)
        && last.signature() == worker.signature();
  }

  /**
   * Invalidates a file's key if its value is outdated, as when the work itself changed the file
   * before its command ran.
   */
  private boolean refresh(Key file, long value) {
    boolean outdated = engine.value(file).orElse(value) != value;
    if (outdated) {
      engine.invalidate(file);
    }
    return outdated;
  }
}
