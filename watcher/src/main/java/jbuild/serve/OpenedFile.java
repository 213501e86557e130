package jbuild.serve;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Path;
import jbuild.files.Stamp;
import jbuild.text.Hash;
import org.jspecify.annotations.Nullable;

/**
 * A file's content as it was when it was opened, so that a job may replace the file while it is
 * being sent. A small file is read into memory, and one over 16 MiB is held open.
 */
final class OpenedFile implements AutoCloseable {
  private static final int LARGE = 1 << 24;

  private final FileChannel channel;
  private final byte @Nullable [] bytes;
  private final long size;
  private final String version;

  OpenedFile(Path file) throws IOException {
    Stamp stamp = Stamp.read(file, true);
    channel = FileChannel.open(file);
    try {
      bytes = channel.size() > LARGE ? null : Channels.newInputStream(channel).readAllBytes();
      size = bytes == null ? channel.size() : bytes.length;
    } catch (IOException e) {
      channel.close();
      throw e;
    }
    Hash hash =
        bytes == null
            ? new Hash().add(stamp.modified()).add(stamp.inode())
            : new Hash().add(bytes, bytes.length);
    version = Long.toHexString(hash.add(size).value());
  }

  long size() {
    return size;
  }

  /** A text that changes when the content does, for use as an ETag. */
  String version() {
    return version;
  }

  /** The whole content, or null if the file is too large to be held in memory. */
  byte @Nullable [] bytes() {
    return bytes;
  }

  void copy(long first, long length, OutputStream to) throws IOException {
    if (bytes != null) {
      to.write(bytes, (int) first, (int) length);
      return;
    }
    WritableByteChannel out = Channels.newChannel(to);
    long done = 0;
    for (long sent = 1; done < length && sent > 0; done += sent) {
      sent = channel.transferTo(first + done, length - done, out);
    }
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
