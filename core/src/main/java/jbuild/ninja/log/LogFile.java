package jbuild.ninja.log;

import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import jbuild.files.AtomicFile;
import jbuild.files.Stamp;
import org.jspecify.annotations.Nullable;

/**
 * A file of Ninja's that only grows, and that Ninja or one of its tools may replace at any time.
 */
final class LogFile {
  private final Path path;
  private @Nullable Stamp known;

  LogFile(Path path) {
    this.path = path;
  }

  /**
   * Returns the whole content if that is not as it was last read or written here, and else null.
   */
  byte @Nullable [] readIfChanged() {
    Stamp now = Stamp.of(path);
    if (known != null && known.sameAs(now)) {
      return null;
    }
    known = now;
    // Not a channel, which the interrupt that ends a build would close.
    try (InputStream in = new FileInputStream(path.toFile())) {
      return in.readAllBytes();
    } catch (IOException e) {
      // A log that cannot be read vouches for nothing.
      return new byte[0];
    }
  }

  void write(byte[] bytes, boolean append) throws IOException {
    known = null;
    Files.createDirectories(path.getParent());
    if (append) {
      writeTo(path, bytes, true);
    } else {
      AtomicFile.replace(path, fresh -> writeTo(fresh, bytes, false));
    }
    known = Stamp.of(path);
  }

  private static void writeTo(Path file, byte[] bytes, boolean append) throws IOException {
    try (OutputStream out = new FileOutputStream(file.toFile(), append)) {
      out.write(bytes);
    }
  }
}
