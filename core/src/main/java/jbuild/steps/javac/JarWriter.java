package jbuild.steps.javac;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.ClassNode;

/**
 * Packs files into a reproducible jar, whose bytes depend only on those files. It keeps the entries
 * that it packed, so that the next jar deflates only what differs.
 */
final class JarWriter {
  static final JarWriter EMPTY = new JarWriter(Map.of());

  private static final LocalDateTime NO_TIME = LocalDateTime.of(2000, 1, 1, 0, 0);

  /** The most entries that a zip file holds without the ZIP64 extensions. */
  private static final int MOST_ENTRIES = 0xFFFE;

  private static final int CENTRAL_HEADER = 46;
  private static final int CENTRAL_NAME_LENGTH = 28;
  private static final int CENTRAL_EXTRA_LENGTH = 30;
  private static final int CENTRAL_OFFSET = 42;
  private static final int END = 22;
  private static final int END_SIGNATURE = 0x06054b50;

  /** A file as {@link ZipOutputStream} wrote it, in the body and in the central directory. */
  private static final class Packed {
    private final byte[] content;
    private final boolean hasMain;
    private final byte[] local;
    private final byte[] central;

    Packed(byte[] content, boolean hasMain, byte[] local, byte[] central) {
      this.content = content;
      this.hasMain = hasMain;
      this.local = local;
      this.central = central;
    }
  }

  private final Map<String, Packed> packed;

  private JarWriter(Map<String, Packed> packed) {
    this.packed = packed;
  }

  /**
   * Returns a writer for the jar of other files. If they have no manifest it adds one, which names
   * the main class if there is exactly one.
   */
  JarWriter with(SortedMap<String, byte[]> files) throws IOException {
    Set<String> mains = new HashSet<>();
    files.forEach(
        (name, content) -> {
          Packed old = find(name, content);
          if (old == null ? name.endsWith(".class") && hasMain(content) : old.hasMain) {
            mains.add(name);
          }
        });
    Map<String, byte[]> entries = entries(files, manifest(List.copyOf(mains)));
    Map<String, byte[]> changed = new LinkedHashMap<>(entries);
    changed.entrySet().removeIf(file -> find(file.getKey(), file.getValue()) != null);
    Map<String, Packed> fresh = pack(changed, mains);
    Map<String, Packed> all = new LinkedHashMap<>();
    for (String name : entries.keySet()) {
      all.put(name, requireNonNull((changed.containsKey(name) ? fresh : packed).get(name)));
    }
    return new JarWriter(all);
  }

  /** The jar's bytes, which are those that {@link ZipOutputStream} gives for all its entries. */
  byte[] toJar() throws IOException {
    if (packed.size() > MOST_ENTRIES) {
      Map<String, byte[]> entries = new LinkedHashMap<>();
      packed.forEach((name, entry) -> entries.put(name, entry.content));
      return zip(entries, new ArrayList<>());
    }
    int body =
        Math.toIntExact(packed.values().stream().mapToLong(entry -> entry.local.length).sum());
    int directory = packed.values().stream().mapToInt(entry -> entry.central.length).sum();
    ByteBuffer jar = ByteBuffer.allocate(body + directory + END).order(ByteOrder.LITTLE_ENDIAN);
    packed.values().forEach(entry -> jar.put(entry.local));
    int offset = 0;
    for (Packed entry : packed.values()) {
      int start = jar.position();
      jar.put(entry.central).putInt(start + CENTRAL_OFFSET, offset);
      offset += entry.local.length;
    }
    short count = (short) packed.size();
    jar.putInt(END_SIGNATURE).putInt(0).putShort(count).putShort(count);
    return jar.putInt(directory).putInt(body).array();
  }

  /** About how much memory it holds. */
  long bytes() {
    return packed.values().stream()
        .mapToLong(
            entry -> (long) entry.content.length + entry.local.length + 4L * entry.central.length)
        .sum();
  }

  private @Nullable Packed find(String name, byte[] content) {
    Packed old = packed.get(name);
    return old != null && Arrays.equals(old.content, content) ? old : null;
  }

  /** Zips some files, and takes the result apart. */
  private static Map<String, Packed> pack(Map<String, byte[]> files, Set<String> mains)
      throws IOException {
    List<Integer> bounds = new ArrayList<>(List.of(0));
    byte[] zip = zip(files, bounds);
    ByteBuffer fields = ByteBuffer.wrap(zip).order(ByteOrder.LITTLE_ENDIAN);
    Map<String, Packed> parts = new HashMap<>();
    int start = bounds.get(files.size());
    for (Map.Entry<String, byte[]> file : files.entrySet()) {
      int end =
          start
              + CENTRAL_HEADER
              + fields.getChar(start + CENTRAL_NAME_LENGTH)
              + fields.getChar(start + CENTRAL_EXTRA_LENGTH);
      byte[] local =
          Arrays.copyOfRange(zip, bounds.get(parts.size()), bounds.get(parts.size() + 1));
      byte[] central = Arrays.copyOfRange(zip, start, end);
      parts.put(
          file.getKey(),
          new Packed(file.getValue(), mains.contains(file.getKey()), local, central));
      start = end;
    }
    return parts;
  }

  private static Map<String, byte[]> entries(SortedMap<String, byte[]> files, byte[] manifest) {
    // Readers of a stream look for the manifest at its beginning.
    Map<String, byte[]> entries = new LinkedHashMap<>();
    entries.put(JarFile.MANIFEST_NAME, manifest);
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
    return entries;
  }

  /** Zips some files, and adds to {@code ends} where the data of each ends. */
  private static byte[] zip(Map<String, byte[]> entries, List<Integer> ends) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, byte[]> file : entries.entrySet()) {
        ZipEntry entry = new ZipEntry(file.getKey());
        entry.setTimeLocal(NO_TIME);
        zip.putNextEntry(entry);
        zip.write(file.getValue());
        zip.closeEntry();
        ends.add(bytes.size());
      }
    }
    return bytes.toByteArray();
  }

  private static byte[] manifest(List<String> mains) throws IOException {
    Manifest manifest = new Manifest();
    manifest.getMainAttributes().putValue("Manifest-Version", "1.0");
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
