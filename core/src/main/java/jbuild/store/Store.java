package jbuild.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import jbuild.text.BadRequest;
import org.jspecify.annotations.Nullable;

/** The tables of one project. They are read once, and then only written. */
public final class Store implements AutoCloseable {
  /** The version of all that is stored: the files, H2's own format, the codecs and the hashes. */
  private static final int FORMAT = 1;

  private final Map<String, Map<String, byte[]>> loaded = new HashMap<>();
  private @Nullable Writer writer;

  private Store() {}

  /**
   * Opens the store in a folder, for which the caller holds the {@link ProjectLock}.
   *
   * @throws BadRequest if a newer jbuild wrote it
   */
  public static Store open(Path folder, Consumer<String> warnings) throws IOException {
    checkFormat(folder);
    if (!Files.exists(folder.resolve("format"))) {
      Files.writeString(folder.resolve("format"), FORMAT + "\n");
    }
    Store store = new Store();
    Path file = folder.resolve("graph.db");
    Database database = new Database(file);
    try {
      database.load(store::apply);
    } catch (Database.Damaged e) {
      store.loaded.clear();
      Files.move(file, folder.resolve("graph.db.damaged"), StandardCopyOption.REPLACE_EXISTING);
      warnings.accept(
          folder.getFileName()
              + "/graph.db is damaged. It was set aside, and jobs will run again.");
    }
    Journal journal = new Journal(folder.resolve("journal"));
    List<Row> uncommitted = journal.read();
    uncommitted.forEach(store::apply);
    store.writer = new Writer(database, journal, warnings);
    store.writer.recover(uncommitted);
    return store;
  }

  /** A copy of the store in a folder, if there is one. Changes to it stay in memory. */
  public static Store copyOf(Path folder) throws IOException {
    checkFormat(folder);
    Store store = new Store();
    try {
      new Database(folder.resolve("graph.db")).load(store::apply);
    } catch (Database.Damaged e) {
      store.loaded.clear();
    }
    new Journal(folder.resolve("journal")).read().forEach(store::apply);
    return store;
  }

  /** A store that holds nothing and keeps nothing. */
  public static Store empty() {
    return new Store();
  }

  private static void checkFormat(Path folder) throws IOException {
    Path file = folder.resolve("format");
    String format = Files.exists(file) ? new String(Files.readAllBytes(file), UTF_8).strip() : "";
    if (format.matches("[0-9]{1,9}") && Integer.parseInt(format) > FORMAT) {
      throw new BadRequest(
          folder
              + " was written by a newer jbuild (format "
              + format
              + "; this one reads "
              + FORMAT
              + "). Use that version, or remove the folder to build from scratch.");
    }
  }

  private void apply(Row row) {
    Map<String, byte[]> table = loaded.computeIfAbsent(row.table(), name -> new HashMap<>());
    if (row.removes()) {
      table.remove(row.key());
    } else {
      table.put(row.key(), row.value());
    }
  }

  /** Opens a table whose writes survive a kill from the moment that they return. Once a name. */
  public <V> Table<V> table(String name, Codec<V> codec) {
    return table(name, codec, true);
  }

  /** Opens a table whose last writes may be lost, because they only save time. Once a name. */
  public <V> Table<V> cache(String name, Codec<V> codec) {
    return table(name, codec, false);
  }

  private <V> Table<V> table(String name, Codec<V> codec, boolean journaled) {
    Map<String, byte[]> stored = loaded.remove(name);
    return new Table<>(
        name,
        codec,
        stored == null ? Map.of() : stored,
        row -> {
          if (writer != null) {
            writer.write(row, journaled);
          }
        });
  }

  @Override
  public void close() {
    if (writer != null) {
      writer.close();
    }
  }
}
