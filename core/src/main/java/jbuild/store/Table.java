package jbuild.store;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import jbuild.snapshot.Section;
import jbuild.snapshot.Snapshot;
import jbuild.snapshot.SnapshotWriter;
import jbuild.text.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * A map from names to values that is kept in a {@link Store}. Where the store has a snapshot, a row
 * is decoded from that when it is first used. Any thread may use it.
 */
public final class Table<V> {
  private final String name;
  private final Codec<V> codec;
  private final Consumer<Row> writer;
  private final Map<String, V> values = new ConcurrentHashMap<>();

  /** The rows in the snapshot. */
  private Section saved = Section.EMPTY;

  /** The keys that were set or removed after the snapshot was written, if there is one. */
  private final Set<String> changed = new HashSet<>();

  private boolean hasSnapshot;

  /** Whether {@link #values} has every row. */
  private volatile boolean complete = true;

  Table(String name, Codec<V> codec, Consumer<Row> writer) {
    this.name = name;
    this.codec = codec;
    this.writer = writer;
  }

  static String sectionOf(String table) {
    return "table/" + table;
  }

  /**
   * Replaces all rows with a snapshot's, and some newer ones.
   *
   * @param newer the values by their keys, of which an empty one removes the key
   */
  synchronized void load(Snapshot snapshot, Map<String, byte[]> newer) {
    values.clear();
    changed.clear();
    saved = snapshot.section(sectionOf(name));
    hasSnapshot = snapshot.isPresent();
    complete = saved.size() == 0;
    for (Map.Entry<String, byte[]> row : newer.entrySet()) {
      noteChanged(row.getKey());
      if (row.getValue().length > 0) {
        values.put(row.getKey(), codec.read(new Bytes.In(row.getValue())));
      }
    }
  }

  private void noteChanged(String key) {
    if (hasSnapshot) {
      changed.add(key);
    }
  }

  /** Writes every row to a store that has none, and no snapshot. */
  synchronized void writeAll() {
    Map<String, V> rows = all();
    saved = Section.EMPTY;
    hasSnapshot = false;
    changed.clear();
    rows.entrySet().stream()
        .filter(entry -> codec.lasts(entry.getValue()))
        .forEach(entry -> put(entry.getKey(), entry.getValue()));
  }

  /** Writes every row that lasts into a new snapshot. */
  synchronized void save(SnapshotWriter out) {
    out.section(sectionOf(name));
    for (int row = 0; row < saved.size(); row++) {
      if (changed.isEmpty() || !changed.contains(saved.key(row))) {
        out.copy(saved, row);
      }
    }
    for (String key : hasSnapshot ? changed : values.keySet()) {
      V value = values.get(key);
      if (value != null && codec.lasts(value)) {
        out.add(key, encode(value));
      }
    }
  }

  private Bytes.Out encode(V value) {
    Bytes.Out out = new Bytes.Out();
    codec.write(value, out);
    return out;
  }

  /** The key's value, if it has one. */
  public @Nullable V get(String key) {
    boolean hasAll = complete;
    V value = values.get(key);
    return value != null || hasAll ? value : decode(key);
  }

  private synchronized @Nullable V decode(String key) {
    V value = values.get(key);
    if (value == null && !changed.contains(key)) {
      value = inSnapshot(key);
      if (value != null) {
        values.put(key, value);
      }
    }
    return value;
  }

  /** The value that the key has in the snapshot, whatever has happened to it since. */
  public synchronized @Nullable V inSnapshot(String key) {
    Bytes.In in = saved.get(key);
    return in == null ? null : codec.read(in);
  }

  /**
   * The keys that were set or removed after the snapshot was written. Without one there are none.
   */
  public synchronized List<String> changedSinceSnapshot() {
    return List.copyOf(changed);
  }

  /** Whether the key is among {@link #changedSinceSnapshot}. */
  public synchronized boolean hasChangedSinceSnapshot(String key) {
    return changed.contains(key);
  }

  /** The keys that have a value. This decodes no value. */
  public synchronized List<String> keys() {
    List<String> keys = new ArrayList<>(values.keySet());
    for (String key : complete ? List.<String>of() : saved.keys()) {
      if (!values.containsKey(key) && !changed.contains(key)) {
        keys.add(key);
      }
    }
    return keys;
  }

  /** A live view of the whole table. This decodes every row. */
  public synchronized Map<String, V> all() {
    for (int row = 0; !complete && row < saved.size(); row++) {
      String key = saved.key(row);
      if (!values.containsKey(key) && !changed.contains(key)) {
        values.put(key, codec.read(saved.read(row)));
      }
    }
    complete = true;
    return Collections.unmodifiableMap(values);
  }

  /** Sets a value. */
  public synchronized void put(String key, V value) {
    values.put(key, value);
    if (codec.lasts(value)) {
      noteChanged(key);
      writer.accept(new Row(name, key, encode(value).toArray()));
    }
  }

  /** Removes a key, if it is there. */
  public synchronized void remove(String key) {
    if (get(key) != null) {
      values.remove(key);
      noteChanged(key);
      writer.accept(new Row(name, key, new byte[0]));
    }
  }
}
