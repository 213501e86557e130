package jbuild.store;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.h2.mvstore.DataUtils;
import org.h2.mvstore.MVMap;
import org.h2.mvstore.MVStore;
import org.h2.mvstore.MVStoreException;
import org.h2.mvstore.type.ByteArrayDataType;
import org.h2.mvstore.type.StringDataType;
import org.jspecify.annotations.Nullable;

/** The H2 file. An interrupt would close it, so it is used only by threads that get none. */
final class Database implements AutoCloseable {
  /** The file cannot be read, and will never be. */
  static final class Damaged extends Exception {
    Damaged(Throwable cause) {
      super(cause);
    }
  }

  private final Path file;
  private @Nullable MVStore writable;

  Database(Path file) {
    this.file = file;
  }

  /** Reads every row, and writes nothing. */
  void load(Consumer<Row> rows) throws Damaged, IOException {
    if (!Files.exists(file)) {
      return;
    }
    if (!Files.isReadable(file)) {
      throw new AccessDeniedException(file.toString());
    }
    try (MVStore store = builder().readOnly().open()) {
      for (String table : store.getMapNames()) {
        for (Map.Entry<String, byte[]> entry : open(store, table).entrySet()) {
          rows.accept(Row.readValue(table, entry.getKey(), new Bytes.In(entry.getValue())));
        }
      }
    } catch (RuntimeException | OutOfMemoryError | AssertionError e) {
      if (e instanceof MVStoreException h2 && h2.getErrorCode() == DataUtils.ERROR_FILE_LOCKED) {
        throw new IOException(file + " is locked by another program", e);
      }
      throw new Damaged(e);
    }
  }

  void commit(List<Row> rows) throws IOException {
    try {
      if (writable == null) {
        writable = builder().open();
        // Every commit is synced, so the space of older ones can be used again at once.
        writable.setRetentionTime(0);
        writable.setVersionsToKeep(0);
      }
      MVStore store = writable;
      Map<String, MVMap<String, byte[]>> maps = new HashMap<>();
      for (Row row : rows) {
        MVMap<String, byte[]> map = maps.computeIfAbsent(row.table(), name -> open(store, name));
        if (row.removes()) {
          map.remove(row.key());
        } else {
          Bytes.Out out = new Bytes.Out();
          row.writeValue(out);
          map.put(row.key(), out.toArray());
        }
      }
      store.compact(50, 1 << 20);
      store.commit();
      store.sync();
    } catch (RuntimeException e) {
      Throwable cause = e.getCause() == null ? e : e.getCause();
      throw new IOException(cause.getMessage(), e);
    }
  }

  private MVStore.Builder builder() {
    return new MVStore.Builder().fileName(file.toString()).autoCommitDisabled().cacheSize(1);
  }

  private static MVMap<String, byte[]> open(MVStore store, String table) {
    return store.openMap(
        table,
        new MVMap.Builder<String, byte[]>()
            .keyType(StringDataType.INSTANCE)
            .valueType(ByteArrayDataType.INSTANCE));
  }

  @Override
  public void close() throws IOException {
    try {
      if (writable != null) {
        writable.close();
      }
    } catch (MVStoreException e) {
      throw new IOException(e.getMessage(), e);
    }
  }
}
