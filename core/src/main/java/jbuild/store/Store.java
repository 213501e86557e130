package jbuild.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import jbuild.errors.BadRequest;
import jbuild.snapshot.Section;
import jbuild.snapshot.Snapshot;
import jbuild.snapshot.SnapshotWriter;
import org.jspecify.annotations.Nullable;

/**
 * The tables that a project keeps between processes. When the store is attached to a folder, they
 * are taken from its snapshot or else read into memory. After that, writes also go to the disk.
 */
public final class Store implements AutoCloseable {
  /** The version of all that is stored: the files, H2's own format, the codecs and the hashes. */
  private static final int FORMAT = 1;

  /** The name of the table that no build needs, and that only {@link #loadCopy} loads. */
  private static final String ARCHIVE = "history";

  /**
   * The journal may grow to this many bytes, and a little with the snapshot, before it is
   * committed.
   */
  private static final long JOURNAL_BYTES = 128 * 1024;

  /** By table, the rows that no snapshot has, until the table takes them. */
  private final Map<String, Map<String, byte[]>> loaded = new HashMap<>();

  private final Map<String, Table<?>> tables = new ConcurrentHashMap<>();
  private volatile @Nullable StoreWriter writer;
  private Snapshot snapshot = Snapshot.NONE;
  private @Nullable Path attachedTo;
  private boolean ownCopy;

  /** Creates an empty store, which saves nothing until it is attached. */
  public Store() {}

  /**
   * Has it work on a copy of the snapshot from now on. That takes time, but in a process that stays
   * for days the file may be overwritten.
   */
  public void keepOwnCopyOfSnapshot() {
    ownCopy = true;
  }

  /**
   * Loads the tables from a folder, and from now on writes there. If the folder has no store yet,
   * all that the open tables hold is written to it. The caller must hold the {@link ProjectLock}.
   *
   * @throws BadRequest if a newer jbuild wrote it
   */
  public void attach(Path folder, Consumer<String> warnings) throws IOException {
    checkFormat(folder);
    loaded.clear();
    boolean blank = StateFiles.size(folder.resolve("format")) < 0;
    MarkerFile.ensure(folder.resolve("format"), FORMAT + "\n");
    Database database = new Database(folder);
    attachedTo = folder;
    Snapshot found = blank ? Snapshot.NONE : new SnapshotFile(folder).open(database, ownCopy);
    try {
      if (!found.isPresent()) {
        database.load(table -> !table.equals(ARCHIVE), this::apply);
      }
    } catch (Database.Damaged e) {
      loaded.clear();
      database.setAside();
      warnings.accept(
          folder.getFileName()
              + "/graph.db is damaged. It was set aside, and jobs will run again.");
    }
    snapshot = found;
    Journal journal = new Journal(folder.resolve("journal"));
    List<Row> uncommitted = journal.read();
    uncommitted.forEach(this::apply);
    loaded.remove(ARCHIVE);
    writer =
        new StoreWriter(
            database,
            journal,
            uncommitted,
            journalLimit(found.bytes()),
            () -> replaceIfDamaged(database, found),
            warnings);
    tables.forEach(
        (name, table) -> {
          if (blank) {
            table.writeAll();
          } else {
            table.load(found, take(name));
          }
        });
  }

  private static long journalLimit(long snapshotBytes) {
    return snapshotBytes == 0 ? 0 : JOURNAL_BYTES + snapshotBytes / 64;
  }

  /**
   * A start from a snapshot has not read the database, so that is checked before it is written.
   * Returns the rows that a new one needs.
   */
  private List<Row> replaceIfDamaged(Database database, Snapshot source) throws IOException {
    if (!source.isPresent() || !database.failsChecksum()) {
      return List.of();
    }
    database.setAside();
    List<Row> rows = new ArrayList<>();
    for (String table : tables.keySet()) {
      Section section = source.section(Table.sectionOf(table));
      for (int row = 0; row < section.size(); row++) {
        rows.add(new Row(table, section.key(row), section.valueBytes(row)));
      }
    }
    return rows;
  }

