package jbuild.store;

/** How a table's values are stored. A change to one needs a new format version and a migration. */
public interface Codec<V> {
  /** Encodes a value. */
  void write(V value, Bytes.Out out);

  /** Decodes a value. */
  V read(Bytes.In in);
}
