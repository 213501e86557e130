package jbuild.remote;

import java.net.http.HttpHeaders;
import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Optional;
import java.util.Set;
import jbuild.jvm.Clock;

/**
 * The back-off for one HTTP request: whether to try it again, and after how long. It obeys
 * Retry-After, and otherwise doubles the wait each time.
 */
final class HttpRetries {
  private static final Set<Integer> TRANSIENT = Set.of(408, 429, 502, 503, 504);
  private static final int MOST_RETRIES = 3;
  private static final Duration FIRST_WAIT = Duration.ofMillis(200);

  /** The most that all the waits of a request may add up to. */
  private static final Duration MOST_WAITING = Duration.ofSeconds(10);

  private final Clock clock;
  private int retries;
  private Duration waited = Duration.ZERO;

  HttpRetries(Clock clock) {
    this.clock = clock;
  }

  /** Whether a status says that the server is busy or unavailable for the moment. */
  static boolean isTransient(int status) {
    return TRANSIENT.contains(status);
  }

  /**
   * How long to wait after a response with a transient status, or empty if it is time to give up.
   */
  Optional<Duration> next(HttpHeaders answer) {
    Duration wait = retryAfter(answer).orElse(FIRST_WAIT.multipliedBy(1L << retries));
    waited = waited.plus(wait);
    return ++retries > MOST_RETRIES || waited.compareTo(MOST_WAITING) > 0
        ? Optional.empty()
        : Optional.of(wait);
  }

  /**
   * Retry-After holds seconds or a date. A date is compared with the server's own Date, since its
   * clock may differ from ours.
   */
  private Optional<Duration> retryAfter(HttpHeaders answer) {
    String value = answer.firstValue("Retry-After").orElse("").strip();
    if (value.matches("\\d+")) {
      return Optional.of(
          Duration.ofSeconds(value.length() > 9 ? Integer.MAX_VALUE : Integer.parseInt(value)));
    }
    Instant now =
        answer
            .firstValue("Date")
            .flatMap(HttpRetries::date)
            .orElseGet(() -> Instant.EPOCH.plusNanos(clock.epochNanos()));
    return date(value).map(then -> then.isAfter(now) ? Duration.between(now, then) : Duration.ZERO);
  }

  private static Optional<Instant> date(String text) {
    try {
      return Optional.of(
          ZonedDateTime.parse(text, DateTimeFormatter.RFC_1123_DATE_TIME).toInstant());
    } catch (DateTimeParseException e) {
      return Optional.empty();
    }
  }
}
