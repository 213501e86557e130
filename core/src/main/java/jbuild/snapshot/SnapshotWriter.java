package jbuild.snapshot;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.CRC32C;
import jbuild.text.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * Writes a {@link Snapshot}, one section after another. A failure to write is thrown as an {@link
 * UncheckedIOException}.
 */
public final class SnapshotWriter {
  private final OutputStream out;
  private final ByteBuffer buffer = ByteBuffer.allocate(1 << 16);
  private final CRC32C crc = new CRC32C();
  private final Bytes.Out sections = new Bytes.Out();
  private long flushed;

  // The section that is being written: its name, and where each entry begins and its key's hash.
  private @Nullable String name;
  private int[] starts = new int[64];
  private int[] hashes = new int[64];
  private int entries;

  /** Writes to a stream, which the caller closes after {@link #finish}. */
  public SnapshotWriter(OutputStream out) {
    this.out = out;
  }

  /** Ends the section that is being written, if there is one, and begins another. */
  public void section(String newName) {
    endSection();
    name = newName;
  }

  /** Writes a section that holds just one value. */
  public void value(String newName, Bytes.Out value) {
    section(newName);
    add("", value);
  }

  /** How many entries the current section has so far, which is also the number of the next one. */
  public int entries() {
    return entries;
  }

  /** Adds an entry without a value. */
  public void add(String key) {
    add(key.getBytes(UTF_8), new byte[0]);
  }

  /** Adds an entry to the current section, which must not have its key yet. */
  public void add(String key, Bytes.Out value) {
    add(key.getBytes(UTF_8), value.toArray());
  }

  /** Adds an entry of an older snapshot as it is. */
  public void copy(Section from, int entry) {
    add(from.keyBytes(entry), from.valueBytes(entry));
  }

  private void add(byte[] key, byte[] value) {
    if (entries == starts.length) {
      starts = Arrays.copyOf(starts, 2 * entries);
      hashes = Arrays.copyOf(hashes, 2 * entries);
    }
    starts[entries] = position();
    hashes[entries++] = Section.hashOf(key);
    write(key.length);
    write(key);
    write(value);
  }

  private void endSection() {
    if (name == null) {
      return;
    }
    int[] buckets = new int[Integer.highestOneBit(entries + entries / 2 + 1) * 2];
    int mask = buckets.length - 1;
    int index = position();
    sections.text(name).number(index);
    write(entries);
    write(buckets.length);
    for (int entry = 0; entry < entries; entry++) {
      write(starts[entry]);
      int bucket = hashes[entry] & mask;
      while (buckets[bucket] != 0) {
        bucket = (bucket + 1) & mask;
      }
      buckets[bucket] = entry + 1;
    }
    write(index);
    for (int bucket : buckets) {
      write(bucket);
    }
    name = null;
    entries = 0;
  }

  /** Writes the end of the file. */
  public void finish() {
    endSection();
    int list = position();
    write(sections.toArray());
    write(list);
    flush();
    write((int) crc.getValue());
    flush();
  }

  private int position() {
    long position = flushed + buffer.position();
    if (position > Integer.MAX_VALUE) {
      throw new UncheckedIOException(new IOException("a snapshot cannot have more than 2 GB"));
    }
    return (int) position;
  }

  private void write(int number) {
    if (buffer.remaining() < Integer.BYTES) {
      flush();
    }
    buffer.putInt(number);
  }

  private void write(byte[] bytes) {
    for (int done = 0; done < bytes.length; ) {
      if (!buffer.hasRemaining()) {
        flush();
      }
      int length = Math.min(bytes.length - done, buffer.remaining());
      buffer.put(bytes, done, length);
      done += length;
    }
  }

  private void flush() {
    try {
      out.write(buffer.array(), 0, buffer.position());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    crc.update(buffer.array(), 0, buffer.position());
    flushed += buffer.position();
    buffer.clear();
  }
}
