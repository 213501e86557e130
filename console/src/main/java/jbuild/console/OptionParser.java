package jbuild.console;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import jbuild.errors.BadRequest;
import jbuild.errors.Spelling;
import jbuild.text.Durations;
import picocli.CommandLine;

/** Reads a command line into options, and refuses those that do not go together. */
final class OptionParser {
  /** With an optional value, picocli would take a target for that. */
  private static final Map<String, String> BARE =
      Map.of("--poll", "--poll=250ms", "--graph", "--graph=dot");

  private static final String UNUSED = "picocli.converters.excludes";

  private OptionParser() {}

  private static CommandLine picocli(Options options) {
    return new CommandLine(Flags.into(options))
        .setSeparator("=")
        .setExpandAtFiles(false)
        .setOverwrittenOptionsAllowed(true)
        .setCaseInsensitiveEnumValuesAllowed(true);
  }

  /**
   * As {@link #parse}, but spares picocli loading classes that no flag takes. That needs a system
   * property, so none of the user's code may be running.
   */
  static Options parseAtStart(List<String> arguments) {
    boolean unset = System.getProperties().putIfAbsent(UNUSED, "java.(sql|time).*") == null;
    try {
      return parse(arguments);
    } finally {
      if (unset) {
        System.clearProperty(UNUSED);
      }
    }
  }

  /**
   * Reads the arguments.
   *
   * @throws BadRequest if they make no sense
   */
  static Options parse(List<String> arguments) {
    Options options = new Options();
    int end = arguments.contains("--") ? arguments.indexOf("--") : arguments.size();
    options.args = arguments.subList(Math.min(end + 1, arguments.size()), arguments.size());
    CommandLine parser = picocli(options);
    try {
      parser.parseArgs(
          arguments.subList(0, end).stream()
              .map(word -> BARE.getOrDefault(word, word))
              .toArray(String[]::new));
    } catch (CommandLine.UnmatchedArgumentException e) {
      String flag = e.getUnmatched().get(0).replaceFirst("=.*", "");
      String suggestion = Spelling.suggest(flag, parser.getCommandSpec().optionsMap().keySet());
      throw new BadRequest(
          "there is no option "
              + flag
              + "."
              + (suggestion.isEmpty() ? " jbuild --help lists them." : suggestion));
    } catch (CommandLine.ParameterException e) {
      if (e.getArgSpec() instanceof CommandLine.Model.OptionSpec option
          && e.getValue() != null
          && option.type().isEnum()) {
        throw new BadRequest(
            "%s takes one of %s, but got \"%s\"."
                .formatted(option.longestName(), String.join(", ", choices(option)), e.getValue()));
      }
      throw new BadRequest(e.getMessage() + ". jbuild --help explains the options.");
    }
    options.watch |= options.pollInterval() != null || options.serve != null;
    options.expandHome();
    checkValues(options);
    checkTools(options);
    for (int i = 1; i < end; i++) {
      hintIfMeantAsValue(parser, arguments.get(i - 1), arguments.get(i), options.hints);
    }
    return options;
  }

  private static void hintIfMeantAsValue(
      CommandLine parser, String flag, String word, List<String> hints) {
    if (!mayBeBare(flag)) {
      return;
    }
    List<String> choices = choices(parser.getCommandSpec().findOption(flag));
    if (choices.isEmpty() ? Durations.parse(word).isPresent() : choices.contains(word)) {
      hints.add(
          "\"%2$s\" is taken as a target. To give it to %1$s, write %1$s=%2$s."
              .formatted(flag, word));
    }
  }

  /** The words that an option takes, if it has a fixed few. */
  static List<String> choices(CommandLine.Model.OptionSpec option) {
    Object[] choices = option.type().getEnumConstants();
    return choices == null
        ? List.of()
        : Stream.of(choices).map(choice -> choice.toString().toLowerCase(Locale.ROOT)).toList();
  }

  /** Whether a flag may go without its value. */
  static boolean mayBeBare(String flag) {
    return BARE.containsKey(flag);
  }

  private static void checkValues(Options options) {
    Integer port = options.port;
    if (port != null && options.serve == null) {
      throw new BadRequest("--port needs --serve DIR.");
    }
    if (port != null && (port < 0 || port > 65_535)) {
      throw new BadRequest("--port must be from 0 to 65535, but is " + port + ".");
    }
    if (options.jobs < 1) {
      throw new BadRequest("-j must be 1 or more, but is " + options.jobs + ".");
    }
    String profile = options.profile;
    if (profile != null && !profile.endsWith(".json") && !profile.endsWith(".html")) {
      throw new BadRequest(
          "--profile takes a file that ends in .json or .html, but got \"" + profile + "\".");
    }
  }

  private static void checkTools(Options options) {
    Map<String, Boolean> given = new LinkedHashMap<>();
    given.put("--watch", options.watch);
    given.put("--clean", options.clean);
    given.put("--list", options.list);
    given.put("--lint", options.lint);
    given.put("--compdb", options.compdb);
    given.put("--init", options.init != null);
    given.put("--why", options.why != null);
    given.put("--graph", options.graph != null);
    given.values().removeIf(on -> !on);
    List<String> tools = List.copyOf(given.keySet());
    if (tools.size() > 1) {
      throw conflict(tools.get(0), tools.get(1));
    }
    if (options.dryRun
        && (options.watch || options.lint || options.compdb || options.init != null)) {
      throw conflict(tools.get(0), "--dry-run");
    }
    if (options.graph != null && options.json) {
      throw conflict("--graph", "--json");
    }
    if (options.profile != null && !options.builds()) {
      throw conflict("--profile", tools.isEmpty() ? "--dry-run" : tools.get(0));
    }
    if (options.verbose && options.quiet) {
      throw conflict("--verbose", "--quiet");
    }
  }

  private static BadRequest conflict(String one, String other) {
    return new BadRequest(one + " and " + other + " do not go together.");
  }

  static List<CommandLine.Model.OptionSpec> specs() {
    return picocli(new Options()).getCommandSpec().options();
  }

  static String usage() {
    return picocli(new Options())
        .setSeparator(" ")
        .getUsageMessage(CommandLine.Help.Ansi.OFF)
        .replace("--poll TIME  ", "--poll[=TIME]")
        .replace("--graph FORM  ", "--graph[=FORM]");
  }
}
