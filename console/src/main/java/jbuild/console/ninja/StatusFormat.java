package jbuild.console.ninja;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import jbuild.errors.BadRequest;

/** The beginning of each of Ninja's lines, which NINJA_STATUS may give. */
record StatusFormat(String format) {
  private static final Pattern PLACEHOLDER = Pattern.compile("%(.?)", Pattern.DOTALL);

  /**
   * How far a build has come.
   *
   * @param recentRate how many jobs a second have ended lately, or NaN
   */
  record Progress(int started, int finished, int total, double seconds, double recentRate) {}

  /**
   * Fills the placeholders in.
   *
   * @throws BadRequest if one is unknown
   */
  String of(Progress now) {
    return PLACEHOLDER
        .matcher(format)
        .replaceAll(placeholder -> Matcher.quoteReplacement(value(placeholder.group(1), now)));
  }

  private static String value(String letter, Progress now) {
    double left =
        now.finished == 0 ? Double.NaN : now.seconds * (now.total - now.finished) / now.finished;
    return switch (letter) {
      case "%" -> "%";
      case "s" -> String.valueOf(now.started);
      case "t" -> String.valueOf(now.total);
      case "f" -> String.valueOf(now.finished);
      case "r" -> String.valueOf(now.started - now.finished);
      case "u" -> String.valueOf(now.total - now.started);
      case "p", "P" ->
          String.format(Locale.ROOT, "%3d%%", 100L * now.finished / Math.max(1, now.total));
      case "o" -> decimal(now.finished / now.seconds, 1);
      case "c" -> decimal(now.recentRate, 1);
      case "e" -> decimal(now.seconds, 3);
      case "E" -> decimal(left, 3);
      case "w" -> clock(now.seconds);
      case "W" -> clock(left);
      default -> throw new BadRequest("unknown placeholder '%" + letter + "' in $NINJA_STATUS");
    };
  }

  private static String decimal(double value, int places) {
    return Double.isFinite(value) ? String.format(Locale.ROOT, "%." + places + "f", value) : "?";
  }

  private static String clock(double seconds) {
    long whole = (long) seconds;
    String minutes = String.format(Locale.ROOT, "%02d:%02d", whole / 60 % 60, whole % 60);
    return !Double.isFinite(seconds) ? "?" : whole < 3600 ? minutes : whole / 3600 + ":" + minutes;
  }
}
