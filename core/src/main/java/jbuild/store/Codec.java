package jbuild.store;

/** How a table's values are stored. A change to one needs a new format version and a migration. */
public interface Codec<V> {
  /** For values that are bytes already. */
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

  /** Whether a value is of use to a later process. If not, the row stays as it was. */
  default boolean lasts(V value) {
    return true;
  }

  /** Encodes a value. */
  void write(V value, Bytes.Out out);

  /** Decodes a value. */
  V read(Bytes.In in);
}
