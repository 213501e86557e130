package jbuild.jobserver;

import java.io.Closeable;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.UUID;
import java.util.concurrent.Executor;
import jbuild.process.NamedPipes;
import jbuild.process.ProgramLookup;
import jbuild.slots.Slots;

/**
 * The named pipe through which one command borrows slots, as one byte for each. Every command has a
 * pipe of its own, so it is known how many slots it took along if it is killed. For any thread.
 */
final class TokenPipe implements Closeable {
  /** More tokens than this might not fit into a pipe, and writing them would block. */
  private static final int MOST_TOKENS = 4096;

  private final Slots slots;
  private final Path path;

  /** Open for reading too, so that opening the pipe never blocks and reading it never ends. */
  private final RandomAccessFile writer;

  private final FileInputStream reader;

  /** How many tokens are in the pipe or with the command. */
  private int lent;

  private boolean recalling;
  private boolean closed;

  /** Makes an empty pipe. It lies directly in the temporary folder, which tracing ignores. */
  TokenPipe(Slots slots) throws IOException, InterruptedException {
    this.slots = slots;
    path =
        Path.of(System.getProperty("java.io.tmpdir"), "jbuild-slots-" + UUID.randomUUID())
            .toAbsolutePath();
    if (ProgramLookup.find("mkfifo") == null) {
      throw new IOException("jobserver needs mkfifo, which is not on the PATH");
    }
    try {
      NamedPipes.create(path);
      writer = new RandomAccessFile(path.toFile(), "rw");
      reader = new FileInputStream(path.toFile());
    } catch (IOException | InterruptedException e) {
      Files.deleteIfExists(path);
      throw e;
    }
  }

  Path path() {
    return path;
  }

  /** Whether a token lies in the pipe, so that the command has no use for more just now. */
  synchronized boolean hasUnusedToken() {
    try {
      return reader.available() > 0;
    } catch (IOException e) {
      return false; // It is closed.
    }
  }

  /** Puts a free slot into the pipe, and returns whether there was one. */
  synchronized boolean offer() {
    if (closed || lent == MOST_TOKENS || !slots.borrow()) {
      return false;
    }
    try {
      writer.write('+');
      lent++;
      return true;
    } catch (IOException e) {
      slots.giveBack(1);
      return false;
    }
  }

  /**
   * Takes back a token that is in the pipe, or else the next one that gets there. Java cannot read
   * a pipe without the risk of blocking, so that is left to another thread.
   */
  synchronized void recall(Executor threads) {
    if (lent > 0 && !recalling) {
      recalling = true;
      FileChannel channel = reader.getChannel();
      threads.execute(
          () -> {
            try {
              channel.read(ByteBuffer.allocate(1));
              recalled();
            } catch (IOException e) {
              // Closing the pipe ends the read, and returns every slot.
            }
          });
    }
  }

  private synchronized void recalled() {
    recalling = false;
    if (lent > 0) {
      lent--;
      slots.giveBack(1);
    }
  }

  /** Returns all its slots, whether or not the command has put their tokens back. */
  @Override
  public synchronized void close() throws IOException {
    closed = true;
    slots.giveBack(lent);
    lent = 0;
    try (writer;
        reader) {
      Files.deleteIfExists(path);
    }
  }
}
