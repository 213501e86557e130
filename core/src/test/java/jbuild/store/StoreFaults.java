package jbuild.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import jbuild.text.Bytes;

/**
 * A program that uses a store while something goes wrong, at each possible moment in turn, and then
 * checks that no row is lost. It runs in a JVM of its own, with faults.c and a small heap.
 */
final class StoreFaults {
  private static final int ROWS = 400;
  private static final List<byte[]> BALLAST = new ArrayList<>();

  private final Path folder;
  private final Map<Path, byte[]> saved = new HashMap<>();
  private final List<String> warnings = new CopyOnWriteArrayList<>();

  /** Saves a state of several commits. After a kill it has a journal, and no checksum. */
  private StoreFaults(Path scratch, boolean killed) throws IOException {
    folder = Files.createDirectories(scratch.resolve(killed + "/state"));
    for (int commit = 0; commit < 4; commit++) {
      try (Store store = new Store()) {
        store.attach(folder, warnings::add);
        Table<byte[]> table = store.table("t", Codec.BYTES);
        IntStream.range(commit * ROWS / 4, (commit + 1) * ROWS / 4)
            .forEach(row -> table.put("row " + row, new byte[100]));
      }
    }
    if (killed) {
      Files.delete(folder.resolve("graph.sum"));
      try (Journal journal = new Journal(folder.resolve("journal"))) {
        journal.append(new Row("t", "journaled", new Bytes.Out().text("x").toArray()));
      }
    }
    for (File file : folder.toFile().listFiles()) {
      saved.put(file.toPath(), Files.readAllBytes(file.toPath()));
    }
  }

  public static void main(String[] arguments) throws Exception {
    for (boolean killed : List.of(false, true)) {
      StoreFaults faults = new StoreFaults(Path.of(arguments[0]), killed);
      for (String kind : List.of("read", "full")) {
        int call = 0;
        do {
          faults.restore();
          asks("/fault/" + kind + "/" + call++);
        } while (faults.useAndCheck(kind + " " + call, () -> asks("/fault/fired")));
        System.out.println(kind + ": " + (call - 1) + " faults");
      }
      for (int moment = 0; moment < 20; moment++) {
        faults.interrupted(moment * 200_000L);
        faults.starved(moment * 64);
      }
    }
  }

  private static boolean asks(String path) {
    return new File(path).canRead();
  }

  private void restore() throws IOException {
    Stream.of(folder.toFile().listFiles()).forEach(File::delete);
    for (Map.Entry<Path, byte[]> file : saved.entrySet()) {
      Files.write(file.getKey(), file.getValue());
    }
  }

  /** The delay is the test's input: it spreads the interrupts over the reading. */
  private void interrupted(long delayNanos) throws IOException {
    restore();
    Thread main = Thread.currentThread();
    CompletableFuture<Void> signal =
        CompletableFuture.runAsync(
            () -> {
              LockSupport.parkNanos(delayNanos);
              main.interrupt();
            });
    useAndCheck(
        "interrupt " + delayNanos,
        () -> {
          signal.join();
          return Thread.interrupted();
        });
  }

  private void starved(int kilobytesLeft) throws IOException {
    restore();
    try {
      while (true) {
        BALLAST.add(new byte[32 << 10]);
      }
    } catch (OutOfMemoryError e) {
      for (int freed = 0; freed < kilobytesLeft; freed += 32) {
        BALLAST.remove(BALLAST.size() - 1);
      }
    }
    useAndCheck("heap " + kilobytesLeft, () -> true);
  }

  /** Returns whether the fault has struck. */
  private boolean useAndCheck(String fault, BooleanSupplier struck) throws IOException {
    boolean written = false;
    try (Store store = new Store()) {
      store.attach(folder, warnings::add);
      Table<byte[]> table = store.table("t", Codec.BYTES);
      assertThat(table.all().size()).as("rows read under %s", fault).isGreaterThanOrEqualTo(ROWS);
      table.put("new", new byte[5000]);
      written = BALLAST.isEmpty();
    } catch (IOException e) {
      assertThat(e).as(fault).hasMessageContaining(folder.toString());
    } catch (OutOfMemoryError e) {
      // This is how a full heap should end.
    }
    BALLAST.clear();
    boolean fired = struck.getAsBoolean();
    asks("/fault/none/0");
    assertThat(warnings)
        .as(fault)
        .allMatch(text -> text.startsWith("cannot save the build's state: " + folder));
    boolean warned = !warnings.isEmpty();
    warnings.clear();
    try (Store store = new Store()) {
      store.attach(folder, warnings::add);
      Set<String> keys = store.table("t", Codec.BYTES).all().keySet();
      assertThat(keys.stream().filter(key -> key.startsWith("row")).count())
          .as(fault)
          .isEqualTo(ROWS);
      assertThat(keys.contains("journaled"))
          .as(fault)
          .isEqualTo(saved.containsKey(folder.resolve("journal")));
      assertThat(keys.contains("new") || !written || warned).as(fault).isTrue();
    }
    assertThat(warnings).as(fault).isEmpty();
    return fired;
  }
}
