package jbuild.cache;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;

/** A place from which files can be fetched by their digests. Any thread may use it. */
public interface BlobSource extends AutoCloseable {
  /**
   * Writes the content of each digest to its path, which must not exist yet. The caller has to
   * verify the content.
   *
   * @return false if some content is no longer available
   */
  boolean fetch(Map<Digest, Path> wanted) throws IOException, InterruptedException;

  @Override
  default void close() {}
}
