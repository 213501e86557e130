package jbuild.dashboard;

import static jbuild.event.Events.job;
import static jbuild.event.Events.queued;
import static jbuild.event.Events.ran;
import static jbuild.event.Events.round;
import static jbuild.event.Events.started;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import jbuild.event.Event;
import jbuild.jvm.Clock;
import org.junit.jupiter.api.Test;

class ProgressTest {
  private final Clock.Fake clock = new Clock.Fake();
  private final Progress progress = new Progress(2, clock);

  private void on(Event... events) {
    List.of(events).forEach(progress::on);
  }

  @Test
  void theWorkLeftIsSharedAmongTheSlotsAndShrinksAsTimePasses() {
    on(
        queued("a", 2000),
        queued("b", 2000),
        queued("c", 2000),
        queued("d", 2000),
        started("a"),
        started("b"));
    assertThat(progress.millisLeft()).isEqualTo(4000);

    clock.advance(Duration.ofMillis(1500));
    assertThat(progress.millisLeft()).isEqualTo(2500);
  }

  @Test
  void aJobThatOverrunsCountsAsAboutToEnd() {
    on(queued("a", 1000), queued("b", 3000), started("a"));
    clock.advance(Duration.ofMinutes(1));
    assertThat(progress.millisLeft()).isEqualTo(1500);
  }

  @Test
  void aLongChainIsNotShortenedByFreeSlots() {
    on(new Event.JobQueued(job("a"), 1000, 5000), started("a"));
    assertThat(progress.millisLeft()).isEqualTo(6000);
  }

  @Test
  void newJobsAreGuessedFromTheFirstOfTheirRuleToEnd() {
    on(queued("a", -1), queued("b", -1), queued("c", -1), started("a"));
    assertThat(progress.millisLeft()).isEqualTo(-1);

    on(ran("a", 700, ""));
    assertThat(progress.millisLeft()).isEqualTo(700);
  }

  @Test
  void aJobCountsOnceAndEachRoundStartsFromNothing() {
    on(queued("a", 1), queued("a", 1), queued("b", 1), started("a"), ran("a", 1, ""));
    assertThat(progress.finished()).isOne();
    assertThat(progress.total()).isEqualTo(2);

    on(round(1));
    assertThat(progress.total()).isZero();
  }
}
