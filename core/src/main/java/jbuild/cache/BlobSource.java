package jbuild.cache;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;

/** A place that has files by their digests. For any thread. */
public interface BlobSource extends AutoCloseable {
  /** Writes each into its new file, unchecked, and returns false if one is no longer there. */
  boolean fetch(Map<Digest, Path> wanted) throws IOException, InterruptedException;

  @Override
  default void close() {}
}
