package jbuild.jvm;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** Finds where classes were loaded from, and reads the resources that are packed with jbuild. */
public final class PackagedResources {
  private PackagedResources() {}

  /** The jar or the folder that a class came from, or the empty path if that is not known. */
  public static Path sourceOf(Class<?> type) {
    CodeSource source = type.getProtectionDomain().getCodeSource();
    try {
      URL location = source == null ? null : source.getLocation();
      return location == null || !location.getProtocol().equals("file")
          ? Path.of("")
          : Path.of(location.toURI());
    } catch (URISyntaxException e) {
      return Path.of("");
    }
  }

  /** Reads a UTF-8 resource, whose name is relative to the package of a class. */
  public static String text(Class<?> neighbour, String name) {
    try (InputStream in = requireNonNull(neighbour.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * A hash of the files whose names have one of some beginnings, in the jar or the folder that a
   * class came from. It reads only the jar's directory.
   */
  public static long fingerprint(Class<?> type, List<String> beginnings) {
    Path source = sourceOf(type);
    try {
      if (Files.isDirectory(source)) {
        try (Stream<Path> files = Files.walk(source)) {
          return files
              .filter(file -> beginsWithAny(source.relativize(file).toString(), beginnings))
              .mapToLong(file -> file.hashCode() * file.toFile().lastModified())
              .sum();
        }
      }
      try (ZipFile jar = new ZipFile(source.toFile())) {
        long sum = 0;
        for (ZipEntry entry : Collections.list(jar.entries())) {
          sum +=
              beginsWithAny(entry.getName(), beginnings)
                  ? (entry.getName().hashCode() | 1L) * entry.getCrc()
                  : 0;
        }
        return sum;
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static boolean beginsWithAny(String name, List<String> beginnings) {
    for (String beginning : beginnings) {
      if (name.startsWith(beginning)) {
        return true;
      }
    }
    return false;
  }
}
