package jbuild.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import jbuild.errors.IoErrors;

/** A file of one short line that is written once. */
final class MarkerFile {
  private MarkerFile() {}

  /** Writes it if it is missing, or if a kill came between creating it and filling it. */
  static void ensure(Path file, String line) throws IOException {
    if (StateFiles.size(file) <= 0) {
      try {
        Files.writeString(file, line);
      } catch (IOException e) {
        throw IoErrors.at(file, e);
      }
    }
  }
}
