package jbuild.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.zip.CRC32C;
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

  /** H2 creates the file, and then writes two headers of a block each. Rows come after them. */
  private static final int HEADER_BYTES = 2 * 4096;

  private final Path file;

  /** The closed file's checksum. H2 opens one that was cut short as an older version, silently. */
  private final Path seal;

  private @Nullable Object identity;
  private @Nullable MVStore writable;

  Database(Path folder) {
    this.file = folder.resolve("graph.db");
    this.seal = folder.resolve("graph.sum");
  }

  /** Whether someone has removed the state folder, which is no fault of the disk's. */
  boolean isGone() {
    return !Files.exists(file.resolveSibling("format"));
  }

  void setAside() throws IOException {
    Files.deleteIfExists(seal);
    Files.move(file, file.resolveSibling("graph.db.damaged"), StandardCopyOption.REPLACE_EXISTING);
  }

  private String checksum() throws IOException {
    CRC32C crc = new CRC32C();
    byte[] buffer = new byte[1 << 16];
    try (InputStream in = new FileInputStream(file.toFile())) {
      for (int read = in.read(buffer); read >= 0; read = in.read(buffer)) {
        crc.update(buffer, 0, read);
      }
    }
    return Long.toHexString(crc.getValue());
  }

  private String sealed() throws IOException {
    return Files.exists(seal) ? new String(Files.readAllBytes(seal), UTF_8) : "";
  }

  /** Reads every row of some tables, and writes nothing. Without a seal, it checks all rows. */
  void load(Predicate<String> tables, Consumer<Row> rows) throws Damaged, IOException {
    if (!Files.exists(file)) {
      return;
    }
    if (!Files.isReadable(file)) {
      throw new AccessDeniedException(file.toString());
    }
    String sealed = sealed();
    if (!sealed.isEmpty() && !sealed.equals(checksum())) {
      throw new Damaged(new IOException("its checksum does not match"));
    }
    if (lacksHeaders()) {
      return;
    }
    try (MVStore store = builder(file).readOnly().open()) {
      for (String table : store.getMapNames()) {
        boolean wanted = tables.test(table);
        if (!wanted && !sealed.isEmpty()) {
          continue;
        }
        for (Map.Entry<String, byte[]> entry : open(store, table).entrySet()) {
          Row row = Row.readValue(table, entry.getKey(), new Bytes.In(entry.getValue()));
          if (wanted) {
            rows.accept(row);
          }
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
      MVStore store = writable == null ? openForWriting() : writable;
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

  private MVStore openForWriting() throws IOException {
    boolean wasClosed = !sealed().isEmpty();
    Files.deleteIfExists(seal);
    if (lacksHeaders()) {
      Files.delete(file);
    } else if (!wasClosed && Files.isRegularFile(file)) {
      rewrite();
    }
    MVStore store = builder(file).open();
    writable = store;
    identity = identity();
    // Every commit is synced, so the space of older ones can be used again at once.
    store.setRetentionTime(0);
    store.setVersionsToKeep(0);
    return store;
  }

  /**
   * Moves the rows to a new file. Only the seal vouches for H2's own records, and damage to those
   * shows no sooner than the next write, which it would then foil for ever.
   */
  private void rewrite() throws IOException {
    Path fresh = file.resolveSibling("graph.db.new");
    Files.deleteIfExists(fresh);
    try (MVStore from = builder(file).readOnly().open();
        MVStore to = builder(fresh).open()) {
      for (String table : from.getMapNames()) {
        open(to, table).putAll(open(from, table));
      }
      to.commit();
      to.sync();
    }
    Files.move(fresh, file, StandardCopyOption.ATOMIC_MOVE);
  }

  /** Whether a kill came while the file was created. The journal then still has every row. */
  private boolean lacksHeaders() throws IOException {
    return Files.isRegularFile(file) && Files.size(file) < HEADER_BYTES;
  }

  private @Nullable Object identity() throws IOException {
    return Files.readAttributes(file, BasicFileAttributes.class).fileKey();
  }

  private static MVStore.Builder builder(Path file) {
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
        if (Files.exists(file) && Objects.equals(identity, identity())) {
          Files.writeString(seal, checksum());
        }
      }
    } catch (MVStoreException e) {
      throw new IOException(e.getMessage(), e);
    }
  }
}
