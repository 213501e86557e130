package jbuild.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import jbuild.errors.IoErrors;
import org.jspecify.annotations.Nullable;

/**
 * Reads the files of the state folder. A missing file is a normal result, and any other failure is
 * thrown, so that state which cannot be read is never mistaken for no state.
 */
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

  /** A file's bytes, or an empty array if there is no such file. */
  static byte[] read(Path file) throws IOException {
    try {
      return Files.readAllBytes(file);
    } catch (NoSuchFileException e) {
      return new byte[0];
    } catch (IOException e) {
      throw IoErrors.at(file, e);
    }
  }

  /** The system's key for a file, such as its inode, which shows whether it has been replaced. */
  static @Nullable Object identity(Path file) throws IOException {
    return Files.readAttributes(file, BasicFileAttributes.class).fileKey();
  }
}
