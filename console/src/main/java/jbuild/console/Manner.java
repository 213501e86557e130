package jbuild.console;

import jbuild.session.Call;
import jbuild.watcher.Enquiries;
import org.jspecify.annotations.Nullable;

/** How a plain build wants to be told that all is current, as a text that can be kept for later. */
final class Manner {
  private Manner() {}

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

  static Options options(String manner) {
    Options options = new Options();
    options.json = manner.charAt(0) == 'j';
    options.quiet = manner.charAt(1) == 'q';
    for (Options.Color color : Options.Color.values()) {
      options.color = manner.endsWith(color.name()) ? color : options.color;
    }
    return options;
  }

  /** Reads another process's call, if that is for a plain build. */
  static Enquiries.@Nullable Plain read(Call call) {
    Options options = OptionParser.parse(call.words());
    String manner = of(options);
    return manner == null ? null : new Enquiries.Plain(options.request(), manner);
  }
}
