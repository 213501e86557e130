package jbuild.jvm;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;

/** The time, for code with delays or deadlines, so that its tests need not wait for them. */
public interface Clock {
  /** The real time. */
  Clock SYSTEM = new Real();

  /** Monotonic nanoseconds, as {@link System#nanoTime} gives. Only differences have a meaning. */
  long nanoTime();

  /** Wall time in nanoseconds since 1970, which file stamps use too. It may jump either way. */
  long epochNanos();

  /** Makes the calling thread wait. */
  void sleep(long millis) throws InterruptedException;

  /** The system's clock. */
  final class Real implements Clock {
    private Real() {}

    @Override
    public long nanoTime() {
      return System.nanoTime();
    }

    @Override
    public long epochNanos() {
      Instant now = Instant.now();
      return now.getEpochSecond() * 1_000_000_000L + now.getNano();
    }

    @Override
    public void sleep(long millis) throws InterruptedException {
      Thread.sleep(millis);
    }
  }

  /**
   * A clock for tests, which moves only when it is advanced or slept on. It is here because the
   * tests of every module use it. Safe for any thread.
   */
  final class Fake implements Clock {
    private final long startEpochNanos;
    private final AtomicLong elapsed = new AtomicLong();
    private final List<Long> sleeps = new CopyOnWriteArrayList<>();

    /** A clock that starts on 1 January 2030, at noon in UTC. */
    public Fake() {
      this(Instant.parse("2030-01-01T12:00:00Z"));
    }

    /** A clock that starts at the given wall time. */
    public Fake(Instant start) {
      startEpochNanos = Duration.between(Instant.EPOCH, start).toNanos();
    }

    /** Lets time pass. */
    public void advance(Duration time) {
      elapsed.addAndGet(time.toNanos());
    }

    /** The length of each sleep so far, in milliseconds. */
    public List<Long> sleeps() {
      return List.copyOf(sleeps);
    }

    @Override
    public long nanoTime() {
      return elapsed.get();
    }

    @Override
    public long epochNanos() {
      return startEpochNanos + elapsed.get();
    }

    @Override
    public void sleep(long millis) {
      sleeps.add(millis);
      advance(Duration.ofMillis(millis));
    }
  }
}
