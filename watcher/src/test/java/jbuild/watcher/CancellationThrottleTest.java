package jbuild.watcher;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import jbuild.jvm.Clock;
import org.junit.jupiter.api.Test;

class CancellationThrottleTest {
  /** At most one job, which is out of date or not. */
  private final class OneJob implements CancellationThrottle.RunningJobs {
    long started = Long.MIN_VALUE;
    boolean outdated;

    void start() {
      clock.advance(ofMillis(1));
      started = clock.nanoTime();
      outdated = false;
      clock.advance(ofMillis(1));
    }

    void end() {
      started = Long.MIN_VALUE;
    }

    @Override
    public boolean anyStartedAfter(long nanos) {
      return started > nanos;
    }

    @Override
    public boolean anyOutdatedStartedAfter(long nanos) {
      return outdated && started > nanos;
    }
  }

  private final Clock.Fake clock = new Clock.Fake();
  private final OneJob job = new OneJob();
  private final CancellationThrottle throttle = new CancellationThrottle(job, clock);

  private void saveAndInterruptTwice() {
    for (int i = 0; i < 3; i++) {
      assertThat(throttle.admit("a")).isTrue();
      job.start();
    }
  }

  @Test
  void theThirdInterruptionWaitsUntilTheJobHasBeenOverFor300Milliseconds() {
    saveAndInterruptTwice();
    assertThat(throttle.admit("a")).isFalse();

    clock.advance(Duration.ofMinutes(1));
    assertThat(throttle.release()).isEmpty();

    job.end();
    clock.advance(ofMillis(299));
    assertThat(throttle.admit("a")).isFalse();
    assertThat(throttle.release()).isEmpty();

    clock.advance(ofMillis(1));
    assertThat(throttle.release()).containsExactly("a");
    assertThat(throttle.holdsAny()).isFalse();
  }

  @Test
  void savesThatInterruptNothingAreNeverHeld() {
    for (int i = 0; i < 10; i++) {
      assertThat(throttle.admit("a")).isTrue();
      job.start();
      job.end();
    }
  }

  @Test
  void aJobThatWasRunningBeforeTheFirstSaveDoesNotCount() {
    job.start();
    for (int i = 0; i < 10; i++) {
      assertThat(throttle.admit("a")).isTrue();
    }
  }

  @Test
  void savesDuringAJobThatIsSlowToGiveWayCountToo() {
    throttle.admit("a");
    job.start();
    assertThat(throttle.admit("a")).isTrue();
    job.outdated = true;
    assertThat(throttle.admit("a")).isTrue();
    assertThat(throttle.admit("a")).isFalse();
  }

  @Test
  void otherNamesPassWhileOneIsHeld() {
    saveAndInterruptTwice();
    assertThat(throttle.admit("a")).isFalse();
    assertThat(throttle.admit("b")).isTrue();
  }

  @Test
  void theEndOfARoundForgetsInterruptionsButNotAHeldChange() {
    saveAndInterruptTwice();
    throttle.roundEnded();
    saveAndInterruptTwice();
    assertThat(throttle.admit("a")).isFalse();

    job.end();
    throttle.roundEnded();
    clock.advance(ofMillis(300));
    assertThat(throttle.release()).containsExactly("a");
  }
}
