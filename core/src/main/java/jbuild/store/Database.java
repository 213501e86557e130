package jbuild.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.zip.CRC32C;
import jbuild.errors.IoErrors;
import jbuild.text.Bytes;
import org.h2.mvstore.MVMap;
import org.h2.mvstore.MVStore;
import org.h2.mvstore.type.ByteArrayDataType;
import org.h2.mvstore.type.StringDataType;
import org.jspecify.annotations.Nullable;

/**
 * Loads rows from the H2 file {@code graph.db}, and commits rows to it. The file counts as damaged
 * only if its bytes are proven wrong. Any other failure, such as an interrupt, a full heap or a
 * failed read, is passed on and leaves the file as it is.
 */
final class Database implements AutoCloseable {
  /** Reports that the file's content is corrupt, so that trying again cannot help. */
  static final class Damaged extends Exception {
    Damaged(Throwable cause) {
      super(cause);
    }
  }

  /** H2 creates the file, and then writes two headers of a block each. Rows come after them. */
  private static final int HEADER_BYTES = 2 * 4096;

  /** What H2 needs to read a sound file, beyond a multiple of the file's size. */
  private static final long WORKING_MEMORY = 8 << 20;

  private final Path file;

  /**
   * Holds the checksum that the database had when it was closed. Without it, H2 would silently open
   * a file that was cut short as an older version.
   */
  private final Path checksumFile;

  private @Nullable Object identity;
  private @Nullable MVStore writable;

  Database(Path folder) {
    this.file = folder.resolve("graph.db");
    this.checksumFile = folder.resolve("graph.sum");
  }

  /** Whether the state folder has been removed, which explains a failed write. */
  boolean isGone() {
    return Files.notExists(file.resolveSibling("format"));
  }

  /**
   * Renames a damaged file out of the way. The checksum is deleted last, so that after a kill in
   * between the file is still known to be damaged.
   */
  void setAside() throws IOException {
    Files.move(file, file.resolveSibling("graph.db.damaged"), StandardCopyOption.ATOMIC_MOVE);
    Files.deleteIfExists(checksumFile);
  }

  private String checksum() throws IOException {
    CRC32C crc = new CRC32C();
    byte[] buffer = new byte[1 << 16];
    try (InputStream in = new FileInputStream(file.toFile())) {
      for (int read = in.read(buffer); read >= 0; read = in.read(buffer)) {
        crc.update(buffer, 0, read);
      }
    } catch (IOException e) {
      throw IoErrors.at(file, e);
    }
    return Long.toHexString(crc.getValue());
  }

  /** A text that differs after any commit, or null unless the file was closed properly. */
  @Nullable String version() throws IOException {
    String stored = storedChecksum();
    if (stored.isEmpty() || StateFiles.size(file) < 0) {
      return null;
    }
    BasicFileAttributes stamp = Files.readAttributes(file, BasicFileAttributes.class);
    return stored
        + " "
        + stamp.size()
        + " "
        + stamp.lastModifiedTime().to(TimeUnit.NANOSECONDS)
        + " "
        + stamp.fileKey();
  }

  /**
   * Whether there is a checksum. There is none while the file is open for writing, nor after a
   * kill.
   */
  boolean hasChecksum() {
    return checksumFile.toFile().length() > 0;
  }

  /** Whether the file has a checksum, and no longer matches that. */
  boolean failsChecksum() throws IOException {
    String stored = storedChecksum();
    return !stored.isEmpty() && StateFiles.size(file) >= 0 && !stored.equals(checksum());
  }

  private String storedChecksum() throws IOException {
    return new String(StateFiles.read(checksumFile), UTF_8);
  }

