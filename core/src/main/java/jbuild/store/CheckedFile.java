package jbuild.store;

import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import jbuild.errors.IoErrors;
import org.h2.mvstore.DataUtils;
import org.h2.mvstore.MVStore;
import org.h2.mvstore.MVStoreException;
import org.h2.mvstore.SFChunk;
import org.h2.mvstore.SingleFileStore;
import org.jspecify.annotations.Nullable;

/**
 * An H2 file that remembers a failed read. H2 takes a part that it cannot read for one that was
 * never written, and silently opens an older version.
 */
final class CheckedFile extends SingleFileStore {
  private static final int CACHE_MEGABYTES = 1;

  private final Path path;
  private volatile @Nullable IOException failure;

  CheckedFile(Path path) {
    super(new HashMap<>(Map.of("cacheSize", CACHE_MEGABYTES)));
    this.path = path;
  }

  /**
   * Opens the store in the file.
   *
   * @throws IOException if the file could not be opened or read, whatever is in it
   */
  MVStore openStore(boolean readOnly) throws IOException {
    try {
      open(path.toString(), readOnly, null);
    } catch (RuntimeException e) {
      throw failure(path, e);
    }
    MVStore store;
    try {
      store = new MVStore.Builder().adoptFileStore(this).autoCommitDisabled().open();
    } catch (RuntimeException | Error e) {
      close();
      checkReads();
      throw e;
    }
    if (failure != null) {
      store.closeImmediately();
    }
    checkReads();
    return store;
  }

  @Override
  public ByteBuffer readFully(SFChunk chunk, long position, int length) {
    try {
      return super.readFully(chunk, position, length);
    } catch (MVStoreException e) {
      // Reading past the end is what a file that was cut short leads to.
      if (e.getCause() instanceof IOException io && !(io instanceof EOFException)) {
        failure = failure(path, io);
      }
      throw e;
    }
  }

  /** H2 tidies a file up as it opens it, and must not do that by what a failed read has shown. */
  @Override
  protected void writeFully(SFChunk chunk, long position, ByteBuffer bytes) {
    if (failure != null) {
      throw new UncheckedIOException(failure);
    }
    super.writeFully(chunk, position, bytes);
  }

  /** Throws if a read has failed for a reason that lies outside the file's bytes. */
  void checkReads() throws IOException {
    if (failure != null) {
      throw failure;
    }
  }

  /** A failure with a file, in the system's words and with the file's name. */
  static IOException failure(Path file, Throwable thrown) {
    if (thrown instanceof MVStoreException h2 && h2.getErrorCode() == DataUtils.ERROR_FILE_LOCKED) {
      return new IOException(file + " is locked by another program", thrown);
    }
    Throwable cause = thrown;
    while (cause.getCause() != null) {
      cause = cause.getCause();
    }
    return IoErrors.at(
        file,
        cause instanceof IOException io
            ? io
            : new IOException(
                cause instanceof OutOfMemoryError ? "out of memory" : cause.getMessage(), thrown));
  }
}
