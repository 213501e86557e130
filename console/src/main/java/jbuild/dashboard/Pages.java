package jbuild.dashboard;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import jbuild.event.Event;
import jbuild.print.Amounts;
import jbuild.print.Palette;
import jbuild.print.Printable;

/** Writes the full-screen pages that keys open: the errors, why jobs ran, and the help. */
record Pages(DashboardState state, Palette palette, TerminalSize size) {

  /** The pages that there are. */
  enum Page {
    ERRORS,
    WHY,
    HELP
  }

  private static final String HELP =
      """
      r   Run the failed jobs again or, if there are none, every job
      p   Pause: changes are collected, and built when you press p again
      e   Errors in full, and what jobs printed when they last succeeded
      w   Why each job of the last round ran
      q   Quit, as Ctrl-C does
      ?   This help

      On a page, the arrows, j, k, Space, b, g and G scroll.""";

  /**
   * Copies what a page needs from the state now. The supplier lays it out, which is slow, and may
   * be called without the state's lock.
   */
  Supplier<List<String>> of(Page page) {
    List<String> troubles = state.errors.troubles();
    List<Event.JobFinished> failures = state.errors.failures();
    Map<Event.JobName, String> warnings = new LinkedHashMap<>(state.warnings);
    RoundSummary summary =
        state.current.jobs.isEmpty() && state.last != null ? state.last : state.current;
    List<RoundSummary.Done> jobs = List.copyOf(summary.jobs);
    List<String> changed = summary.changed.stream().limit(RoundSummary.MOST_JOBS).toList();
    return () ->
        switch (page) {
          case ERRORS -> errors(troubles, failures, warnings);
          case WHY -> why(changed, jobs);
          case HELP -> size.fold(HELP, " ");
        };
  }

  /** The lines for an error that is not a job's failure. */
  List<String> trouble(String text) {
    List<String> lines = size.fold(Printable.text(text), "   ");
    lines.set(0, " " + palette.bad("✗") + lines.get(0).substring(2));
    return lines;
  }

  private List<String> errors(
      List<String> troubles,
      List<Event.JobFinished> failures,
      Map<Event.JobName, String> warnings) {
    List<String> lines = new ArrayList<>();
    troubles.forEach(text -> lines.addAll(trouble(text)));
    for (Event.JobFinished job : failures) {
      lines.add(" " + palette.bad("✗") + " " + palette.job(job.job()));
      job.commands()
          .forEach(
              command ->
                  lines.addAll(size.fold(palette.faint("$ " + Printable.text(command)), "   ")));
      lines.addAll(
          size.fold(
              Printable.output(job.output(), palette.on()) + Printable.text(job.error()), "   "));
      lines.add("");
    }
    warnings.forEach(
        (job, output) -> {
          lines.add(" " + palette.warning("!") + " " + palette.job(job));
          lines.addAll(size.fold(Printable.output(output, palette.on()), "   "));
          lines.add("");
        });
    return lines.isEmpty() ? List.of(" There are no errors and no warnings.") : lines;
  }

  private List<String> why(List<String> changed, List<RoundSummary.Done> jobs) {
    List<String> lines = new ArrayList<>();
    changed.forEach(
        name -> lines.addAll(size.fold(Printable.name(name) + palette.faint(" changed"), " ")));
    lines.addAll(changed.isEmpty() ? List.of() : List.of(""));
    for (RoundSummary.Done job : jobs) {
      String mark = job.status() == Event.Status.FAILED ? palette.bad("✗") : palette.good("✓");
      lines.addAll(
          size.fold(
              mark
                  + " "
                  + palette.job(job.job())
                  + "  "
                  + palette.faint(Amounts.time(job.millis()) + job.where()),
              " "));
      lines.addAll(size.fold(palette.faint("because ") + Printable.name(job.reason()), "     "));
    }
    if (jobs.isEmpty()) {
      lines.add(" No job ran to its end.");
    } else if (jobs.size() == RoundSummary.MOST_JOBS) {
      lines.add(" For the other jobs, ask jbuild --why TARGET.");
    }
    return lines;
  }
}
