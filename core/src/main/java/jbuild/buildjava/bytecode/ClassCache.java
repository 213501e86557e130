package jbuild.buildjava.bytecode;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import jbuild.files.AtomicFile;
import jbuild.text.Hash;
import org.jspecify.annotations.Nullable;

/**
 * Saves the compiled classes of the Java build in a zip, so that a start need not compile again.
 * The first entry's name is a key for the sources, and the last entry's name marks the end.
 */
final class ClassCache {
  private ClassCache() {}

  /** The classes, unless the file is missing, damaged, or from other sources. */
  static @Nullable Map<String, byte[]> read(Path file, String key) {
    Map<String, byte[]> classes = new TreeMap<>();
    try (ZipInputStream zip =
        new ZipInputStream(new ByteArrayInputStream(Files.readAllBytes(file)))) {
      ZipEntry first = zip.getNextEntry();
      if (first == null || !first.getName().equals(key)) {
        return null;
      }
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        if (entry.getName().equals(endMarker(key, classes))) {
          return classes;
        }
        classes.put(entry.getName(), zip.readAllBytes());
      }
    } catch (IOException | IllegalArgumentException e) {
      // An unreadable cache counts as missing.
    }
    return null;
  }

  /**
   * The name of the last entry. It includes a hash of the classes' names, since a zip checks its
   * entries' bytes but not their names.
   */
  private static String endMarker(String key, Map<String, byte[]> classes) {
    return key + "." + new Hash().add(classes.keySet()).value();
  }

  static void write(Path file, String key, Map<String, byte[]> classes) {
    try {
      AtomicFile.replace(
          file,
          path -> {
            try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(path))) {
              zip.putNextEntry(new ZipEntry(key));
              for (Map.Entry<String, byte[]> entry : classes.entrySet()) {
                zip.putNextEntry(new ZipEntry(entry.getKey()));
                zip.write(entry.getValue());
              }
              zip.putNextEntry(new ZipEntry(endMarker(key, classes)));
            }
          });
    } catch (IOException e) {
      // The next start compiles again.
    }
  }
}
