package jbuild.console;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.function.Consumer;
import jbuild.errors.BadRequest;
import jbuild.errors.Spelling;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.ISetter;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/**
 * Has picocli parse the flags of {@link Flags} and lay out their help. No other class uses picocli.
 */
final class PicocliParser {
  private PicocliParser() {}

  /**
   * Puts the flags and other words of a command line into the options.
   *
   * @throws BadRequest if a flag is unknown, or its value is missing or of the wrong type
   */
  static void parse(List<String> words, ParsedOptions options) {
    CommandLine parser = commandLine(options);
    try {
      parser.parseArgs(words.stream().map(PicocliParser::withBareValue).toArray(String[]::new));
    } catch (CommandLine.UnmatchedArgumentException e) {
      String flag = e.getUnmatched().get(0).replaceFirst("=.*", "");
      String suggestion = Spelling.suggest(flag, parser.getCommandSpec().optionsMap().keySet());
      throw new BadRequest(
          "there is no option "
              + flag
              + "."
              + (suggestion.isEmpty() ? " jbuild --help lists them." : suggestion));
    } catch (CommandLine.ParameterException e) {
      if (e.getArgSpec() instanceof OptionSpec option
          && e.getValue() != null
          && option.type().isEnum()) {
        Flag<?> flag = requireNonNull(Flags.named(option.longestName()));
        throw new BadRequest(
            "%s takes one of %s, but got \"%s\"."
                .formatted(flag.name(), String.join(", ", flag.choices()), e.getValue()));
      }
      throw new BadRequest(e.getMessage() + ". jbuild --help explains the options.");
    }
  }

  /** If picocli were told that a value is optional, it would take the next target for the value. */
  private static String withBareValue(String word) {
    Flag<?> flag = Flags.named(word);
    return flag == null || flag.bareValue() == null ? word : word + "=" + flag.bareValue();
  }

  /** The text of {@code --help}. */
  static String usage() {
    String usage =
        commandLine(new ParsedOptions())
            .setSeparator(" ")
            .getUsageMessage(CommandLine.Help.Ansi.OFF);
    for (Flag<?> flag : Flags.all()) {
      if (flag.bareValue() != null) {
        usage =
            usage.replace(
                flag.name() + " " + flag.label() + "  ", flag.name() + "[=" + flag.label() + "]");
      }
    }
    return usage;
  }

  private static CommandLine commandLine(ParsedOptions options) {
    CommandSpec spec = CommandSpec.create().name("jbuild");
    spec.usageMessage()
        .customSynopsis(
            "jbuild [options] [target...] [name=value...] [-- args...]",
            "       jbuild [options] -x command...")
        .description(
            "%nBuilds what jbuild.toml and Build.java describe, and reruns only what a change affects.%n")
        .footer(
            "",
            "A target is a rule, a task or a file; name=value sets a variable.",
            "Exit codes: 0 built, 1 a job failed or an input is missing,",
            "2 bad flags, build file or target, 130 interrupted.")
        .sortOptions(false);
    for (Flag<?> flag : Flags.all()) {
      spec.addOption(option(flag, options));
    }
    spec.addPositional(
        PositionalParamSpec.builder()
            .paramLabel("<words>")
            .index("0..*")
            .arity("0..1")
            .hidden(true)
            .type(List.class)
            .auxiliaryTypes(String.class)
            .hasInitialValue(false)
            .setter(new Setter<List<String>>(options.words::addAll))
            .build());
    return new CommandLine(spec)
        .setSeparator("=")
        .setExpandAtFiles(false)
        .setOverwrittenOptionsAllowed(true)
        .setCaseInsensitiveEnumValuesAllowed(true);
  }

  private static <T> OptionSpec option(Flag<T> flag, ParsedOptions options) {
    OptionSpec.Builder option =
        OptionSpec.builder(flag.names().toArray(new String[0]))
            .description(flag.help())
            .hasInitialValue(false);
    Consumer<T> add = value -> options.add(flag, value);
    if (flag.label().isEmpty()) {
      option.type(boolean.class).setter(new Setter<>(add));
    } else if (flag.has(Flag.Trait.REPEATS)) {
      // With no getter for the earlier values, picocli hands over each new one in a list of its
      // own.
      option
          .paramLabel(flag.label())
          .type(List.class)
          .auxiliaryTypes(flag.type())
          .setter(new Setter<List<T>>(values -> values.forEach(add)));
    } else {
      option.paramLabel(flag.label()).type(flag.type()).setter(new Setter<>(add));
    }
    return option.build();
  }

  private record Setter<V>(Consumer<V> field) implements ISetter {
    @Override
    @SuppressWarnings("unchecked") // picocli has converted the value to the flag's type.
    public <T> @Nullable T set(T value) {
      field.accept((V) value);
      return null;
    }
  }
}
