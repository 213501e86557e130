package jbuild.process;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Copies one output stream of a process. After {@link #start} a thread copies it as it comes. A
 * process that ends quickly needs no thread: {@link #finish} then copies what the pipe holds.
 */
final class OutputPipe {
  private static final int MOST_A_PIPE_HOLDS = 1 << 20;

  private final InputStream from;
  private final OutputStream to;
  private final CountDownLatch closed = new CountDownLatch(1);
  private final AtomicLong copied = new AtomicLong();
  private volatile boolean started;
  private boolean threaded;
  private boolean detached;
  private @Nullable IOException failure;

  OutputPipe(InputStream from, OutputStream to) {
    this.from = from;
    this.to = to;
  }

  void start(Executor threads) {
    threaded = true;
    threads.execute(this::copy);
  }

  private void copyWhatIsThere() {
    try (from) {
      for (int there = from.available();
          there > 0 && copied.addAndGet(there) <= 2 * MOST_A_PIPE_HOLDS;
          there = from.available()) {
        byte[] bytes = from.readNBytes(there);
        deliver(bytes, bytes.length);
      }
    } catch (IOException e) {
      // The JVM closes the stream once the process was destroyed.
    }
  }

  private void copy() {
    started = true;
    byte[] buffer = new byte[8192];
    try (from) {
      for (int read = from.read(buffer); read >= 0; read = from.read(buffer)) {
        copied.addAndGet(read);
        if (!deliver(buffer, read)) {
          return; // Closing the pipe stops a process that would print for ever.
        }
      }
    } catch (IOException e) {
      // The JVM closes the stream once the process has ended.
    } finally {
      closed.countDown();
    }
  }

  private synchronized boolean deliver(byte[] buffer, int length) {
    try {
      if (!detached && failure == null) {
        to.write(buffer, 0, length);
      }
    } catch (IOException e) {
      failure = e;
    }
    return failure == null;
  }

  /**
   * Waits for the rest of the output of a process that has ended. A child that it left behind may
   * keep the pipe open, silent or not, so this also stops when the pipe is idle or has been
   * emptied.
   */
  void finish(long graceMillis) throws IOException, InterruptedException {
    if (!threaded) {
      copyWhatIsThere();
      detach();
      return;
    }
    long atExit = copied.get();
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(2);
    try {
      long before = -1;
      int idle = 0;
      while (!closed.await(graceMillis, TimeUnit.MILLISECONDS)) {
        long now = copiedWhenIdle();
        idle = started && now == before ? idle + 1 : 0;
        before = now;
        if (idle >= 3 || now - atExit > MOST_A_PIPE_HOLDS || System.nanoTime() - deadline > 0) {
          break;
        }
      }
    } finally {
      detach();
    }
  }

  private synchronized long copiedWhenIdle() {
    return copied.get();
  }

  private synchronized void detach() throws IOException {
    detached = true;
    if (failure != null) {
      throw failure;
    }
  }
}
