package jbuild.console;

import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import jbuild.dashboard.Dashboard;
import jbuild.event.Event;
import jbuild.event.Listener;
import jbuild.print.Palette;
import jbuild.process.ProcessLaunch;
import jbuild.watcher.WatchControls;
import org.jspecify.annotations.Nullable;

/**
 * Sends a build's events to all that prints them: the text log, the JSON log and, on a terminal,
 * the dashboard. While a task owns the terminal, events are held back until it ends. Safe for any
 * thread.
 */
final class Display implements Listener, AutoCloseable {
  private final Palette palette;
  private final TextLog log;
  private final @Nullable JsonLog json;
  private final @Nullable Dashboard dashboard;
  private final boolean errorsOnDashboard;
  private final List<Event> heldBack = new ArrayList<>();
  private Event.@Nullable JobName terminalOwner;

  /**
   * Chooses the outputs from the options, and from whether the streams are terminals.
   *
   * @param quit ends a watch
   */
  Display(
      ParsedOptions options,
      PrintStream out,
      PrintStream err,
      WatchControls controls,
      Runnable quit) {
    // Java cannot tell which of its streams are terminals, so the launcher says.
    String terminals =
        options.has(Flags.JSON) || "dumb".equals(System.getenv("TERM"))
            ? ""
            : System.getProperty("jbuild.terminals", "");
    palette = paletteFor(options, terminals.contains("1") && !isSet("NO_COLOR"));
    boolean live =
        terminals.equals("12")
            && options.runsJobs()
            && !options.has(Flags.QUIET)
            && !isSet("CI")
            && Dashboard.mayTakeTerminal();
    TextLog.Detail detail =
        live || options.has(Flags.JSON) ? TextLog.Detail.SUMMARY : TextLog.Detail.JOBS;
    detail =
        options.has(Flags.QUIET)
            ? TextLog.Detail.ERRORS
            : options.has(Flags.VERBOSE) ? TextLog.Detail.COMMANDS : detail;
    dashboard =
        live
            ? new Dashboard(
                out, palette, options.jobs(), options.has(Flags.WATCH) ? controls : null, quit)
            : null;
    errorsOnDashboard = live && options.has(Flags.WATCH) && !options.has(Flags.VERBOSE);
    log =
        dashboard != null
            ? new TextLog(options, detail, palette, dashboard::print, dashboard::print)
            : new TextLog(
                options,
                detail,
                palette,
                printer(options.has(Flags.JSON) ? err : out),
                printer(err));
    json = options.has(Flags.JSON) ? new JsonLog(out, options.has(Flags.WARNINGS)) : null;
    if (live && options.has(Flags.WATCH)) {
      ProcessLaunch.keepFromTerminal();
    }
  }

  /** The colours for some options, on an output that takes colours or does not. */
  static Palette paletteFor(ParsedOptions options, boolean takesColour) {
    return new Palette(
        options.color() == ParsedOptions.Color.ALWAYS
            || (options.color() == ParsedOptions.Color.AUTO && takesColour));
  }

  private static boolean isSet(String variable) {
    return !System.getenv().getOrDefault(variable, "").isEmpty();
  }

  private static Consumer<String> printer(PrintStream stream) {
    return text -> {
      stream.print(text);
      stream.flush();
    };
  }

  /**
   * Reports an error that ends the program, and a failed round so that the output ends as usual.
   */
  synchronized void fatalError(String message) {
    log.lastRound();
    on(new Event.BuildError(message));
    on(Event.RoundFinished.idle(false, 0));
  }

  Palette palette() {
    return palette;
  }

  @Override
  public synchronized void on(Event event) {
    if (dashboard != null) {
      dashboard.on(event);
    }
    boolean ownerFinished =
        event instanceof Event.JobFinished job && job.job().equals(terminalOwner);
    if (terminalOwner != null && !ownerFinished) {
      heldBack.add(event);
      return;
    }
    show(event);
    if (ownerFinished) {
      terminalOwner = null;
      heldBack.forEach(this::show);
      heldBack.clear();
      Optional.ofNullable(dashboard).ifPresent(Dashboard::takeTerminal);
    } else if (event instanceof Event.JobStarted started && started.ownsTerminal()) {
      terminalOwner = started.job();
      Optional.ofNullable(dashboard).ifPresent(Dashboard::releaseTerminal);
    }
  }

  private void show(Event event) {

    if (!errorsOnDashboard || !isOnDashboard(event)) {
      log.on(event);
    }
    if (json != null) {
      json.on(event);
    }
  }

  private static boolean isOnDashboard(Event event) {
    return event instanceof Event.BuildError
        || event instanceof Event.StillFailed
        || event instanceof Event.RoundFinished
        || event instanceof Event.Serving
        || (event instanceof Event.JobFinished job && job.status() == Event.Status.FAILED);
  }

  /** Closes the dashboard, and first writes the errors that only it has shown into the log. */
  @Override
  public synchronized void close() {
    if (dashboard != null) {
      if (errorsOnDashboard) {
        dashboard.errors().forEach(log::on);
      }
      dashboard.close();
    }
  }
}
