package jbuild.print;

import java.time.Duration;
import java.util.Locale;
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

  /** Such as "12 ms" or "1.5 s". */
  public static String time(long millis) {
    return Durations.format(Duration.ofMillis(millis));
  }
}
