package jbuild.cache;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Entries by the hashes of their keys, and the files that those name. */
public interface Cache extends BlobSource {
  /** No entry is larger. */
  int LARGEST_ENTRY = 1 << 26;

  /** An entry, if there is one. */
  byte @Nullable [] entry(String key) throws IOException, InterruptedException;

  /** Keeps some files, and then an entry. */
  void put(String key, byte[] entry, Map<Digest, Path> files)
      throws IOException, InterruptedException;
}
