package jbuild.console;

import static jbuild.event.Events.failed;
import static jbuild.event.Events.job;
import static jbuild.event.Events.ran;
import static jbuild.event.Events.round;
import static jbuild.event.Events.started;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import jbuild.event.Event;
import jbuild.print.Palette;
import org.junit.jupiter.api.Test;

class TextLogTest {
  private final StringBuilder out = new StringBuilder();
  private final StringBuilder err = new StringBuilder();
  private final ParsedOptions options = new ParsedOptions();

  private void log(TextLog.Detail detail, Event... events) {
    List.of(events)
        .forEach(new TextLog(options, detail, new Palette(false), out::append, err::append)::on);
  }

  @Test
  void eachJobGetsALineWithItsOutputAndTheRoundASummary() {
    log(
        TextLog.Detail.JOBS,
        ran("a", 12, ""),
        ran("b", 1500, "note"),
        new Event.Removed("c", false),
        round(2));
    assertThat(out.toString())
        .isEqualTo(
            """
            ran  pages  a  12 ms
            ran  pages  b  1.5 s
            note
            removed  c
            done: 2 jobs ran, 1 file removed (20 ms)
            """);
    assertThat(err).isEmpty();
  }

  @Test
  void verboseAddsTheReasonAndTheCommands() {
    log(TextLog.Detail.COMMANDS, started("a"), ran("a", 12, ""));
    assertThat(out).hasToString("ran  pages  a  12 ms  (a.md changed)\n$ make\n");
  }

  @Test
  void aSummaryNamesTheOnlyJobAndSaysThatTheWatchGoesOn() {
    options.add(Flags.WATCH, true);
    log(TextLog.Detail.SUMMARY, ran("a", 12, ""), round(1), round(0));
    assertThat(out)
        .hasToString("done: ran pages  a (20 ms); watching\ndone: up to date (20 ms); watching\n");
  }

  @Test
  void quietShowsOnlyAFailureWithItsLastCommand() {
    Event.JobFinished failure = failed("b", "no such tag");
    log(
        TextLog.Detail.ERRORS,
        ran("a", 1, "note"),
        new Event.Warning("odd"),
        failure,
        round(1, failure));
    assertThat(out).isEmpty();
    assertThat(err.toString())
        .isEqualTo(
            """
            failed  pages  b  5 ms
            $ make
            no such tag
            error: b: the command ended with exit code 1
            """);
  }

  @Test
  void aDryRunSaysWhatWouldHappen() {
    options.add(Flags.DRY_RUN, true);
    log(
        TextLog.Detail.JOBS,
        new Event.WouldRun(job("a"), "it is new", List.of("make")),
        new Event.Removed("c", true),
        round(0));
    assertThat(out.toString())
        .isEqualTo(
            """
            would run  pages  a  (it is new)
            would remove  c
            done: 1 job would run, 1 file would be removed (20 ms)
            """);
  }

  @Test
  void warningsRepeatsOnlyOutputThatWasNotJustShown() {
    options.add(Flags.WARNINGS, true);
    log(
        TextLog.Detail.JOBS,
        ran("a", 1, "new"),
        new Event.Printed(() -> Map.of(job("a"), "new", job("b"), "old")));
    assertThat(out).hasToString("ran  pages  a  1 ms\nnew\nearlier  pages  b\nold\n");
  }

  @Test
  void controlSequencesAreSpeltOutInNamesAndDroppedFromOutput() {
    log(TextLog.Detail.JOBS, ran("a\033[2J", 1, "\033[2Jtext\r\n"));
    assertThat(out).hasToString("ran  pages  a\\x1b[2J  1 ms\ntext\n");
  }
}
