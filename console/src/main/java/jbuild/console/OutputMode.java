package jbuild.console;

import jbuild.session.CommandWords;
import jbuild.watcher.ClientRequests;
import org.jspecify.annotations.Nullable;

/** How a plain build wants to be told that all is current, as a text that can be kept for later. */
final class OutputMode {
  private OutputMode() {}

  /** That of some options, or null if they ask for more than a plain build. */
  static @Nullable String of(Options options) {
    boolean plain =
        options.builds()
            && !(options.watch
                || options.rebuild
                || options.lint
                || options.warnings
                || options.help
                || options.version)
            && options.profile == null
            && options.completion == null;
    return plain
        ? (options.json ? "j" : "-") + (options.quiet ? "q" : "-") + options.color.name()
        : null;
  }

  static Options options(String outputMode) {
    Options options = new Options();
    options.json = outputMode.charAt(0) == 'j';
    options.quiet = outputMode.charAt(1) == 'q';
    for (Options.Color color : Options.Color.values()) {
      options.color = outputMode.endsWith(color.name()) ? color : options.color;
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
