package jbuild.jobserver;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import jbuild.jvm.DaemonThreads;
import jbuild.slots.Slots;

/**
 * Takes slots from the jobserver of the make that started jbuild. The first slot is jbuild's by
 * right. Each further one is read as a token when work waits, and written back once none does.
 */
final class JobserverClient implements Closeable {
  private static final Pattern DESCRIPTORS = Pattern.compile("(\\d+),(\\d+)");
  private static final int FILE_TYPE = 0xF000;
  private static final int PIPE = 0x1000;

  private final Slots slots = new Slots(1);
  private final FileChannel reader;
  private final HeldTokens held;
  private final List<Thread> threads;

  /**
   * Connects to the address in MAKEFLAGS.
   *
   * @throws IOException if no jobserver is there
   */
  JobserverClient(String address) throws IOException {
    Path pipe = pipeAt(address);
    held = new HeldTokens(pipe.toFile());
    reader = FileChannel.open(pipe);
    threads =
        List.of(
            DaemonThreads.thread("jbuild-token-taker", this::takeTokens),
            DaemonThreads.thread("jbuild-token-returner", this::returnTokens));
    threads.forEach(Thread::start);
  }

  /**
   * Returns a path that opens the pipe. Make closes the descriptors for a recipe that it does not
   * take for recursive, and their numbers then stand for some files of Java's own.
   */
  private static Path pipeAt(String address) throws IOException {
    Matcher descriptors = DESCRIPTORS.matcher(address);
    if (descriptors.matches()) {
      Path read = Path.of("/dev/fd", descriptors.group(1));
      Path write = Path.of("/dev/fd", descriptors.group(2));
      if (isPipe(read) && isPipe(write) && Files.isSameFile(read, write)) {
        return read;
      }
      throw new IOException("make has not passed its pipe on. Put + before the recipe's line");
    }
    if (address.startsWith(MakeFlags.FIFO)) {
      Path named = Path.of(address.substring(MakeFlags.FIFO.length()));
      if (isPipe(named)) {
        return named;
      }
    }
    throw new IOException(address + " is no pipe");
  }

  private static boolean isPipe(Path path) throws IOException {
    return path.getFileSystem().supportedFileAttributeViews().contains("unix")
        && Files.exists(path)
        && ((Integer) Files.getAttribute(path, "unix:mode") & FILE_TYPE) == PIPE;
  }

  Slots slots() {
    return slots;
  }

  private void takeTokens() {
    ByteBuffer token = ByteBuffer.allocate(1);
    try {
      do {
        slots.awaitShortage();
      } while (take(token.clear()));
    } catch (IOException | InterruptedException e) {
      // The client is closed, or the pipe is of no more use. Work goes on in the slots that it has.
    }
  }

  private boolean take(ByteBuffer token) throws IOException {
    try {
      return reader.read(token) > 0;
    } finally {
      // A read that is interrupted may have got its byte all the same.
      if (token.position() > 0) {
        held.add(token.get(0));
        slots.add();
      }
    }
  }

  private void returnTokens() {
    try {
      while (true) {
        slots.removeSurplus();
        held.returnOne();
      }
    } catch (IOException | InterruptedException e) {
      // Closing the client returns the rest.
    }
  }

  /** Returns every token, even if the calling thread is interrupted. */
  @Override
  public void close() throws IOException {
    threads.forEach(Thread::interrupt);
    boolean interrupted = false;
    for (Thread thread : threads) {
      while (thread.isAlive()) {
        try {
          thread.join();
        } catch (InterruptedException e) {
          interrupted = true;
        }
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    try (held) {
      reader.close();
    }
  }
}
