package jbuild.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.zip.CRC32C;
import jbuild.text.Bytes;

/** A write to a table. An empty value removes the key. */
@SuppressWarnings("ArrayRecordComponent") // Two rows are equal only if they share their bytes.
record Row(String table, String key, byte[] value) {
  boolean removes() {
    return value.length == 0;
  }

  /**
   * Computes the row's own checksum, which is needed since H2 misses a flipped byte within a page.
   */
  long checksum() {
    CRC32C crc = new CRC32C();
    crc.update(table.getBytes(UTF_8));
    crc.update(key.getBytes(UTF_8));
    crc.update(value);
    return crc.getValue();
  }

  void writeValue(Bytes.Out out) {
    out.blob(value).number(checksum());
  }

  static Row readValue(String table, String key, Bytes.In in) {
    Row row = new Row(table, key, in.blob());
    if (in.number() != row.checksum()) {
      throw new IllegalStateException("a checksum does not match");
    }
    return row;
  }
}
