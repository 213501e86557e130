package jbuild.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static jbuild.event.Events.failed;
import static jbuild.event.Events.job;
import static jbuild.event.Events.ran;
import static jbuild.event.Events.round;
import static jbuild.event.Events.started;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.List;
import java.util.Map;
import jbuild.event.Event;
import org.junit.jupiter.api.Test;

class JsonLogTest {
  private static String log(boolean warnings, Event... events) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    List.of(events).forEach(new JsonLog(new PrintStream(bytes, false, UTF_8), warnings)::on);
    return bytes.toString(UTF_8);
  }

  @Test
  void eachEndedJobAndTheRoundAreOneLine() {
    Event.JobFinished failure = failed("b\"\n", "noise");
    assertThat(log(false, started("a"), ran("a", 12, "noise"), failure, round(1, failure)))
        .isEqualTo(
            """
            {"event":"job","rule":"pages","target":"a","status":"ran","ms":12}
            {"event":"job","rule":"pages","target":"b\\"\\n","status":"failed","ms":5,"error":"the command ended with exit code 1"}
            {"event":"build","ok":false,"ran":1,"failed":1,"ms":20}
            """);
  }

  @Test
  void otherEventsHaveNamesOfTheirOwn() {
    assertThat(
            log(
                false,
                new Event.WouldRun(job("a"), "it is new", List.of()),
                new Event.Removed("b", true),
                new Event.Removed("c", false),
                new Event.Warning("odd"),
                new Event.BuildError("bad"),
                new Event.StillFailed("still")))
        .isEqualTo(
            """
            {"event":"would-run","rule":"pages","target":"a","reason":"it is new"}
            {"event":"would-remove","path":"b"}
            {"event":"removed","path":"c"}
            {"event":"warning","message":"odd"}
            {"event":"error","message":"bad"}
            {"event":"error","message":"still"}
            """);
  }

  @Test
  void earlierOutputComesOnlyWhenItIsAskedFor() {
    Event printed = new Event.Printed(() -> Map.of(job("a"), "old"));
    assertThat(log(false, printed)).isEmpty();
    assertThat(log(true, printed))
        .isEqualTo(
            "{\"event\":\"printed\",\"rule\":\"pages\",\"target\":\"a\",\"output\":\"old\"}\n");
  }
}
