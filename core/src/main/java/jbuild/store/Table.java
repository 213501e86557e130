package jbuild.store;

import java.util.Collections;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A map from names to values that is kept in a {@link Store}. Any thread may use it. */
public final class Table<V> {
  private final String name;
  private final Codec<V> codec;
  private final Consumer<Row> writer;
  private final Map<String, V> values = new ConcurrentHashMap<>();

  Table(String name, Codec<V> codec, Consumer<Row> writer) {
    this.name = name;
    this.codec = codec;
    this.writer = writer;
  }

  void load(Map<String, byte[]> stored) {
    values.clear();
    stored.forEach((key, bytes) -> values.put(key, codec.read(new Bytes.In(bytes))));
  }

  void writeAll() {
    values.entrySet().stream()
        .filter(entry -> codec.lasts(entry.getValue()))
        .forEach(entry -> put(entry.getKey(), entry.getValue()));
  }

  /** The key's value, if it has one. */
  public @Nullable V get(String key) {
    return values.get(key);
  }

  /** A live view of the whole table. */
  public Map<String, V> all() {
    return Collections.unmodifiableMap(values);
  }

  /** Sets a value. */
  public synchronized void put(String key, V value) {
    values.put(key, value);
    if (codec.lasts(value)) {
      Bytes.Out out = new Bytes.Out();
      codec.write(value, out);
      writer.accept(new Row(name, key, out.toArray()));
    }
  }

  /** Removes a key, if it is there. */
  public synchronized void remove(String key) {
    if (values.remove(key) != null) {
      writer.accept(new Row(name, key, new byte[0]));
    }
  }
}
