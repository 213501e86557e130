package jbuild.store;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import jbuild.graph.Key;
import jbuild.graph.RunRecord;
import jbuild.graph.RunRecords;
import jbuild.text.Bytes;
import org.jspecify.annotations.Nullable;

/** Keeps the graph's run records in a table of the store, one row for each key. */
public final class StoredRunRecords implements RunRecords {
  private final Table<RunRecord> table;

  /** Opens the table of run records, whose stored name is "traces". */
  public StoredRunRecords(Store store) {
    table = store.table("traces", new RunRecordCodec());
  }

  @Override
  public @Nullable RunRecord get(Key key) {
    return table.get(key.text());
  }

  @Override
  public void put(Key key, RunRecord runRecord) {
    table.put(key.text(), runRecord);
  }

  @Override
  public void remove(Key key) {
    table.remove(key.text());
  }

  /** The keys that have a run record. */
  public List<Key> keys() {
    return keysOf(table.keys());
  }

  /** The keys whose run records were set or removed after the snapshot was written. */
  public List<Key> changedSinceSnapshot() {
    return keysOf(table.changedSinceSnapshot());
  }

  private static List<Key> keysOf(List<String> rows) {
    List<Key> keys = new ArrayList<>(rows.size());
    for (String row : rows) {
      keys.add(Key.parse(row));
    }
    return keys;
  }

  /** Encodes one dependency. Cache entries use this encoding too. */
  public static void write(RunRecord.Dependency dependency, Bytes.Out out) {
    out.number(dependency.key().kind()).text(dependency.key().name());
    out.number(2L * dependency.group() + (dependency.orderOnly() ? 1 : 0)).hash(dependency.seen());
  }

  /**
   * Decodes one dependency.
   *
   * @param shared may replace the key with an equal instance, to save memory
   */
  public static RunRecord.Dependency read(Bytes.In in, UnaryOperator<Key> shared) {
    Key key = shared.apply(new Key((char) in.count(), in.text()));
    int group = in.count();
    return new RunRecord.Dependency(key, group / 2, group % 2 == 1, in.hash());
  }

  private static final class RunRecordCodec implements Codec<RunRecord> {
    /** A status is stored as its position here. */
    private static final List<RunRecord.Status> STATUSES =
        List.of(
            RunRecord.Status.SOUND,
            RunRecord.Status.UNFINISHED,
            RunRecord.Status.DISTURBED,
            RunRecord.Status.DISCARDED);

    /** One instance of each key that was read, since thousands of jobs name the same headers. */
    private final Map<Key, Key> keys = new HashMap<>();

    @Override
    public void write(RunRecord runRecord, Bytes.Out out) {
      out.number(STATUSES.indexOf(runRecord.status()))
          .hash(runRecord.signature())
          .hash(runRecord.value());
      out.number(runRecord.began())
          .number(runRecord.millis())
          .number(runRecord.dependencies().size());
      for (RunRecord.Dependency dependency : runRecord.dependencies()) {
        StoredRunRecords.write(dependency, out);
      }
    }

    @Override
    public RunRecord read(Bytes.In in) {
      RunRecord.Status status = STATUSES.get(in.count());
      long signature = in.hash();
      long value = in.hash();
      long began = in.number();
      int millis = in.count();
      RunRecord.Dependency[] dependencies = new RunRecord.Dependency[in.count()];
      for (int i = 0; i < dependencies.length; i++) {
        dependencies[i] = StoredRunRecords.read(in, key -> keys.computeIfAbsent(key, same -> same));
      }
      return new RunRecord(status, signature, value, began, millis, List.of(dependencies));
    }
  }
}
