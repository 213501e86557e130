package jbuild.cache;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A cache of job results. It holds entries, each under a hash of what a job depends on, and the
 * files that the entries name by digest. {@link CachedResult} gives an entry's format.
 */
public interface Cache extends BlobSource {
  /** The largest size of an entry, in bytes. */
  int LARGEST_ENTRY = 1 << 26;

  /** Reads the entry for a key, or returns null if there is none. */
  byte @Nullable [] entry(String key) throws IOException, InterruptedException;

  /** Stores the files, and then the entry that names them. */
  void put(String key, byte[] entry, Map<Digest, Path> files)
      throws IOException, InterruptedException;
}
