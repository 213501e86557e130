package jbuild.store;

import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import jbuild.jvm.PackagedResources;
import jbuild.snapshot.Snapshot;
import jbuild.snapshot.SnapshotWriter;
import jbuild.text.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * The file {@code snapshot} in a state folder. It serves only the program that wrote it, and only
 * while {@code graph.db} is the file that it was then. The journal has what has changed since.
 */
record SnapshotFile(Path folder) {
  private static final String FILE = "snapshot";
  private static final String BASIS = "basis";

  /**
   * Identifies this jar and this Java. It is taken at the start, since the jar may be replaced
   * while a watch runs.
   */
  private static final String PROGRAM = program();

  private static String program() {
    File jar = PackagedResources.sourceOf(SnapshotFile.class).toFile();
    return jar
        + " "
        + jar.length()
        + " "
        + jar.lastModified()
        + " "
        + System.getProperty("java.runtime.version");
  }

  /**
   * Opens the file, or returns {@link Snapshot#NONE} if it is of no use.
   *
   * @param ownCopy whether to map a copy that has no name, so that nobody can change it while it is
   *     in use
   */
  Snapshot open(Database database, boolean ownCopy) throws IOException {
    String basis = basis(database);
    Snapshot snapshot =
        basis == null ? Snapshot.NONE : ownCopy ? openCopy() : Snapshot.open(folder.resolve(FILE));
    Bytes.In written = snapshot.value(BASIS);
    return written != null && written.text().equals(basis) ? snapshot : Snapshot.NONE;
  }

  private Snapshot openCopy() {
    Path copy = folder.resolve(FILE + ".new");
    try {
      return Snapshot.open(
          Files.copy(folder.resolve(FILE), copy, StandardCopyOption.REPLACE_EXISTING));
    } catch (IOException e) {
      return Snapshot.NONE;
    } finally {
      copy.toFile().delete();
    }
  }

  private @Nullable String basis(Database database) throws IOException {
    String version = database.version();
    return version == null ? null : PROGRAM + "\0" + folder + "\0" + version;
  }

  /**
   * Replaces the file. It only saves time, so a failure is not reported.
   *
   * @param committed waits until the database has every row, and says whether it does
   * @return the size of the new file, or 0 if there is none
   */
  long write(Consumer<SnapshotWriter> content, Database database, BooleanSupplier committed) {
    Path fresh = folder.resolve(FILE + ".new");
    try {
      try (OutputStream file = new FileOutputStream(fresh.toFile())) {
        SnapshotWriter out = new SnapshotWriter(file);
        content.accept(out);
        String basis = committed.getAsBoolean() ? basis(database) : null;
        if (basis == null) {
          return 0;
        }
        out.value(BASIS, new Bytes.Out().text(basis));
        out.finish();
      }
      return Files.size(Files.move(fresh, folder.resolve(FILE), StandardCopyOption.ATOMIC_MOVE));
    } catch (IOException | UncheckedIOException | OutOfMemoryError e) {
      return 0;
    } finally {
      fresh.toFile().delete();
    }
  }
}
