package jbuild.files;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;

/** Deletes a folder together with everything in it. */
public final class FileTrees {
  private FileTrees() {}

  /**
   * Removes a folder that belongs to jbuild, with all that is in it, if it exists. It follows no
   * link, and silently leaves a file that cannot be deleted.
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
