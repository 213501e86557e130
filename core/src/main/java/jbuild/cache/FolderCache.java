package jbuild.cache;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import jbuild.files.AtomicFile;
import org.jspecify.annotations.Nullable;

/**
 * A cache in a folder, which several processes may use at once. Files are written atomically, and a
 * file's modification time records its last use, so that the least recently used are evicted.
 */
final class FolderCache implements Cache {
  /**
   * The fraction of the limit that eviction goes down to. It leaves room, so that it is seldom
   * needed.
   */
  private static final double EVICT_TO = 0.9;

  private final Path folder;
  private final long limit;
  private final boolean readOnly;

  FolderCache(Path folder, long limit, boolean readOnly) {
    this.folder = folder;
    this.limit = limit;
    this.readOnly = readOnly;
  }

  private Path fileOf(String kind, String hash) {
    return folder.resolve(kind).resolve(hash.substring(0, 2)).resolve(hash);
  }

  private void touch(Path file) {
    if (!readOnly) {
      file.toFile().setLastModified(System.currentTimeMillis());
    }
  }

  @Override
  public byte @Nullable [] entry(String key) throws IOException {
    Path file = fileOf("ac", key);
    try (InputStream in = Files.newInputStream(file)) {
      touch(file);
      return in.readNBytes(LARGEST_ENTRY);
    } catch (NoSuchFileException e) {
      return null;
    }
  }

  @Override
  public boolean fetch(Map<Digest, Path> wanted) throws IOException {
    for (Map.Entry<Digest, Path> blob : wanted.entrySet()) {
      Path file = fileOf("cas", blob.getKey().hash());
      try (InputStream in = Files.newInputStream(file)) {
        touch(file);
        Files.copy(in, blob.getValue());
      } catch (NoSuchFileException e) {
        return false;
      }
    }
    return true;
  }

  @Override
  public void put(String key, byte[] entry, Map<Digest, Path> files) throws IOException {
    long size = entry.length + files.keySet().stream().mapToLong(Digest::size).sum();
    if (size > limit * EVICT_TO) {
      return;
    }
    for (Map.Entry<Digest, Path> blob : files.entrySet()) {
      try (InputStream in = Files.newInputStream(blob.getValue())) {
        write(fileOf("cas", blob.getKey().hash()), path -> Files.copy(in, path));
      }
    }
    write(fileOf("ac", key), path -> Files.write(path, entry));
    addToSize(size);
  }

  private static void write(Path file, AtomicFile.Content content) throws IOException {
    Files.createDirectories(file.getParent());
    AtomicFile.replace(file, content);
  }

  /**
   * Adds to the total in the file "size", and evicts if that passes the limit. The total is never
   * below the true size, so few builds have to measure the whole folder.
   */
  private void addToSize(long added) throws IOException {
    synchronized (FolderCache.class) {
      try (RandomAccessFile file = new RandomAccessFile(folder.resolve("size").toFile(), "rw")) {
        file.getChannel().lock();
        long size = file.length() < Long.BYTES ? Long.MAX_VALUE : file.readLong() + added;
        file.seek(0);
        file.writeLong(size > limit || size < 0 ? evict() : size);
      }
    }
  }

  private long evict() throws IOException {
    record CachedFile(File file, long size, long used) {}
    List<CachedFile> all = new ArrayList<>();
    for (String kind : List.of("ac", "cas")) {
      for (File group : within(folder.resolve(kind).toFile())) {
        within(group).stream()
            .filter(file -> file.getName().matches("[0-9a-f]{64}"))
            .forEach(file -> all.add(new CachedFile(file, file.length(), file.lastModified())));
      }
    }
    all.sort(Comparator.comparingLong(CachedFile::used));
    long size = all.stream().mapToLong(CachedFile::size).sum();
    for (int i = 0; i < all.size() && size > limit * EVICT_TO; i++) {
      Files.deleteIfExists(all.get(i).file.toPath());
      size -= all.get(i).size;
    }
    return size;
  }

  private static List<File> within(File folder) {
    File[] files = folder.listFiles();
    return files == null ? List.of() : List.of(files);
  }
}
