package jbuild.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.BufferUnderflowException;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;

/**
 * The byte encoding of stored values: varints, 8-byte hashes and length-prefixed UTF-8. It works on
 * plain arrays, since a {@link java.nio.ByteBuffer} is slow in a JVM that has just started.
 */
public final class Bytes {
  private Bytes() {}

  /** Encodes a value into a growing buffer. */
  public static final class Out {
    private static final int LONGEST_NUMBER = 10;

    private byte[] bytes = new byte[96];
    private int size;

    private void ensureRoom(int length) {
      if (bytes.length - size < length) {
        bytes = Arrays.copyOf(bytes, Math.max(2 * bytes.length, size + length));
      }
    }

    /** Writes a number as a varint, which is short if the number is small and not negative. */
    public Out number(long number) {
      ensureRoom(LONGEST_NUMBER);
      long rest = number;
      while ((rest & ~0x7FL) != 0) {
        bytes[size++] = (byte) (rest | 0x80);
        rest >>>= 7;
      }
      bytes[size++] = (byte) rest;
      return this;
    }

    /**
     * Writes a number as eight bytes, which suits hashes and other numbers that use all their bits.
     */
    public Out hash(long hash) {
      ensureRoom(Long.BYTES);
      for (int shift = Long.SIZE - Byte.SIZE; shift >= 0; shift -= Byte.SIZE) {
        bytes[size++] = (byte) (hash >>> shift);
      }
      return this;
    }

    /** Writes a text as UTF-8, preceded by its length. */
    public Out text(String text) {
      return blob(text.getBytes(UTF_8));
    }

    /** Writes some bytes, preceded by their count. */
    public Out blob(byte[] blob) {
      number(blob.length);
      ensureRoom(blob.length);
      System.arraycopy(blob, 0, bytes, size, blob.length);
      size += blob.length;
      return this;
    }

    /** Writes some texts, preceded by their count. */
    public Out texts(Collection<String> texts) {
      number(texts.size());
      for (String text : texts) {
        text(text);
      }
      return this;
    }

    /** All that was written. */
    public byte[] toArray() {
      return Arrays.copyOf(bytes, size);
    }
  }

  /** Decodes what {@link Out} wrote. Malformed bytes lead to an unchecked exception. */
  public static final class In {
    private final byte[] bytes;
    private int position;

    /** Creates a reader at the start of the bytes. */
    public In(byte[] bytes) {
      this.bytes = bytes;
    }

    /** Moves on by some bytes, and returns where they begin. */
    private int take(int length) {
      if (length < 0 || length > bytes.length - position) {
        throw new BufferUnderflowException();
      }
      position += length;
      return position - length;
    }

    /** Leaves some bytes out. */
    public In skip(int length) {
      take(length);
      return this;
    }

    /** Reads what {@link Out#number} wrote. */
    public long number() {
      long number = 0;
      for (int shift = 0; ; shift += 7) {
        byte next = bytes[take(1)];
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
      long hash = 0;
      for (int at = take(Long.BYTES); at < position; at++) {
        hash = (hash << Byte.SIZE) | (bytes[at] & 0xFF);
      }
      return hash;
    }

    /** Reads what {@link Out#text} wrote. */
    public String text() {
      int length = count();
      return new String(bytes, take(length), length, UTF_8);
    }

    /** Reads what {@link Out#texts} wrote. */
    public List<String> texts() {
      String[] texts = new String[count()];
      for (int i = 0; i < texts.length; i++) {
        texts[i] = text();
      }
      return List.of(texts);
    }

    /** Reads what {@link Out#blob} wrote. */
    public byte[] blob() {
      int start = take(count());
      return Arrays.copyOfRange(bytes, start, position);
    }

    /** How many bytes have been read. */
    public int position() {
      return position;
    }

    /** Whether anything is left to read. */
    public boolean hasMore() {
      return position < bytes.length;
    }
  }
}
