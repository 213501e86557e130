package jbuild.console;

import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import jbuild.errors.BadRequest;
import jbuild.text.Durations;

/**
 * Parses a command line into {@link ParsedOptions}, and refuses bad values and flags that do not go
 * together.
 */
final class OptionParser {

  private static final String EXCLUDED_CONVERTERS = "picocli.converters.excludes";

  /** The flag -x: alone, at the end of other short flags as in -wx, or with its first word. */
  private static final String EXEC = "(?s)-([wknBvq]*)x|--exec(?:=(.*))?";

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
  static ParsedOptions parse(List<String> line) {
    ParsedOptions options = new ParsedOptions();
    List<String> arguments = takeCommand(line, options);
    int end = arguments.contains("--") ? arguments.indexOf("--") : arguments.size();
    ParsedOptions common =
        options.has(Flags.EXEC) ? null : CommonFlags.parse(arguments.subList(0, end));
    if (common == null) {
      PicocliParser.parse(arguments.subList(0, end), options);
    } else {
      options = common;
    }
    options.args = arguments.subList(Math.min(end + 1, arguments.size()), arguments.size());
    if (options.any(Flag.Trait.IMPLIES_WATCH)) {
      options.add(Flags.WATCH, true);
    }
    options.pollInterval(); // Throws now if it is bad, and not once the watch has begun.
    options.expandHome();
    checkValues(options);
    checkConflicts(options);
    if (options.has(Flags.EXEC)) {
      checkCommand(options);
    }
    for (int i = 1; i < end; i++) {
      hintIfMeantAsValue(arguments.get(i - 1), arguments.get(i), options.hints);
    }
    return options;
  }

  /** Takes all that follows {@code -x} as the command, and returns the arguments before it. */
  private static List<String> takeCommand(List<String> line, ParsedOptions options) {
    for (int i = 0; i < line.size() && !line.get(i).equals("--"); i++) {
      // Most starts need not compile the pattern.
      Matcher flag =
          line.get(i).startsWith("-") && line.get(i).contains("x")
              ? Pattern.compile(EXEC).matcher(line.get(i))
              : null;
      if (flag != null && flag.matches()) {
        List<String> before = new ArrayList<>(line.subList(0, i));
        if (flag.group(1) != null && !flag.group(1).isEmpty()) {
          before.add("-" + flag.group(1));
        }
        Stream.concat(Stream.ofNullable(flag.group(2)), line.stream().skip(i + 1))
            .dropWhile("--"::equals)
            .forEach(word -> options.add(Flags.EXEC, word));
        if (String.join("", options.getAll(Flags.EXEC)).isBlank()) {
          throw new BadRequest("-x needs a command after it, as in jbuild -w -x make.");
        }
        if (!before.isEmpty() && before.get(before.size() - 1).equals("--why")) {
          // There is only one job to ask about.
          before.add("-");
        }
        return before;
      }
    }
    return line;
  }

  private static void checkCommand(ParsedOptions options) {
    for (Flag<?> flag :
        List.of(
            Flags.FILE,
            Flags.LIST,
            Flags.CLEAN,
            Flags.LINT,
            Flags.COMPDB,
            Flags.INIT,
            Flags.CACHE,
            Flags.REMOTE)) {
      if (options.has(flag)) {
        throw conflict(flag.name(), "--exec");
      }
    }
    if (!options.words.isEmpty()) {
      throw new BadRequest(
          "-x has no targets and no variables, but \""
              + options.words.get(0)
              + "\" stands before it. The command and its arguments come after -x.");
    }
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
