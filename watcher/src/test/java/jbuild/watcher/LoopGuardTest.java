package jbuild.watcher;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import jbuild.event.Event;
import jbuild.files.Stamp;
import jbuild.jvm.Clock;
import org.junit.jupiter.api.Test;

class LoopGuardTest {
  private static final Event.JobName JOB = new Event.JobName("r", "out", "");

  private final Clock.Fake clock = new Clock.Fake();
  private final Map<String, Stamp> stamps = new HashMap<>();
  private final List<Event> reported = new ArrayList<>();
  private final LoopGuard guard = new LoopGuard(stamps::get, clock, reported::add);

  private void write(String name) {
    clock.advance(ofMillis(1));
    stamps.put(
        name,
        new Stamp(Stamp.Kind.FILE, 1, clock.epochNanos(), clock.epochNanos(), 1, false, false));
  }

  private void startJob() {
    guard.on(new Event.JobStarted(JOB, "", List.of(), false, () -> ""));
  }

  private void endJob() {
    guard.on(new Event.JobFinished(JOB, false, Event.Status.RAN, false, 1, List.of(), "", "", 0));
  }

  /** Returns whether the change, whose event comes after the job's end, is let through. */
  private boolean aJobWrites(String name) {
    startJob();
    write(name);
    endJob();
    return guard.admit(name);
  }

  private boolean theUserSaves(String name) {
    write(name);
    return guard.admit(name);
  }

  private void loopUntilHeld() {
    for (int i = 0; i < 50; i++) {
      assertThat(aJobWrites("a.txt")).isTrue();
    }
    assertThat(aJobWrites("a.txt")).isFalse();
  }

  private void loopUntilStopped() {
    loopUntilHeld();
    for (int seconds : List.of(1, 2, 4)) {
      clock.advance(ofSeconds(seconds).minusNanos(1));
      assertThat(guard.release()).isEmpty();
      clock.advance(Duration.ofNanos(1));
      assertThat(guard.release()).containsExactly("a.txt");
      assertThat(aJobWrites("a.txt")).isFalse();
    }
    assertThat(reported).isEmpty();
    assertThat(guard.release()).isEmpty();
  }

  @Test
  void aLoopIsReportedOnceAfterFiftyTurnsAndPausesOfOneTwoAndFourSeconds() {
    loopUntilStopped();
    clock.advance(Duration.ofHours(1));

    assertThat(guard.release()).isEmpty();
    assertThat(guard.hasStopped()).isTrue();
    assertThat(guard.holdsAny()).isFalse();
    assertThat(reported)
        .containsExactly(
            new Event.BuildError(
                "jobs feed one another without end: each time that they run, they change a.txt."
                    + " The build is not current, and waits for your next edit."));
  }

  @Test
  void theNextEditOfAnyFileFreesAStoppedLoop() {
    loopUntilStopped();
    assertThat(theUserSaves("b.txt")).isTrue();
    assertThat(guard.release()).containsExactly("a.txt");
    assertThat(guard.hasStopped()).isFalse();
  }

  @Test
  void aSaveDuringAPauseShowsThatAPersonIsTyping() {
    loopUntilHeld();
    assertThat(theUserSaves("a.txt")).isTrue();
    assertThat(guard.release()).containsExactly("a.txt");
    loopUntilHeld();
  }

  @Test
  void aPauseBeginsOnlyWhenTheLastJobHasEnded() {
    loopUntilHeld();
    startJob();
    clock.advance(ofSeconds(10));
    assertThat(guard.release()).isEmpty();
    endJob();
    assertThat(guard.release()).isEmpty();
    clock.advance(ofSeconds(1));
    assertThat(guard.release()).containsExactly("a.txt");
  }

  @Test
  void manySavesDuringOneLongJobAreNoLoop() {
    startJob();
    for (int i = 0; i < 200; i++) {
      assertThat(theUserSaves("a.txt")).isTrue();
    }
  }
}
