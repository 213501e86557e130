package jbuild.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A file of one short line that is written once. */
final class Marker {
  private Marker() {}

  /** Writes it if it is missing, or if a kill came between creating it and filling it. */
  static void ensure(Path file, String line) throws IOException {
    if (!Files.exists(file) || Files.size(file) == 0) {
      Files.writeString(file, line);
    }
  }
}
