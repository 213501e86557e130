package jbuild.dashboard;

import static jbuild.event.Events.failed;
import static jbuild.event.Events.queued;
import static jbuild.event.Events.ran;
import static jbuild.event.Events.round;
import static jbuild.event.Events.started;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.List;
import jbuild.event.Event;
import jbuild.jvm.Clock;
import jbuild.print.Palette;
import org.junit.jupiter.api.Test;

class StatusLinesTest {
  private final Clock.Fake clock =
      new Clock.Fake(
          LocalDateTime.parse("2030-01-01T09:30:00").atZone(ZoneId.systemDefault()).toInstant());
  private final DashboardState state = new DashboardState(1, clock);

  private void on(Event... events) {
    List.of(events).forEach(state::on);
  }

  private StatusLines lines(int columns, int rows) {
    return new StatusLines(state, new Palette(false), new TerminalSize(columns, rows));
  }

  @Test
  void aBuildShowsItsBarTheTimeLeftAndWhyEachJobRuns() {
    on(queued("a", 10), queued("b", 5000), started("a"), ran("a", 10, ""), started("b"));
    clock.advance(Duration.ofMillis(1200));
    assertThat(lines(44, 24).ofBuild())
        .containsExactly(" ━━━━━─────  1/2   about 4 s left", " ⠹ pages  b   1.2 s   a.md changed");
  }

  @Test
  void anIdleWatchShowsTheLastRoundAndItsCause() {
    on(
        new Event.Changed("a.md"),
        started("a"),
        ran("a", 12, ""),
        round(1),
        new Event.Watching(1204));
    assertThat(lines(79, 24).ofWatch(false, true))
        .containsExactly(
            " jbuild  watching 1,204 files",
            " ✓ 1 job ran in 20 ms · 09:30:00 · a.md changed",
            "   pages  a   12 ms",
            " r rebuild   p pause   e errors   w why   q quit   ? help");
  }

  @Test
  void aChangeThatNeedsNoJobIsShownAsUpToDate() {
    on(round(0), new Event.Watching(1));
    clock.advance(Duration.ofSeconds(5));
    on(new Event.Changed("a.md"), new Event.Changed("b.md"), new Event.Watching(2));
    assertThat(lines(79, 24).ofWatch(true, false))
        .containsExactly(" jbuild  paused", " ✓ up to date · 09:30:05 · a.md and 1 more changed");
  }

  @Test
  void aFailureStaysInViewUntilItsJobSucceeds() {
    Event.JobFinished failure = failed("a", "no such tag\n");
    on(started("a"), failure, round(0, failure), new Event.Watching(1));
    assertThat(lines(79, 24).ofWatch(false, false))
        .containsExactly(
            " jbuild  watching 1 file",
            " ✗ 1 failed · 09:30:00",
            " ✗ pages  a",
            "     no such tag");

    on(started("a"), ran("a", 12, ""), round(1));
    assertThat(lines(79, 24).ofWatch(false, false)).noneMatch(line -> line.contains("✗"));
  }

  @Test
  void onASmallTerminalAnErrorIsCutAndTheKeysAreFewer() {
    Event.JobFinished failure = failed("a", "1\n2\n3\n4\n5\n6\n");
    on(failure, round(0, failure), new Event.Watching(1));
    assertThat(lines(40, 8).ofWatch(false, true))
        .containsExactly(
            " jbuild  watching 1 file",
            " ✗ 1 failed · 09:30:00",
            " ✗ pages  a",
            "     1",
            "     2",
            "     … e shows the rest",
            " q quit   ? help");
  }

  @Test
  void aJobsWarningsAreCountedUntilItIsSilentOrItsOutputIsRemoved() {
    on(ran("a", 1, "unused"), ran("b", 1, "unused"));
    assertThat(lines(79, 24).ofWatch(false, false))
        .first()
        .isEqualTo(" jbuild  starting · 2 jobs with warnings");

    on(ran("a", 1, ""), new Event.Removed("b", false));
    assertThat(lines(79, 24).ofWatch(false, false)).first().isEqualTo(" jbuild  starting");
  }
}
