package jbuild.store;

import jbuild.text.Bytes;

/**
 * Converts a table's values to and from bytes. A change to a codec needs a new format version and a
 * migration.
 */
public interface Codec<V> {
  /** The codec for values that are bytes already. */
  Codec<byte[]> BYTES =
      new Codec<>() {
        @Override
        public void write(byte[] value, Bytes.Out out) {
          out.blob(value);
        }

        @Override
        public byte[] read(Bytes.In in) {
          return in.blob();
        }
      };

  /**
   * Whether a value is worth saving for a later process. If not, it is kept only in memory, and the
   * stored row stays as it was.
   */
  default boolean lasts(V value) {
    return true;
  }

  /** Encodes a value. */
  void write(V value, Bytes.Out out);

  /** Decodes a value. */
  V read(Bytes.In in);
}
