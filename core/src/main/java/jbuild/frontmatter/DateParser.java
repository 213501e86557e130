package jbuild.frontmatter;

import static java.util.Objects.requireNonNullElse;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads a date in any usual spelling that has just one meaning. A weekday may come first, and a
 * time and a zone may follow the day. Names are English, whatever the locale is.
 */
public final class DateParser {
  private static final String FORMS = "Write it as 2026-01-31, or 2026-01-31 09:30 +01:00.";

  private static final Pattern WEEKDAY =
      pattern("^(mon|tue|wed|thu|fri|sat|sun)(s|nes|r|rs|ur)?(day)?\\.?,? ");

  /**
   * Matches a day, a time, and the rest. That may hold the year too, which the programs date and
   * git put on either side of the zone.
   */
  private static final Pattern WITH_TIME =
      pattern(
          "(?<day>.+?)(?:T|,? (?:at )?)(?<hour>\\d\\d?):(?<minute>\\d\\d)"
              + "(?::(?<second>\\d\\d)(?:[.,](?<fraction>\\d*))?)?(?: ?(?<half>[ap])\\.?m\\b\\.?)?"
              + "(?<zone>.*)");

  private static final Pattern LATE_YEAR = pattern(" \\d{4}(?= |$)");
  private static final Pattern DAY_WITH_ZONE = pattern("(.+\\d)(Z| UTC| GMT| [+-]\\d\\d:?\\d\\d)");

  /** Matches an offset from UTC. A zone's name after it is ignored. */
  private static final Pattern OFFSET =
      pattern(
          "(?:UTC|GMT)? ?([+-])(\\d\\d?)(?::?(\\d\\d))?(?::?(\\d\\d))?"
              + "(?: [a-z]+| [+-]\\d+| \\(.*\\)|\\[.*])?");

  private static final String MONTH = "(?<month>[a-z]{3,9})\\.?";
  private static final String DAY = "(?<day>\\d\\d?)(?:st|nd|rd|th|\\.)?";
  private static final String YEAR = "(?<year>\\d{4})";

  /** The spellings in which the day cannot be taken for the month. A missing part counts as 1. */
  private static final List<Pattern> DAYS =
      List.of(
          pattern(YEAR + "(?:[-/.](?<month>\\d\\d?)(?:[-/.](?<day>\\d\\d?))?)?"),
          pattern(YEAR + "(?<month>\\d\\d)(?<day>\\d\\d)"),
          pattern(YEAR + "[-/ ]" + MONTH + "[-/ ]" + DAY),
          pattern(MONTH + "(?:[-/ ]" + DAY + ")?(?:, ?|[-/ ])" + YEAR),
          pattern(DAY + "(?: of |[-/ ])" + MONTH + ",?[-/ ](?<year>\\d\\d|\\d{4})"));

  private static final Pattern YEAR_LAST = pattern("(\\d\\d?)[-/.](\\d\\d?)[-/.](\\d{4})");

  private DateParser() {}

  private static Pattern pattern(String regex) {
    return Pattern.compile(regex, Pattern.CASE_INSENSITIVE);
  }

  /**
   * The moment that a text names, in UTC unless it has a zone.
   *
   * @throws DateTimeException with the rest of a sentence that begins with the text
   */
  static Instant parse(String written) {
    return parseWithZone(written).toInstant();
  }

  /** As {@link #parse}, but in the zone that was written, so that its day is the author's. */
  public static ZonedDateTime parseWithZone(String written) {
    String text = WEEKDAY.matcher(written.replaceAll("[\\h\\v]+", " ").strip()).replaceFirst("");
    if (text.matches("\\d{9,10}")) {
      return Instant.ofEpochSecond(Long.parseLong(text)).atZone(ZoneOffset.UTC);
    }
    Matcher timed = WITH_TIME.matcher(text);
    if (!timed.matches()) {
      Matcher zoned = DAY_WITH_ZONE.matcher(text);
      return zoned.matches()
          ? day(zoned.group(1)).atStartOfDay(zone(zoned.group(2).strip()))
          : day(text).atStartOfDay(ZoneOffset.UTC);
    }
    String day = timed.group("day");
    String zone = timed.group("zone");
    Matcher year = LATE_YEAR.matcher(zone);
    if (year.find()) {
      day += day.contains(year.group().strip()) ? "" : year.group();
      zone = year.replaceFirst("");
    }
    return day(day).atTime(time(timed)).atZone(zone(zone.strip()));
  }

