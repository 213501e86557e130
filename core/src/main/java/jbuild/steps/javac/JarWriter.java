package jbuild.steps.javac;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.LocalDateTime;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.ClassNode;

/** Packs files into a reproducible jar, whose bytes depend only on those files. */
final class JarWriter {
  private static final LocalDateTime NO_TIME = LocalDateTime.of(2000, 1, 1, 0, 0);

  private JarWriter() {}

  /**
   * Returns the jar's bytes. If the files have no manifest it adds one, which names the main class
   * if there is exactly one.
   */
  static byte[] of(SortedMap<String, byte[]> files) throws IOException {
    // Readers of a stream look for the manifest at its beginning.
    Map<String, byte[]> entries = new LinkedHashMap<>();
    entries.put(JarFile.MANIFEST_NAME, manifest(files));
    for (Map.Entry<String, byte[]> file : files.entrySet()) {
      String name = file.getKey();
      for (int slash = name.indexOf('/'); slash >= 0; slash = name.indexOf('/', slash + 1)) {
        entries.put(name.substring(0, slash + 1), new byte[0]);
      }
      // Java ignores a manifest's last line unless that is ended.
      boolean unended =
          name.equals(JarFile.MANIFEST_NAME) && !new String(file.getValue(), UTF_8).endsWith("\n");
      entries.put(
          name,
          unended ? (new String(file.getValue(), UTF_8) + "\n").getBytes(UTF_8) : file.getValue());
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, byte[]> file : entries.entrySet()) {
        ZipEntry entry = new ZipEntry(file.getKey());
        entry.setTimeLocal(NO_TIME);
        zip.putNextEntry(entry);
        zip.write(file.getValue());
      }
    }
    return bytes.toByteArray();
  }

  private static byte[] manifest(SortedMap<String, byte[]> files) throws IOException {
    Manifest manifest = new Manifest();
    manifest.getMainAttributes().putValue("Manifest-Version", "1.0");
    List<String> mains =
        files.keySet().stream()
            .filter(name -> name.endsWith(".class") && hasMain(requireNonNull(files.get(name))))
            .toList();
    if (mains.size() == 1) {
      manifest
          .getMainAttributes()
          .putValue("Main-Class", mains.get(0).replaceFirst("\\.class$", "").replace('/', '.'));
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    manifest.write(bytes);
    return bytes.toByteArray();
  }

  private static boolean hasMain(byte[] bytes) {
    ClassNode type = new ClassNode();
    try {
      new ClassReader(bytes).accept(type, ClassReader.SKIP_CODE);
    } catch (RuntimeException e) {
      return false; // It is of a Java that is too new to be read.
    }
    int flags = Opcodes.ACC_PUBLIC | Opcodes.ACC_STATIC;
    return type.methods.stream()
        .anyMatch(
            method ->
                (method.name + method.desc).equals("main([Ljava/lang/String;)V")
                    && (method.access & flags) == flags);
  }
}
