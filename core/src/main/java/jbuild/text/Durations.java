package jbuild.text;

import java.time.Duration;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Parses and formats lengths of time as people write them. */
public final class Durations {
  private static final Pattern PART =
      Pattern.compile("\\s*(\\d{1,9}(?:\\.\\d{1,9})?)\\s*(ms|s|m|h)");

  private Durations() {}

  /**
   * Parses text such as "500ms", "1.5s", "2m" or "1h30m". The result is empty if the text has
   * another form, or comes to less than a millisecond.
   */
  public static Optional<Duration> parse(String text) {
    Matcher part = PART.matcher(text.strip());
    double millis = 0;
    while (part.lookingAt()) {
      long unit =
          switch (part.group(2)) {
            case "ms" -> 1;
            case "s" -> 1000;
            case "m" -> 60_000;
            default -> 3_600_000;
          };
      millis += Double.parseDouble(part.group(1)) * unit;
      part.region(part.end(), part.regionEnd());
    }
    boolean whole = part.regionStart() == part.regionEnd();
    return whole && millis >= 1 ? Optional.of(Duration.ofMillis((long) millis)) : Optional.empty();
  }

  /** Formats a duration as in "12 ms", "1.5 s" or "2 min 5 s". */
  public static String format(Duration duration) {
    long millis = duration.toMillis();
    if (millis < 1000) {
      return millis + " ms";
    }
    if (millis < 60_000) {
      return millis / 1000 + "." + millis % 1000 / 100 + " s";
    }
    return millis / 60_000 + " min " + millis % 60_000 / 1000 + " s";
  }
}
