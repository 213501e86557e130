package jbuild.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** The byte encoding of stored values: varints, 8-byte hashes and length-prefixed UTF-8. */
public final class Bytes {
  private Bytes() {}

  /** Builds a value. */
  public static final class Out {
    private ByteBuffer bytes = ByteBuffer.allocate(128);

    private ByteBuffer room(int length) {
      if (bytes.remaining() < length) {
        bytes =
            ByteBuffer.allocate(Math.max(2 * bytes.capacity(), bytes.position() + length))
                .put(bytes.flip());
      }
      return bytes;
    }

    /** Writes a number that is mostly small. */
    public Out number(long number) {
      long rest = number;
      while ((rest & ~0x7FL) != 0) {
        room(1).put((byte) (rest | 0x80));
        rest >>>= 7;
      }
      room(1).put((byte) rest);
      return this;
    }

    /** Writes a number that uses all its bits. */
    public Out hash(long hash) {
      room(Long.BYTES).putLong(hash);
      return this;
    }

    /** Writes a text. */
    public Out text(String text) {
      return blob(text.getBytes(UTF_8));
    }

    /** Writes some bytes. */
    public Out blob(byte[] blob) {
      number(blob.length);
      room(blob.length).put(blob);
      return this;
    }

    /** All that was written. */
    public byte[] toArray() {
      return Arrays.copyOf(bytes.array(), bytes.position());
    }
  }

  /** Reads what {@link Out} wrote. Throws an unchecked exception at anything else. */
  public static final class In {
    private final ByteBuffer buffer;

    /** A reader at the start of some bytes. */
    public In(byte[] bytes) {
      buffer = ByteBuffer.wrap(bytes);
    }

    /** Reads a number. */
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

    /** Reads a number that is a count or a position. */
    public int count() {
      return Math.toIntExact(number());
    }

    /** Reads a hash. */
    public long hash() {
      return buffer.getLong();
    }

    /** Reads a text. */
    public String text() {
      return new String(blob(), UTF_8);
    }

    /** Reads some bytes. */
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
