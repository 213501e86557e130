package jbuild.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import jbuild.errors.IoErrors;

/** Writes the one-line files of the state folder that never change, such as {@code format}. */
final class MarkerFile {
  private MarkerFile() {}

  /**
   * Writes the file if it is missing, or if it is empty because a kill interrupted its creation.
   */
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
