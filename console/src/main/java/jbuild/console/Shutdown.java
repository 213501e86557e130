package jbuild.console;

import java.io.PrintStream;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import jbuild.jvm.DaemonThreads;
import jbuild.jvm.HeapLimits;
import jbuild.session.RoundResult;

/**
 * Ends the process with the right exit code. On a signal, a full heap, or a job's call of
 * System.exit, it first interrupts the build and gives it some time to end its jobs and save its
 * state.
 */
final class Shutdown {
  /** How long a signal waits for jobs to end and for finished work to be saved. */
  private static final long SHUTDOWN_SECONDS = 15;

  /** Long enough for the other jobs' processes to be ended by force. */
  private static final long EXIT_SECONDS = 3;

  private static final long HEAP_CHECK_MILLIS = 500;

  /**
   * How many checks in a row must find the heap full. A single job that exhausts it fails before
   * that, and the build goes on.
   */
  private static final int FULL_CHECKS = 3;

  private final Thread main = Thread.currentThread();
  private final CountDownLatch finished = new CountDownLatch(1);
  private final Thread onSignal = new Thread(this::interruptAndHalt, "jbuild-signal");
  private final PrintStream err;
  private volatile boolean outOfMemory;

  /**
   * Starts to watch for signals and a full heap. The calling thread is the one that will be
   * interrupted.
   */
  Shutdown(PrintStream err) {
    this.err = err;
    Runtime.getRuntime().addShutdownHook(onSignal);
    DaemonThreads.start("jbuild-heap", this::awaitFullHeap);
  }

  /**
   * Ends the process if the heap stays full. Java would spend minutes on collecting garbage before
   * it gave up.
   */
  private void awaitFullHeap() {
    try {
      for (int checks = 0; checks < FULL_CHECKS; checks = HeapLimits.isFull() ? checks + 1 : 0) {
        Thread.sleep(HEAP_CHECK_MILLIS);
      }
    } catch (InterruptedException e) {
      throw new AssertionError("nothing interrupts this thread", e);
    }
    outOfMemory = true;
    stop(EXIT_SECONDS);
    fail(HeapLimits.EXHAUSTED);
  }

  /** Notes that the build has ended for want of memory. */
  void ranOutOfMemory() {
    outOfMemory = true;
  }

  /** Ends the process. Call it once the build has ended and all output is flushed. */
  void exit(int exitCode) {
    finished.countDown();
    if (outOfMemory) {
      fail(HeapLimits.EXHAUSTED);
    }
    try {
      Runtime.getRuntime().removeShutdownHook(onSignal);
    } catch (IllegalStateException e) {
      return; // A signal has come, and its thread ends the process.
    }
    System.exit(exitCode);
  }

  private void interruptAndHalt() {
    // A job that calls exit never returns, so its build never ends.
    boolean byJob =
        Thread.getAllStackTraces().values().stream()
            .flatMap(Stream::of)
            .anyMatch(
                frame ->
                    frame.getClassName().equals("java.lang.Runtime")
                        && frame.getMethodName().equals("exit"));
    stop(byJob ? EXIT_SECONDS : SHUTDOWN_SECONDS);
    if (byJob) {
      fail("the build's own code called System.exit. To fail a job, throw.");
    }
    Runtime.getRuntime().halt(RoundResult.INTERRUPTED.exitCode());
  }

  private void stop(long seconds) {
    main.interrupt();
    try {
      finished.await(seconds, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private synchronized void fail(String message) {
    try {
      err.println("jbuild: error: " + message);
      err.flush();
    } finally {
      Runtime.getRuntime().halt(RoundResult.FAILED.exitCode());
    }
  }
}
