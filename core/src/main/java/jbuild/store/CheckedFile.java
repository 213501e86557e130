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
 * An H2 file that remembers a failed read, so that the failure can be reported. H2 itself treats a
 * part that it cannot read as never written, and silently opens an older version of the data.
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
   * Opens the H2 store in the file.
   *
   * @throws IOException if the system could not open or read the file, as opposed to its content
   *     being wrong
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
      // A read past the end means that the file was cut short, which is damage and no I/O failure.
      if (e.getCause() instanceof IOException io && !(io instanceof EOFException)) {
        failure = failure(path, io);
      }
      throw e;
    }
  }

  /**
   * Refuses to write after a failed read. H2 tidies a file up as it opens it, and would otherwise
   * do so from an incomplete picture.
   */
  @Override
  protected void writeFully(SFChunk chunk, long position, ByteBuffer bytes) {
    if (failure != null) {
      throw new UncheckedIOException(failure);
    }
    super.writeFully(chunk, position, bytes);
  }

  /** Throws if the system has failed to read the file, as opposed to its content being wrong. */
  void checkReads() throws IOException {
    if (failure != null) {
      throw failure;
    }
  }

  /** Turns an exception from H2 into one that names the file and gives the underlying cause. */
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
