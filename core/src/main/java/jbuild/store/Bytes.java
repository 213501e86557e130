package jbuild.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** The byte encoding of stored values: varints, 8-byte hashes and length-prefixed UTF-8. */
public final class Bytes {
  private Bytes() {}

  /** Encodes a value into a growing buffer. */
  public static final class Out {
    private ByteBuffer bytes = ByteBuffer.allocate(128);

    private ByteBuffer ensureRoom(int length) {
      if (bytes.remaining() < length) {
        bytes =
            ByteBuffer.allocate(Math.max(2 * bytes.capacity(), bytes.position() + length))
                .put(bytes.flip());
      }
      return bytes;
    }

    /** Writes a number as a varint, which is short if the number is small and not negative. */
    public Out number(long number) {
      long rest = number;
      while ((rest & ~0x7FL) != 0) {
        ensureRoom(1).put((byte) (rest | 0x80));
        rest >>>= 7;
      }
      ensureRoom(1).put((byte) rest);
      return this;
    }

    /**
     * Writes a number as eight bytes, which suits hashes and other numbers that use all their bits.
     */
    public Out hash(long hash) {
      ensureRoom(Long.BYTES).putLong(hash);
      return this;
    }

    /** Writes a text as UTF-8, preceded by its length. */
    public Out text(String text) {
      return blob(text.getBytes(UTF_8));
    }

    /** Writes some bytes, preceded by their count. */
    public Out blob(byte[] blob) {
      number(blob.length);
      ensureRoom(blob.length).put(blob);
      return this;
    }

    /** All that was written. */
    public byte[] toArray() {
      return Arrays.copyOf(bytes.array(), bytes.position());
    }
  }

  /** Decodes what {@link Out} wrote. Malformed bytes lead to an unchecked exception. */
  public static final class In {
    private final ByteBuffer buffer;

    /** Creates a reader at the start of the bytes. */
    public In(byte[] bytes) {
      buffer = ByteBuffer.wrap(bytes);
    }

    /** Reads what {@link Out#number} wrote. */
    public long number() {
      long number = 0;
      for (int shift = 0; ; shift += 7) {
        byte next = buffer.get();
        number |= (next & 0x7FL) << shift;
        if (next >= 0) {
          return number;
        }
      }
    }

    /** Reads what {@link Out#number} wrote, where that must fit into an int. */
    public int count() {
      return Math.toIntExact(number());
    }

    /** Reads what {@link Out#hash} wrote. */
    public long hash() {
      return buffer.getLong();
    }

    /** Reads what {@link Out#text} wrote. */
    public String text() {
      return new String(blob(), UTF_8);
    }

    /** Reads what {@link Out#blob} wrote. */
    public byte[] blob() {
      int length = count();
      if (length < 0 || length > buffer.remaining()) {
        throw new BufferUnderflowException();
      }
      byte[] blob = new byte[length];
      buffer.get(blob);
      return blob;
    }

    /** How many bytes have been read. */
    int position() {
      return buffer.position();
    }

    /** Whether anything is left to read. */
    public boolean hasMore() {
      return buffer.hasRemaining();
    }
  }
}
