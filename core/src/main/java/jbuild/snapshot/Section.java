package jbuild.snapshot;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import jbuild.text.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * One section of a {@link Snapshot}: a hash table of entries, each with a text as its key and some
 * bytes as its value. Entries are numbered from 0 in the order in which they were written. For any
 * thread.
 *
 * <p>In the file, each entry is the length of its key, the key in UTF-8, and the value. The index
 * follows them: the number of entries, the number of buckets, where each entry begins, where the
 * last one ends, and for each bucket an entry's number plus one.
 */
public final class Section {
  /** A section without entries. */
  public static final Section EMPTY = new Section(ByteBuffer.allocate(16).putInt(4, 1), 0);

  private final ByteBuffer file;
  private final int size;
  private final int bucketMask;
  private final int starts;
  private final int buckets;

  Section(ByteBuffer file, int index) {
    this.file = file;
    this.size = file.getInt(index);
    this.bucketMask = file.getInt(index + Integer.BYTES) - 1;
    this.starts = index + 2 * Integer.BYTES;
    this.buckets = starts + (size + 1) * Integer.BYTES;
  }

  static int hashOf(byte[] key) {
    int hash = Arrays.hashCode(key) * 0x9E3779B9;
    return hash ^ (hash >>> 15);
  }

  /** How many entries it has. */
  public int size() {
    return size;
  }

  /** The number of the entry with a key, or -1 if there is none. */
  public int find(String key) {
    if (size == 0) {
      return -1;
    }
    byte[] wanted = key.getBytes(UTF_8);
    for (int bucket = hashOf(wanted); ; bucket++) {
      int entry = file.getInt(buckets + (bucket & bucketMask) * Integer.BYTES) - 1;
      if (entry < 0 || Arrays.equals(keyBytes(entry), wanted)) {
        return entry;
      }
    }
  }

  /** A reader of the value under a key, or null if there is none. */
  public Bytes.@Nullable In get(String key) {
    int entry = find(key);
    return entry < 0 ? null : read(entry);
  }

  /** The key of the entry with a number. */
  public String key(int entry) {
    return new String(keyBytes(entry), UTF_8);
  }

  /** A view of the keys, in the order of the entries. */
  public List<String> keys() {
    return new AbstractList<>() {
      @Override
      public String get(int entry) {
        return key(entry);
      }

      @Override
      public int size() {
        return size;
      }
    };
  }

  /** A reader of the value of the entry with a number. */
  public Bytes.In read(int entry) {
    return new Bytes.In(valueBytes(entry));
  }

  byte[] keyBytes(int entry) {
    int start = start(entry);
    return bytes(start + Integer.BYTES, file.getInt(start));
  }

  /** The value of the entry with a number. */
  public byte[] valueBytes(int entry) {
    int start = start(entry);
    int from = start + Integer.BYTES + file.getInt(start);
    return bytes(from, start(entry + 1) - from);
  }

  private int start(int entry) {
    return file.getInt(starts + entry * Integer.BYTES);
  }

  private byte[] bytes(int from, int length) {
    byte[] bytes = new byte[length];
    file.get(from, bytes);
    return bytes;
  }
}