  /** The snapshot that was found when the store was attached, or {@link Snapshot#NONE}. */
  public Snapshot snapshot() {
    return snapshot;
  }

  /** Whether the folder has a snapshot which, with the journal, holds every row. */
  public boolean hasUsableSnapshot() {
    StoreWriter current = writer;
    return current != null && current.keepsToJournal();
  }

  /**
   * Commits every row, and writes a new snapshot for later processes, with the tables and some
   * further sections. Meanwhile nothing may write to a table.
   */
  public void writeSnapshot(Consumer<SnapshotWriter> furtherSections) {
    StoreWriter current = writer;
    if (current == null || attachedTo == null) {
      return;
    }
    current.beginLastCommit();
    long size = 0;
    try {
      size =
          new SnapshotFile(attachedTo)
              .write(
                  out -> {
                    tables.values().forEach(table -> table.save(out));
                    furtherSections.accept(out);
                  },
                  new Database(attachedTo),
                  current::awaitLastCommit);
    } finally {
      current.awaitLastCommit();
      writer = current.successor(journalLimit(size));
    }
  }

  /**
   * Loads a private copy of the store in a folder, if there is one. Changes are never written back.
   */
  public void loadCopy(Path folder) throws IOException {
    checkFormat(folder);
    try {
      new Database(folder).load(table -> true, this::apply);
    } catch (Database.Damaged e) {
      loaded.clear();
    }
    new Journal(folder.resolve("journal")).read().forEach(this::apply);
  }

  /**
   * Makes sure that this version can read a folder's state.
   *
   * @throws BadRequest if a newer jbuild wrote it
   */
  public static void checkFormat(Path folder) throws IOException {
    String format =
        Files.isDirectory(folder)
            ? new String(StateFiles.read(folder.resolve("format")), UTF_8).strip()
            : "";
    if (!format.equals(String.valueOf(FORMAT))
        && format.matches("[0-9]{1,9}")
        && Integer.parseInt(format) > FORMAT) {
      throw new BadRequest(
          "%s was written by a newer jbuild (format %s; this one reads %d). Use that version, or remove the folder to build from scratch."
              .formatted(folder, format, FORMAT));
    }
  }

  private void apply(Row row) {
    loaded.computeIfAbsent(row.table(), name -> new HashMap<>()).put(row.key(), row.value());
  }

  private Map<String, byte[]> take(String table) {
    return Objects.requireNonNullElse(loaded.remove(table), Map.of());
  }

  /** Opens a table whose writes survive a kill as soon as they return. Open each name only once. */
  public <V> Table<V> table(String name, Codec<V> codec) {
    return table(name, codec, true);
  }

  /**
   * Opens a table for data that only saves time, whose latest writes a kill may lose. Open each
   * name only once.
   */
  public <V> Table<V> cache(String name, Codec<V> codec) {
    return table(name, codec, false);
  }

  /**
   * Writes a row of the history table, or removes it if the value is empty. The row is not kept in
   * memory, so only a store loaded by {@link #loadCopy} can {@link #readHistory} it.
   */
  public void writeHistory(String key, byte[] valueOrEmpty) {
    write(new Row(ARCHIVE, key, valueOrEmpty), true);
  }

  /**
   * Returns a row that {@link #writeHistory} wrote, if this store was loaded by {@link #loadCopy}.
   */
  public byte @Nullable [] readHistory(String key) {
    byte[] value = loaded.getOrDefault(ARCHIVE, Map.of()).get(key);
    return value == null || value.length == 0 ? null : value;
  }

  private void write(Row row, boolean journaled) {
    StoreWriter current = writer;
    if (current != null) {
      current.write(row, journaled);
    }
  }

  private <V> Table<V> table(String name, Codec<V> codec, boolean journaled) {
    Table<V> table = new Table<>(name, codec, row -> write(row, journaled));
    table.load(snapshot, take(name));
    tables.put(name, table);
    return table;
  }

  /** Saves all that was written, and detaches from the folder. The store may be attached again. */
  @Override
  public void close() {
    StoreWriter current = writer;
    writer = null;
    if (current != null) {
      current.close();
    }
  }
}
