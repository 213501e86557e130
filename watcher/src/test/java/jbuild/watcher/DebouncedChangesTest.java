package jbuild.watcher;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import jbuild.jvm.Clock;
import jbuild.session.ChangeClassifier.Change;
import org.junit.jupiter.api.Test;

class DebouncedChangesTest {
  private final Clock.Fake clock = new Clock.Fake();
  private final DebouncedChanges changes = new DebouncedChanges(clock);

  private Duration left() {
    return Duration.ofNanos(changes.nanosUntilDue());
  }

  @Test
  void oneSaveIsDueAfterAMillisecond() {
    changes.add("a.md", Change.SAVED);
    assertThat(left()).isEqualTo(ofMillis(1));
    clock.advance(ofMillis(1));
    assertThat(left()).isZero();
  }

  @Test
  void theFourthNameMakesABurstWhoseQuietPeriodRestartsWithEachEvent() {
    List.of("a", "b", "c", "a").forEach(name -> changes.add(name, Change.SAVED));
    assertThat(left()).isEqualTo(ofMillis(1));

    changes.add("d", Change.SAVED);
    clock.advance(ofMillis(20));
    assertThat(left()).isEqualTo(ofMillis(5));

    changes.add("e", Change.SAVED);
    assertThat(left()).isEqualTo(ofMillis(25));
    assertThat(changes.names()).containsExactly("a", "b", "c", "d", "e");
  }

  @Test
  void anEmptiedFileWaitsForTheRestOfItsSave() {
    changes.add("a.md", Change.PERHAPS_UNFINISHED);
    assertThat(left()).isEqualTo(ofMillis(100));

    clock.advance(ofMillis(30));
    changes.add("a.md", Change.SAVED);
    assertThat(left()).isEqualTo(ofMillis(1));
  }

  @Test
  void eventsThatNeverStopDelayARoundByHalfASecond() {
    for (int i = 0; i < 49; i++) {
      changes.add("a.md", Change.PERHAPS_UNFINISHED);
      clock.advance(ofMillis(10));
    }
    changes.add("a.md", Change.PERHAPS_UNFINISHED);
    assertThat(left()).isEqualTo(ofMillis(10));
  }

  @Test
  void whatAJobWroteIsNoChangeAndStartsNoWait() {
    changes.add("out/a.html", Change.ECHO);
    assertThat(changes.isEmpty()).isTrue();

    clock.advance(Duration.ofMinutes(1));
    changes.addEverything();
    assertThat(changes.hasEverything()).isTrue();
    assertThat(left()).isEqualTo(ofMillis(25));
  }
}
