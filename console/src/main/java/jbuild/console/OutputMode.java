package jbuild.console;

import jbuild.session.CommandWords;
import jbuild.watcher.ClientRequests;
import org.jspecify.annotations.Nullable;

/** How a plain build wants to be told that all is current, as a text that can be kept for later. */
final class OutputMode {
  private OutputMode() {}

  /** That of some options, or null if they ask for more than a plain build. */
  static @Nullable String of(Options options) {
    return options.isPlainBuild()
        ? (options.has(Flags.JSON) ? "j" : "-")
            + (options.has(Flags.QUIET) ? "q" : "-")
            + options.color().name()
        : null;
  }

  static Options options(String outputMode) {
    Options options = new Options();
    options.add(Flags.JSON, outputMode.charAt(0) == 'j');
    options.add(Flags.QUIET, outputMode.charAt(1) == 'q');
    for (Options.Color color : Options.Color.values()) {
      if (outputMode.endsWith(color.name())) {
        options.add(Flags.COLOR, color);
      }
    }
    return options;
  }

  /** Reads another process's call, if that is for a plain build. */
  static ClientRequests.@Nullable PlainBuild read(CommandWords call) {
    Options options = OptionParser.parse(call.words());
    String outputMode = of(options);
    return outputMode == null ? null : new ClientRequests.PlainBuild(options.request(), outputMode);
  }
}
