package jbuild.snapshot;

import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.zip.CRC32C;
import jbuild.text.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * A snapshot file whose checksum has been verified. Its encoding is not stable, so only the program
 * that wrote it may read it. For any thread.
 *
 * <p>The file has the {@link Section}s, then a list of their names and positions, then that list's
 * position, and last a CRC-32C of all before it.
 */
public final class Snapshot {
  /** Stands for a snapshot that is missing or cannot be used. All its sections are empty. */
  public static final Snapshot NONE = new Snapshot(ByteBuffer.allocate(0), Map.of());

  static final int TRAILER_BYTES = 2 * Integer.BYTES;

  private final ByteBuffer file;
  private final Map<String, Integer> positions;

  private Snapshot(ByteBuffer file, Map<String, Integer> positions) {
    this.file = file;
    this.positions = positions;
  }

  /** Opens a file, or returns {@link #NONE} if it is missing, damaged or cannot be read. */
  public static Snapshot open(Path path) {
    try (RandomAccessFile in = new RandomAccessFile(path.toFile(), "r")) {
      long length = in.length();
      if (length <= TRAILER_BYTES || length > Integer.MAX_VALUE || !isIntact(in, (int) length)) {
        return NONE;
      }
      // Windows would not let a file be replaced while it is mapped.
      return of(
          File.separatorChar == '/'
              ? in.getChannel().map(FileChannel.MapMode.READ_ONLY, 0, length)
              : ByteBuffer.wrap(Files.readAllBytes(path)));
    } catch (IOException e) {
      return NONE;
    }
  }

  /**
   * Reads through a small buffer, since going through the mapping would make all of it resident.
   */
  private static boolean isIntact(RandomAccessFile in, int length) throws IOException {
    CRC32C crc = new CRC32C();
    ByteBuffer buffer = ByteBuffer.allocateDirect(Math.min(length, 1 << 18));
    for (int left = length - Integer.BYTES; left > 0; ) {
      int read = in.getChannel().read(buffer.clear().limit(Math.min(left, buffer.capacity())));
      if (read < 0) {
        return false;
      }
      crc.update(buffer.flip());
      left -= read;
    }
    return in.readInt() == (int) crc.getValue();
  }

  private static Snapshot of(ByteBuffer file) {
    int end = file.limit() - TRAILER_BYTES;
    byte[] list = new byte[end - file.getInt(end)];
    file.get(end - list.length, list);
    Map<String, Integer> positions = new HashMap<>();
    for (Bytes.In in = new Bytes.In(list); in.hasMore(); ) {
      positions.put(in.text(), in.count());
    }
    return new Snapshot(file, positions);
  }

  /** Whether it is a real snapshot, and not {@link #NONE}. */
  public boolean isPresent() {
    return !positions.isEmpty();
  }

  /** The size of the file. */
  public int bytes() {
    return file.limit();
  }

  /** The section with a name, which is empty if none was written. */
  public Section section(String name) {
    Integer position = positions.get(name);
    return position == null ? Section.EMPTY : new Section(file, position);
  }

  /**
   * A reader of what {@link SnapshotWriter#value} wrote under a name, or null if it wrote nothing.
   */
  public Bytes.@Nullable In value(String name) {
    return section(name).get("");
  }
}
