package jbuild.print;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import jbuild.event.Event;
import jbuild.text.Durations;

/** Counts and times, as people read them. */
public final class Amounts {
  private Amounts() {}

  /** Such as "1 job" or "1,204 files". */
  public static String count(long number, String thing) {
    return (number < 1000 ? Long.toString(number) : String.format(Locale.ROOT, "%,d", number))
        + " "
        + thing
        + (number == 1 ? "" : "s");
  }

  /**
   * The parts of a summary that say how many jobs ran remotely or were restored, where any were.
   */
  public static List<String> sharing(Event.RoundFinished round) {
    List<String> parts = new ArrayList<>();
    if (round.remote() > 0) {
      parts.add(round.remote() + " remotely");
    }
    if (round.restored() > 0) {
      parts.add(count(round.restored(), "job") + " restored");
    }
    return parts;
  }

  /** Such as "12 ms" or "1.5 s". */
  public static String time(long millis) {
    return Durations.format(Duration.ofMillis(millis));
  }
}
