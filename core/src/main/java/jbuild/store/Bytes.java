package jbuild.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;

/** The byte encoding of stored values: varints, 8-byte hashes and length-prefixed UTF-8. */
public final class Bytes {
  private Bytes() {}

  /** Builds a value. */
  public static final class Out {
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream(64);

    /** Writes a number that is mostly small. */
    public Out number(long number) {
      long rest = number;
      while ((rest & ~0x7FL) != 0) {
        bytes.write((int) (rest & 0x7F) | 0x80);
        rest >>>= 7;
      }
      bytes.write((int) rest);
      return this;
    }

    /** Writes a number that uses all its bits. */
    public Out hash(long hash) {
      bytes.writeBytes(ByteBuffer.allocate(Long.BYTES).putLong(hash).array());
      return this;
    }

    /** Writes a text. */
    public Out text(String text) {
      return blob(text.getBytes(UTF_8));
    }

    /** Writes some bytes. */
    public Out blob(byte[] blob) {
      number(blob.length);
      bytes.writeBytes(blob);
      return this;
    }

    /** All that was written. */
    public byte[] toArray() {
      return bytes.toByteArray();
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

    boolean hasMore() {
      return buffer.hasRemaining();
    }
  }
}
