package jbuild.files;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;

/** Whole folders. */
public final class FileTrees {
  private FileTrees() {}

  /**
   * Removes a folder of jbuild's own with all that is in it, if it is there. It follows no link.
   */
  public static void delete(Path folder) throws IOException {
    try (Stream<Path> all =
        Files.exists(folder, NOFOLLOW_LINKS) ? Files.walk(folder) : Stream.empty()) {
      all.sorted(Comparator.reverseOrder()).forEach(path -> path.toFile().delete());
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }
}
