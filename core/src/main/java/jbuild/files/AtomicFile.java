package jbuild.files;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;
import jbuild.errors.IoErrors;

/** Replaces a file atomically, so that a reader gets either the old content or the new. */
public final class AtomicFile {
  /** Writes the new content to a path that does not exist yet. */
  @FunctionalInterface
  public interface Content {
    /** Creates the file. */
    void writeTo(Path path) throws IOException;
  }

  private AtomicFile() {}

  /** Whether a path is a regular file with just these bytes, and so needs no replacing. */
  public static boolean holds(Path file, byte[] bytes) throws IOException {
    return file.toFile().length() == bytes.length
        && Files.isRegularFile(file, NOFOLLOW_LINKS)
        && Arrays.equals(Files.readAllBytes(file), bytes);
  }

  /**
   * Writes the content to a temporary file beside the target, and renames that over the target.
   * Patterns do not match the temporary name.
   */
  public static void replace(Path target, Content content) throws IOException {
    String unique = Long.toHexString(ThreadLocalRandom.current().nextLong());
    Path temporary = target.resolveSibling(".jbuild-" + unique + ".tmp");
    try {
      content.writeTo(temporary);
      Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      Files.deleteIfExists(temporary);
      throw IoErrors.at(target, e);
    } catch (RuntimeException e) {
      Files.deleteIfExists(temporary);
      throw e;
    }
  }

  /** Whether the last part of a name has the form of the temporary files of {@link #replace}. */
  public static boolean isTemporary(String part) {
    return part.startsWith(".jbuild-") && part.matches("\\.jbuild-[0-9a-f]{1,16}\\.tmp");
  }
}
