package jbuild.console;

import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import jbuild.errors.BadRequest;
import jbuild.text.Durations;

/**
 * Parses a command line into {@link ParsedOptions}, and refuses bad values and flags that do not go
 * together.
 */
final class OptionParser {

  private static final String EXCLUDED_CONVERTERS = "picocli.converters.excludes";

  private OptionParser() {}

  /**
   * As {@link #parse}, but faster, since picocli skips its converters for types that no flag has.
   * That takes a system property, so none of the user's code may be running.
   */
  static ParsedOptions parseAtStart(List<String> arguments) {
    boolean unset =
        System.getProperties().putIfAbsent(EXCLUDED_CONVERTERS, "java.(sql|time).*") == null;
    try {
      return parse(arguments);
    } finally {
      if (unset) {
        System.clearProperty(EXCLUDED_CONVERTERS);
      }
    }
  }

  /**
   * Parses the arguments.
   *
   * @throws BadRequest if a flag is unknown, has a bad value, or conflicts with another
   */
  static ParsedOptions parse(List<String> arguments) {
    ParsedOptions options = new ParsedOptions();
    int end = arguments.contains("--") ? arguments.indexOf("--") : arguments.size();
    options.args = arguments.subList(Math.min(end + 1, arguments.size()), arguments.size());
    PicocliParser.parse(arguments.subList(0, end), options);
    if (options.any(Flag.Trait.IMPLIES_WATCH)) {
      options.add(Flags.WATCH, true);
    }
    options.pollInterval(); // Throws now if it is bad, and not once the watch has begun.
    options.expandHome();
    checkValues(options);
    checkConflicts(options);
    for (int i = 1; i < end; i++) {
      hintIfMeantAsValue(arguments.get(i - 1), arguments.get(i), options.hints);
    }
    return options;
  }

  private static void hintIfMeantAsValue(String previous, String word, List<String> hints) {
    Flag<?> flag = Flags.named(previous);
    if (flag == null || flag.bareValue() == null) {
      return;
    }
    List<String> choices = flag.choices();
    if (choices.isEmpty() ? Durations.parse(word).isPresent() : choices.contains(word)) {
      hints.add(
          "\"%2$s\" is taken as a target. To give it to %1$s, write %1$s=%2$s."
              .formatted(previous, word));
    }
  }

  private static void checkValues(ParsedOptions options) {
    Integer port = options.get(Flags.PORT);
    if (port != null && !options.has(Flags.SERVE)) {
      throw new BadRequest("--port needs --serve DIR.");
    }
    if (port != null && (port < 0 || port > 65_535)) {
      throw new BadRequest("--port must be from 0 to 65535, but is " + port + ".");
    }
    if (options.jobs() < 1) {
      throw new BadRequest("-j must be 1 or more, but is " + options.jobs() + ".");
    }
    String profile = options.get(Flags.PROFILE);
    if (profile != null && !profile.endsWith(".json") && !profile.endsWith(".html")) {
      throw new BadRequest(
          "--profile takes a file that ends in .json or .html, but got \"" + profile + "\".");
    }
  }

  private static void checkConflicts(ParsedOptions options) {
    SortedMap<Integer, String> byRank = new TreeMap<>();
    for (Flag<?> flag : Flags.all()) {
      if (flag.toolRank() > 0 && options.has(flag)) {
        byRank.put(flag.toolRank(), flag.name());
      }
    }
    List<String> tools = List.copyOf(byRank.values());
    if (tools.size() > 1) {
      throw conflict(tools.get(0), tools.get(1));
    }
    if (options.has(Flags.DRY_RUN) && options.any(Flag.Trait.REFUSES_DRY_RUN)) {
      throw conflict(tools.get(0), "--dry-run");
    }
    if (options.has(Flags.GRAPH) && options.has(Flags.JSON)) {
      throw conflict("--graph", "--json");
    }
    if (options.has(Flags.PROFILE) && !options.runsJobs()) {
      throw conflict("--profile", tools.isEmpty() ? "--dry-run" : tools.get(0));
    }
    if (options.has(Flags.VERBOSE) && options.has(Flags.QUIET)) {
      throw conflict("--verbose", "--quiet");
    }
  }

  private static BadRequest conflict(String one, String other) {
    return new BadRequest(one + " and " + other + " do not go together.");
  }
}