  /**
   * Reads every row of the chosen tables, and writes nothing. If the file has no checksum, as after
   * a kill, the rows of all other tables are verified too.
   */
  void load(Predicate<String> tables, Consumer<Row> rows) throws Damaged, IOException {
    long size = StateFiles.size(file);
    if (size < 0) {
      return;
    }
    String stored = storedChecksum();
    if (failsChecksum()) {
      throw new Damaged(new IOException("its checksum does not match"));
    }
    if (size < HEADER_BYTES) {
      // The process was killed while it created the file. The journal still has every row.
      return;
    }
    CheckedFile source = new CheckedFile(file);
    try (MVStore store = source.openStore(true)) {
      for (String table : store.getMapNames()) {
        boolean wanted = tables.test(table);
        if (!wanted && !stored.isEmpty()) {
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
      source.checkReads();
      OutOfMemoryError exhausted = outOfMemoryIn(e);
      // A corrupt length makes H2 ask for a huge buffer. So running out of memory counts as damage
      // only if no checksum vouches for the file and the heap has room for a sound one.
      if (exhausted != null && (!stored.isEmpty() || !hasRoomFor(4 * size + WORKING_MEMORY))) {
        throw exhausted;
      } else if (!stored.isEmpty()) {
        throw CheckedFile.failure(file, e);
      }
      throw new Damaged(e);
    }
    source.checkReads();
  }

  private static @Nullable OutOfMemoryError outOfMemoryIn(Throwable thrown) {
    for (Throwable cause = thrown; cause != null; cause = cause.getCause()) {
      if (cause instanceof OutOfMemoryError exhausted) {
        return exhausted;
      }
    }
    return null;
  }

  private static boolean hasRoomFor(long bytes) {
    System.gc();
    Runtime java = Runtime.getRuntime();
    return java.maxMemory() - java.totalMemory() + java.freeMemory() > bytes;
  }

  /**
   * Writes rows and syncs the file. After a failure it may be called again, and reopens the file.
   */
  void commit(Collection<Row> rows) throws IOException {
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
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      MVStore broken = writable;
      writable = null;
      if (broken != null) {
        broken.closeImmediately();
      }
      throw CheckedFile.failure(file, e);
    }
  }

  private MVStore openForWriting() throws IOException {
    boolean wasClosed = !storedChecksum().isEmpty();
    long size = StateFiles.size(file);
    Files.deleteIfExists(checksumFile);
    if (size >= 0 && size < HEADER_BYTES) {
      Files.delete(file);
    } else if (size >= 0 && !wasClosed) {
      rewrite();
    }
    MVStore store = new CheckedFile(file).openStore(false);
    writable = store;
    identity = StateFiles.identity(file);
    // Every commit is synced, so the space of older ones can be used again at once.
    store.setRetentionTime(0);
    store.setVersionsToKeep(0);
    return store;
  }

  /**
   * Copies the rows to a new file, which replaces one that has no checksum. Nothing else verifies
   * H2's own bookkeeping, and damage there would show only at the next write, and make every write
   * fail from then on.
   */
  private void rewrite() throws IOException {
    Path fresh = file.resolveSibling("graph.db.new");
    Files.deleteIfExists(fresh);
    CheckedFile source = new CheckedFile(file);
    try {
      try (MVStore from = source.openStore(true);
          MVStore to = new CheckedFile(fresh).openStore(false)) {
        for (String table : from.getMapNames()) {
          open(to, table).putAll(open(from, table));
        }
        to.commit();
        to.sync();
      }
      source.checkReads();
      Files.move(fresh, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(fresh);
    }
  }

  private static MVMap<String, byte[]> open(MVStore store, String table) {
    return store.openMap(
        table,
        new MVMap.Builder<String, byte[]>()
            .keyType(StringDataType.INSTANCE)
            .valueType(ByteArrayDataType.INSTANCE));
  }

  /**
   * Closes the file and writes its checksum. All rows are committed by now, so a failure here only
   * costs the next process a full check.
   */
  @Override
  public void close() {
    Path fresh = file.resolveSibling("graph.sum.new");
    try {
      MVStore open = writable;
      writable = null;
      if (open != null) {
        open.close();
        if (Objects.equals(identity, StateFiles.identity(file))) {
          // The checksum is renamed into place, since half of one would condemn a sound file.
          Files.move(
              Files.writeString(fresh, checksum()), checksumFile, StandardCopyOption.ATOMIC_MOVE);
        }
      }
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      fresh.toFile().delete();
    }
  }
}
