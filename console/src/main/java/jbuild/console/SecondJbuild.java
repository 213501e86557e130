package jbuild.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import jbuild.event.Event;
import jbuild.noop.CommandWords;
import jbuild.watcher.ClientRequests;
import org.jspecify.annotations.Nullable;

/** Parses and prints for a second jbuild that asks this watch whether all is current. */
final class SecondJbuild implements ClientRequests.CommandLine {
  @Override
  public ClientRequests.@Nullable PlainBuild parse(CommandWords call) {
    ParsedOptions options = OptionParser.parse(call.words());
    String outputMode = OutputMode.of(options);
    return outputMode == null ? null : new ClientRequests.PlainBuild(options.request(), outputMode);
  }

  @Override
  public String of(String outputMode, boolean colour, long millis) {
    ParsedOptions options = OutputMode.options(outputMode);
    Event round = Event.RoundFinished.idle(true, millis);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    PrintStream out = new PrintStream(bytes, true, UTF_8);
    if (options.has(Flags.JSON)) {
      new JsonLog(out, false).on(round);
    } else if (!options.has(Flags.QUIET)) {
      new TextLog(
              options,
              TextLog.Detail.SUMMARY,
              Display.paletteFor(options, colour),
              out::print,
              out::print)
          .on(round);
    }
    return bytes.toString(UTF_8);
  }
}
