package jbuild.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import jbuild.errors.BadRequest;
import jbuild.text.Bytes;
import jbuild.text.Damage;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StoreTest {
  private static final Codec<String> TEXT =
      new Codec<>() {
        @Override
        public void write(String value, Bytes.Out out) {
          out.text(value);
        }

        @Override
        public String read(Bytes.In in) {
          return in.text();
        }
      };

  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();

  private Map<String, String> use(Consumer<Table<String>> change) throws IOException {
    try (Store store = new Store()) {
      store.attach(folder, warnings::add);
      Table<String> table = store.table("t", TEXT);
      change.accept(table);
      return table.all();
    }
  }

  @Test
  void keepsWhatWasPutAndWritesNothingWhenOnlyRead() throws IOException {
    use(table -> List.of("a", "b").forEach(key -> table.put(key, "é" + key)));
    use(table -> table.remove("b"));
    byte[] before = Files.readAllBytes(folder.resolve("graph.db"));
    assertThat(use(table -> {})).isEqualTo(Map.of("a", "éa"));
    assertThat(folder.resolve("graph.db")).hasBinaryContent(before);
  }

  @Test
  void aJournalCutAtAnyByteGivesTheRowsBeforeTheCut() throws IOException {
    Path file = folder.resolve("journal");
    List<Long> ends = new ArrayList<>();
    try (Journal journal = new Journal(file)) {
      for (String key : List.of("a", "b", "c")) {
        journal.append(new Row("t", key, new Bytes.Out().text(key).toArray()));
        ends.add(Files.size(file));
      }
    }
    byte[] whole = Files.readAllBytes(file);
    for (int cut = 0; cut <= whole.length; cut++) {
      Files.write(file, Arrays.copyOf(whole, cut));
      long length = cut;
      Store copy = new Store();
      copy.loadCopy(folder);
      assertThat(copy.table("t", TEXT).all())
          .hasSize((int) ends.stream().filter(end -> end <= length).count());
    }
    use(table -> {});
    assertThat(file).doesNotExist();
    assertThat(use(table -> {})).containsOnlyKeys("a", "b", "c");
  }

  @Property(seed = "6", tries = 1000)
  void aDamagedJournalGivesOnlyRowsThatWereWritten(@ForAll long seed) throws IOException {
    Path file = Files.createTempFile("journal", "");
    try (Journal journal = new Journal(file)) {
      List<String> keys = List.of("a", "é".repeat(100), "c");
      for (String key : keys) {
        journal.append(new Row("t", key, key.getBytes(UTF_8)));
      }
      Damage.to(file, seed);
      List<Row> rows = journal.read();
      assertThat(rows)
          .hasSizeLessThan(3)
          .allSatisfy(row -> assertThat(row.value()).asString(UTF_8).isEqualTo(row.key()));
      assertThat(rows).map(Row::key).isEqualTo(keys.subList(0, rows.size()));
    } finally {
      Files.delete(file);
    }
  }

  @Test
  void aFlippedByteSetsTheFileAsideWithOneNotice() throws IOException {
    use(table -> table.put("a", "some telling text"));
    Path file = folder.resolve("graph.db");
    byte[] bytes = Files.readAllBytes(file);
    bytes[new String(bytes, StandardCharsets.ISO_8859_1).indexOf("telling")] ^= 1;
    Files.write(file, bytes);
    Files.delete(
        folder.resolve("graph.sum")); // As after a kill, when only the rows have checksums.
    assertThat(use(table -> {})).isEmpty();
    use(table -> {});
    assertThat(warnings).singleElement().asString().contains("damaged");
  }

  @Test
  void damageAfterAKillNeverFoilsLaterWrites() throws IOException {
    use(table -> table.put("a", "old"));
    use(table -> table.put("b", "old"));
    Path file = folder.resolve("graph.db");
    byte[] whole = Files.readAllBytes(file);
    for (int seed = 0; seed < 150; seed++) {
      Files.write(file, whole);
      Damage.to(file, seed);
      Files.delete(folder.resolve("graph.sum"));
      use(table -> table.put("a", "new"));
      assertThat(warnings).as("seed %d", seed).allMatch(warning -> warning.contains("set aside"));
      warnings.clear();
      assertThat(use(table -> {})).as("seed %d", seed).containsEntry("a", "new");
      assertThat(warnings).as("seed %d", seed).isEmpty();
    }
  }

  @Test
  void aKillWhileTheDatabaseIsFirstWrittenIsNoDamage() throws IOException {
    Row row = new Row("t", "a", new Bytes.Out().text("text".repeat(2000)).toArray());
    Path file = folder.resolve("graph.db");
    byte[] whole;
    try (Database database = new Database(folder)) {
      database.commit(List.of(row));
      whole = Files.readAllBytes(file);
    }
    for (int cut = 0; cut <= whole.length; cut += 2048) {
      Files.write(file, Arrays.copyOf(whole, cut));
      Files.delete(folder.resolve("graph.sum"));
      try (Journal journal = new Journal(folder.resolve("journal"))) {
        journal.append(row);
      }
      assertThat(use(table -> {})).as("from the journal, at %d", cut).containsOnlyKeys("a");
      assertThat(use(table -> {})).as("from the database, at %d", cut).containsOnlyKeys("a");
      assertThat(warnings).as("at %d", cut).isEmpty();
    }
  }

  @Test
  void aClosedDatabaseThatWasEmptiedIsDamaged() throws IOException {
    use(table -> table.put("a", "text"));
    Files.write(folder.resolve("graph.db"), new byte[0]);
    assertThat(use(table -> {})).isEmpty();
    assertThat(warnings).singleElement().asString().contains("damaged");
  }

  @Test
  void filesThatAKillLeftEmptyAreWrittenAgain() throws IOException {
    Files.createFile(folder.resolve(".gitignore"));
    Files.createFile(folder.resolve("format"));
    ProjectLock.acquire(folder, warnings::add).close();
    use(table -> {});
    assertThat(folder.resolve(".gitignore")).hasContent("*");
    assertThat(folder.resolve("format")).hasContent("1");
  }

  @Test
  void aNewerFormatIsRefusedAndLeftAlone() throws IOException {
    Files.writeString(folder.resolve("format"), "999\n");
    Files.writeString(folder.resolve("graph.db"), "from the future");
    assertThatThrownBy(() -> use(table -> {}))
        .isInstanceOf(BadRequest.class)
        .hasMessageContaining("newer jbuild");
    assertThat(folder.resolve("graph.db")).hasContent("from the future");
  }
}