  private static LocalDate day(String text) {
    for (Pattern form : DAYS) {
      Matcher day = form.matcher(text);
      if (day.matches()) {
        return day(
            year(day.group("year")),
            month(requireNonNullElse(day.group("month"), "1")),
            Integer.parseInt(requireNonNullElse(day.group("day"), "1")));
      }
    }
    Matcher day = YEAR_LAST.matcher(text);
    if (!day.matches()) {
      throw new DateTimeException("is no date that jbuild knows. " + FORMS);
    }
    int first = number(day.group(1));
    int second = number(day.group(2));
    int year = number(day.group(3));
    LocalDate one = day(year, Math.min(first, second), Math.max(first, second));
    if (first != second && Math.max(first, second) <= Month.DECEMBER.getValue()) {
      LocalDate other = day(year, one.getDayOfMonth(), one.getMonthValue());
      throw new DateTimeException("is ambiguous. Write " + one + " or " + other + ".");
    }
    return one;
  }

  private static LocalDate day(int year, int month, int day) {
    try {
      return LocalDate.of(year, month, day);
    } catch (DateTimeException e) {
      throw new DateTimeException("is no day of the calendar. " + FORMS, e);
    }
  }

  /** Two digits stand for a year from 1969 to 2068, as in POSIX. */
  private static int year(String digits) {
    int year = number(digits);
    return digits.length() > 2 ? year : year + (year < 69 ? 2000 : 1900);
  }

  private static int month(String text) {
    if (Character.isDigit(text.charAt(0))) {
      return number(text);
    }
    for (Month month : Month.values()) {
      if (month.name().startsWith(text.toUpperCase(Locale.ROOT))) {
        return month.getValue();
      }
    }
    throw new DateTimeException("has no English name of a month. " + FORMS);
  }

  private static LocalTime time(Matcher time) {
    int hour = number(time.group("hour"));
    String half = time.group("half");
    if (half != null && hour <= 12) {
      hour = hour % 12 + (half.equalsIgnoreCase("p") ? 12 : 0);
    } else if ("a".equalsIgnoreCase(half)) {
      throw new DateTimeException("has no time of day. " + FORMS);
    }
    int second = number(time.group("second"));
    String nanos = (requireNonNullElse(time.group("fraction"), "") + "0".repeat(9)).substring(0, 9);
    try {
      // Java has no leap seconds.
      return LocalTime.of(
          hour, number(time.group("minute")), second == 60 ? 59 : second, number(nanos));
    } catch (DateTimeException e) {
      throw new DateTimeException("has no time of day. " + FORMS, e);
    }
  }

  private static ZoneId zone(String text) {
    Matcher offset = OFFSET.matcher(text);
    try {
      if (offset.matches()) {
        int sign = offset.group(1).equals("-") ? -1 : 1;
        return ZoneOffset.ofHoursMinutesSeconds(
            sign * number(offset.group(2)),
            sign * number(offset.group(3)),
            sign * number(offset.group(4)));
      }
      return text.contains("/") ? ZoneId.of(text) : ZoneOffset.ofHours(hoursAhead(text));
    } catch (DateTimeException e) {
      throw new DateTimeException(
          "has a time zone that is unknown or ambiguous. Write an offset, such as +01:00.", e);
    }
  }

  /**
   * Returns the offset of a named zone: those of RFC 822, and some others. Ambiguous names, such as
   * IST and BST, are refused.
   */
  private static int hoursAhead(String zone) {
    return switch (zone.toUpperCase(Locale.ROOT)) {
      case "PST" -> -8;
      case "PDT", "MST" -> -7;
      case "MDT", "CST" -> -6;
      case "CDT", "EST" -> -5;
      case "EDT" -> -4;
      case "", "Z", "UT", "UTC", "GMT", "WET" -> 0;
      case "WEST", "CET" -> 1;
      case "CEST", "EET" -> 2;
      case "EEST" -> 3;
      case "JST", "KST" -> 9;
      case "AEST" -> 10;
      case "AEDT" -> 11;
      case "NZST" -> 12;
      case "NZDT" -> 13;
      default -> throw new DateTimeException(zone);
    };
  }

  private static int number(@Nullable String digits) {
    return digits == null ? 0 : Integer.parseInt(digits);
  }
}
