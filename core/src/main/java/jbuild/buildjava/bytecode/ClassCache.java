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

/** The last compiled classes, in a zip whose first and last entries name what they came from. */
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
        if (entry.getName().equals(seal(key, classes))) {
          return classes;
        }
        classes.put(entry.getName(), zip.readAllBytes());
      }
    } catch (IOException | IllegalArgumentException e) {
      // It is only a cache.
    }
    return null;
  }

  /** A zip checks its entries' bytes, but not their names. */
  private static String seal(String key, Map<String, byte[]> classes) {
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
              zip.putNextEntry(new ZipEntry(seal(key, classes)));
            }
          });
    } catch (IOException e) {
      // The next start compiles again.
    }
  }
}
