package jbuild.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import jbuild.errors.IoErrors;

/** Looks at the state's files in a way that never takes a failure for a missing file. */
final class StateFiles {
  private StateFiles() {}

  /** A file's size, or -1 if there is none. */
  static long size(Path file) throws IOException {
    try {
      return Files.size(file);
    } catch (NoSuchFileException e) {
      return -1;
    }
  }

  /** A file's bytes, or none if there is no such file. */
  static byte[] read(Path file) throws IOException {
    try {
      return Files.readAllBytes(file);
    } catch (NoSuchFileException e) {
      return new byte[0];
    } catch (IOException e) {
      throw IoErrors.at(file, e);
    }
  }
}
