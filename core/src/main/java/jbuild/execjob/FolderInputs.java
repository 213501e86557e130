package jbuild.execjob;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import jbuild.files.Disk;
import jbuild.files.FileState;
import jbuild.files.IgnoredFiles;
import jbuild.files.Names;
import jbuild.files.Stamp;
import jbuild.graph.RunRecord;
import jbuild.graph.WorkerContext;
import jbuild.keys.Keys;
import jbuild.plan.CurrentPlan;
import jbuild.plan.FileSet;
import jbuild.store.Table;
import jbuild.text.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * Makes the command depend on all the folder's files that git does not ignore. This serves where it
 * cannot be traced, or has a daemon do its work.
 *
 * <p>Nothing then says who has written a file. So a file that changes during a run has the command
 * run again, unless a run created it, or it has changed during two runs and never between any.
 */
public final class FolderInputs {
  /** What is known of a file's writer. It is stored as its letter. */
  private static final byte[] CHANGED_ONCE = {'1'};

  private static final byte[] COMMANDS = {'c'};
  private static final byte[] USERS = {'u'};

  /** The row, among those of files, that says when the last run ended. */
  private static final String LAST_END = ".";

  private final Disk disk;
  private final CurrentPlan currentPlan;
  private final IgnoredFiles ignored;
  private final Table<byte[]> writers;

  /** The inputs of a project's folder, with a table for what it learns of their writers. */
  public FolderInputs(
      Disk disk, CurrentPlan currentPlan, IgnoredFiles ignored, Table<byte[]> writers) {
    this.disk = disk;
    this.currentPlan = currentPlan;
    this.ignored = ignored;
    this.writers = writers;
  }

  private FileSet files() {
    return currentPlan.plan().resolver().contents(".");
  }

  private boolean is(String name, byte[] writer) {
    return Arrays.equals(writers.get(name), writer);
  }

  /**
   * Call this just before the command starts.
   *
   * @param expected whether the run is expected to need the folder, so that its files are looked at
   */
  Run begin(WorkerContext worker, boolean expected) {
    return new Run(worker, expected);
  }

  /** The folder during one run. */
  final class Run implements RunningInputs {
    private final WorkerContext worker;

    /** The files' values before the run, or null if they were not looked at. */
    private final @Nullable Map<String, Long> before;

    private final Set<String> pending = new LinkedHashSet<>();
    private final long began;

    private Run(WorkerContext worker, boolean expected) {
      this.worker = worker;
      this.before = expected ? look() : null;
      this.began = Stamp.now();
    }

    private Map<String, Long> look() {
      byte[] row = writers.get(LAST_END);
      long lastEnd = row == null ? Long.MAX_VALUE : new Bytes.In(row).hash();
      Map<String, Long> values = new HashMap<>();
      for (String name :
          worker.onEngineThread(
              () -> List.copyOf(currentPlan.plan().listing(files().id()).names()))) {
        FileState state = disk.look(name);
        values.put(name, state.value());
        if (state.altered() > lastEnd) {
          writers.put(name, USERS);
        }
      }
      return values;
    }

    /**
     * A command that is known to end by itself may finish, unless the file is known to be the
     * user's.
     */
    @Override
    public List<String> changed(Collection<String> reported) {
      pending.addAll(reported);
      pending.removeIf(
          name ->
              before == null
                  || !before.containsKey(name)
                  || is(name, COMMANDS)
                  || isAsBefore(name));
      RunRecord last = worker.previous();
      boolean overdue =
          last == null
              || last.began() == 0
              || Stamp.now() - began > TimeUnit.MILLISECONDS.toNanos(2L * last.millis() + 1000);
      return pending.stream().filter(name -> overdue || is(name, USERS)).toList();
    }

    private boolean isAsBefore(String name) {
      return before != null && Objects.equals(before.get(name), disk.look(name).value());
    }

    /** Notes that the command has ended, or was stopped. */
    void ended() {
      if (before != null) {
        writers.put(LAST_END, new Bytes.Out().hash(Stamp.now()).toArray());
      }
    }

    /**
     * After the command has ended: makes it depend on the folder.
     *
     * @param written the files that the trace shows it to have written
     * @return the files that changed during the run, and perhaps not by the command
     */
    List<String> depend(Set<String> written) {
      worker.runOnEngineThread(() -> currentPlan.outputsChanged(changedFiles(ignored)));
      worker.need(List.of(Keys.contentsOf(files())));
      List<String> disturbing = new ArrayList<>();
      for (String name : worker.onEngineThread(() -> changedFiles(ignored))) {
        boolean created = before != null && !before.containsKey(name);
        if (written.contains(name) || created || is(name, CHANGED_ONCE)) {
          writers.put(name, COMMANDS);
        } else if (!is(name, COMMANDS)) {
          disturbing.add(name);
          if (!is(name, USERS)) {
            writers.put(name, CHANGED_ONCE);
          }
        }
      }
      return disturbing;
    }

    /** The files in the folder that have come, gone or changed since the run began. */
    Set<String> changedFiles(IgnoredFiles skipped) {
      Set<String> changed = new TreeSet<>();
      disk.walk(
          ".",
          folder -> !Names.isNoise(Names.last(folder)) && !skipped.has(folder, true),
          file -> !Names.isNoise(Names.last(file)) && !skipped.has(file, false),
          file -> {
            if (!disk.stamp(file).changedBefore(began) && !isAsBefore(file)) {
              changed.add(file);
            }
          });
      if (before != null) {
        before.keySet().stream().filter(name -> !disk.stamp(name).isFile()).forEach(changed::add);
      }
      return changed;
    }
  }
}
