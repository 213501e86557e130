package jbuild.history;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import jbuild.event.Event;
import jbuild.event.Listener;
import jbuild.graph.Engine;
import jbuild.graph.Key;
import jbuild.store.Codec;
import jbuild.store.Store;
import jbuild.store.Table;
import jbuild.text.Bytes;

/**
 * The warnings that jobs gave when they last succeeded. Each is shown until its job runs without
 * it.
 */
public final class StandingWarnings {
  /** How many are shown after a round. The others are counted, and shown with {@code -v}. */
  private static final int MOST_SHOWN = 20;

  /** The warnings by the kind and the name of their job's key. */
  private final Table<byte[]> table;

  private final Engine engine;

  /** The rows of the jobs that have run since warnings were last shown. */
  private final Set<String> fresh = ConcurrentHashMap.newKeySet();

  StandingWarnings(Store store, Engine engine) {
    this.table = store.table("warnings", Codec.BYTES);
    this.engine = engine;
  }

  /** Replaces a job's warnings. Any thread may call this. */
  public void set(Key job, List<String> warnings) {
    String row = job.text();
    if (warnings.isEmpty()) {
      table.remove(row);
    } else {
      Bytes.Out out = new Bytes.Out().number(warnings.size());
      warnings.forEach(out::text);
      table.put(row, out.toArray());
      fresh.add(row);
    }
  }

  /** Whether a job that the last round needed has any. */
  public boolean any() {
    return table.all().keySet().stream().anyMatch(this::stands);
  }

  private boolean stands(String row) {
    Key job = Key.parse(row);
    return engine.value(job).isPresent() && engine.knows(job);
  }

  /**
   * Shows the warnings of the jobs that a round has needed.
   *
   * @param all false to show only those of the jobs that have just run, and to count the others
   */
  public void show(Listener listener, boolean all) {
    int shown = 0;
    int unshown = 0;
    for (Map.Entry<String, byte[]> row : new TreeMap<>(table.all()).entrySet()) {
      Bytes.In in = new Bytes.In(row.getValue());
      int count = stands(row.getKey()) ? in.count() : 0;
      boolean news = all || fresh.contains(row.getKey());
      for (int i = 0; news && i < count; i++) {
        listener.on(
            ++shown <= MOST_SHOWN
                ? new Event.Warning(in.text())
                : new Event.Detail("warning: " + in.text()));
      }
      unshown += news ? 0 : count;
    }
    fresh.clear();
    unshown += Math.max(0, shown - MOST_SHOWN);
    if (unshown > 0) {
      listener.warn(
          "%d %s%s still to be mended. jbuild -v lists all."
              .formatted(
                  unshown, shown > 0 ? "more " : "", unshown == 1 ? "warning is" : "warnings are"));
    }
  }
}
