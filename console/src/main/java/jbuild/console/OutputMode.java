package jbuild.console;

import org.jspecify.annotations.Nullable;

/**
 * Encodes {@code --json}, {@code --quiet} and {@code --color} as a short text. A no-op answer
 * carries it, so that "up to date" is printed in the right form without parsing the command line.
 */
final class OutputMode {
  private OutputMode() {}

  /** The text for the options, or null if they ask for more than a plain build. */
  static @Nullable String of(ParsedOptions options) {
    return options.isPlainBuild()
        ? (options.has(Flags.JSON) ? "j" : "-")
            + (options.has(Flags.QUIET) ? "q" : "-")
            + options.color().name()
        : null;
  }

  /** Decodes a text that {@link #of} made. */
  static ParsedOptions options(String outputMode) {
    ParsedOptions options = new ParsedOptions();
    options.add(Flags.JSON, outputMode.charAt(0) == 'j');
    options.add(Flags.QUIET, outputMode.charAt(1) == 'q');
    for (ParsedOptions.Color color : ParsedOptions.Color.values()) {
      if (outputMode.endsWith(color.name())) {
        options.add(Flags.COLOR, color);
      }
    }
    return options;
  }
}
