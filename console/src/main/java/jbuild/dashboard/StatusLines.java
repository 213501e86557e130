package jbuild.dashboard;

import static java.util.Objects.requireNonNull;

import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import jbuild.event.Event;
import jbuild.print.Amounts;
import jbuild.print.Palette;
import jbuild.print.Printable;

/**
 * Lays out the lines below the log: the progress bar, the running jobs, the last round's result,
 * services, errors and keys.
 */
record StatusLines(DashboardState state, Palette palette, TerminalSize size) {
  private static final String SPINNER = "⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏";
  private static final int SPIN_MILLIS = 100;
  private static final int WIDEST_BAR = 40;
  private static final int MOST_RUNNING = 8;
  private static final int MOST_RECENT = 3;

  /** Of an error's output, more than this could never be in view. */
  private static final int LONGEST_EXCERPT = 8000;

  /**
   * The lines for a build that runs once. They show only progress, since its errors go to the log.
   */
  List<String> ofBuild() {
    return fit(activity(), size.rows() - 1);
  }

  /**
   * The lines for a watch.
   *
   * @param keys whether keys can be read, so that the last line should list them
   */
  List<String> ofWatch(boolean paused, boolean keys) {
    List<String> lines = new ArrayList<>(List.of(header(paused)));
    List<String> activity = activity();
    lines.addAll(activity.isEmpty() ? lastRound() : activity);
    state.services.forEach((name, health) -> lines.add(service(name, health)));
    int free = size.rows() - 1 - (keys ? 1 : 0);
    List<String> errors = errors(Math.max(free - lines.size(), free / 2));
    List<String> all = new ArrayList<>(fit(lines, free - errors.size()));
    all.addAll(errors);
    if (keys) {
      all.add(keys(paused));
    }
    return fit(all, Math.max(1, size.rows() - 1));
  }

  private static List<String> fit(List<String> lines, int rows) {
    return lines.subList(0, Math.max(0, Math.min(lines.size(), rows)));
  }

  private String header(boolean paused) {
    List<String> parts = new ArrayList<>();
    parts.add(
        paused
            ? palette.warning("paused")
            : state.files == 0 ? "starting" : "watching " + Amounts.count(state.files, "file"));
    if (!state.url.isEmpty()) {
      parts.add(palette.rule(state.url));
    }
    if (!state.warnings.isEmpty()) {
      parts.add(palette.warning(Amounts.count(state.warnings.size(), "job") + " with warnings"));
    }
    return " " + palette.strong("jbuild") + "  " + String.join(palette.faint(" · "), parts);
  }

  private List<String> activity() {
    Progress progress = state.progress;
    if (progress.total() == 0) {
      return List.of();
    }
    List<String> lines = new ArrayList<>(List.of(bar(progress)));
    List<Progress.Running> jobs =
        progress.running(Math.max(1, Math.min(MOST_RUNNING, size.rows() / 3)));
    List<String> names =
        JobColumns.names(jobs.stream().map(job -> job.start().job()).toList(), palette, size);
    for (int i = 0; i < jobs.size(); i++) {
      long millis = jobs.get(i).millis();
      String spinner = "" + SPINNER.charAt((int) (millis / SPIN_MILLIS % SPINNER.length()));
      String time =
          "%6s".formatted(millis < 1000 ? "0." + millis / 100 + " s" : Amounts.time(millis));
      String reason = Printable.name(jobs.get(i).start().reason());
      lines.add(
          " "
              + palette.rule(spinner)
              + " "
              + names.get(i)
              + "  "
              + time
              + "   "
              + palette.faint(reason));
      lastLine(jobs.get(i).start().outputTail().get()).ifPresent(line -> lines.add("     " + line));
    }
    if (progress.runningCount() > jobs.size()) {
      lines.add(palette.faint("   and " + (progress.runningCount() - jobs.size()) + " more"));
    }
    return lines;
  }

  private Optional<String> lastLine(String outputTail) {
    return Printable.output(outputTail, palette.on())
        .lines()
        .filter(line -> !Printable.output(line, false).isBlank())
        .reduce((first, second) -> second);
  }

  private String bar(Progress progress) {
    long left = progress.millisLeft();
    long seconds = (left + 999) / 1000;
    String count = progress.finished() + "/" + progress.total();
    String time =
        left < 500
            ? ""
            : "   about "
                + (seconds < 100 ? seconds + " s" : (seconds + 30) / 60 + " min")
                + " left";
    int width = Math.max(4, Math.min(WIDEST_BAR, size.columns() - 34));
    int halves = (int) (2L * width * progress.finished() / progress.total());
    String done = "━".repeat(halves / 2) + (halves % 2 == 1 ? "╸" : "");
    return " "
        + palette.good(done)
        + palette.faint("─".repeat(width - done.length()))
        + "  "
        + count
        + palette.faint(time);
  }

  private List<String> lastRound() {
    RoundSummary summary = state.last;
    if (summary == null) {
      return List.of();
    }
    Event.RoundFinished round = requireNonNull(summary.end);
    List<String> parts = new ArrayList<>();
    if (round.ran() > 0) {
      parts.add(Amounts.count(round.ran(), "job") + " ran in " + Amounts.time(round.millis()));
    }
    parts.addAll(Amounts.sharing(round));
    if (summary.removed > 0) {
      parts.add(Amounts.count(summary.removed, "file") + " removed");
    }
    if (round.failed() > 0) {
      parts.add(round.failed() + " failed");
    }
    String what =
        parts.isEmpty() ? round.ok() ? "up to date" : "not built" : String.join(", ", parts);
    String when = summary.time.format(DateTimeFormatter.ofPattern("HH:mm:ss", Locale.ROOT));
    List<String> lines = new ArrayList<>();
    lines.add(
        " "
            + (round.ok() ? palette.good("✓") : palette.bad("✗"))
            + " "
            + what
            + palette.faint(" · " + when)
            + changes(summary));
    List<RoundSummary.Done> ran =
        summary.jobs.stream().filter(job -> job.status() != Event.Status.FAILED).toList();
    List<RoundSummary.Done> shown = ran.subList(0, Math.min(ran.size(), MOST_RECENT));
    List<String> names =
        JobColumns.names(shown.stream().map(RoundSummary.Done::job).toList(), palette, size);
    for (int i = 0; i < shown.size(); i++) {
      String more =
          i == shown.size() - 1 && round.ran() > shown.size()
              ? "   and " + (round.ran() - shown.size()) + " more"
              : "";
      lines.add(
          "   "
              + names.get(i)
              + palette.faint(
                  "  %6s".formatted(Amounts.time(shown.get(i).millis()))
                      + shown.get(i).where()
                      + more));
    }
    return lines;
  }

  private String changes(RoundSummary summary) {
    if (summary.changed.isEmpty()) {
      return "";
    }
    int others = summary.changed.size() - 1;
    return palette.faint(" · ")
        + Printable.name(summary.changed.iterator().next())
        + (others == 0 ? "" : " and " + others + " more")
        + " changed";
  }

  private String service(String name, Event.Health health) {
    String dot =
        health == Event.Health.UP
            ? palette.good("●")
            : health == Event.Health.DIED ? palette.bad("●") : palette.warning("○");
    return " "
        + dot
        + " "
        + palette.rule(Printable.name(name))
        + "  "
        + health.name().toLowerCase(Locale.ROOT);
  }

  /**
   * Fits the errors into some rows. Each gets an equal share of three at least, and those left out
   * are counted.
   */
  private List<String> errors(int rows) {
    List<String> troubles = state.errors.troubles();
    List<Event.JobFinished> failures = state.errors.failures();
    int count = troubles.size() + failures.size();
    int shown = Math.min(count, Math.max(1, (rows - 1) / 3));
    int share = Math.max(1, (rows - (shown < count ? 1 : 0)) / Math.max(1, shown));
    Pages pages = new Pages(state, palette, size);
    List<String> lines = new ArrayList<>();
    for (int i = 0; i < shown; i++) {
      List<String> all =
          i < troubles.size()
              ? pages.trouble(troubles.get(i))
              : excerpt(failures.get(i - troubles.size()));
      boolean cut = all.size() > share && share > 2;
      lines.addAll(fit(all, cut ? share - 1 : share));
      if (cut) {
        lines.add(palette.faint("     … e shows the rest"));
      }
    }
    if (shown < count) {
      lines.add(" " + palette.bad("✗") + " and " + (count - shown) + " more");
    }
    return fit(lines, rows);
  }

  private List<String> excerpt(Event.JobFinished job) {
    List<String> lines =
        new ArrayList<>(List.of(" " + palette.bad("✗") + " " + palette.job(job.job())));
    String output = job.output().substring(0, Math.min(job.output().length(), LONGEST_EXCERPT));
    if (!output.isBlank()) {
      lines.addAll(size.fold(Printable.output(output, palette.on()), "     "));
    }
    if (output.isBlank() || !job.error().startsWith("the command ended with")) {
      lines.addAll(size.fold(Printable.text(job.error()), "     "));
    }
    return lines;
  }

  private String keys(boolean paused) {
    List<String> keys =
        List.of(
            "r rebuild", paused ? "p resume" : "p pause", "e errors", "w why", "q quit", "? help");
    List<String> fitting = size.columns() < 58 ? keys.subList(4, 6) : keys;
    return " "
        + fitting.stream()
            .map(key -> palette.strong(key.substring(0, 1)) + palette.faint(key.substring(1)))
            .collect(Collectors.joining("   "));
  }
}
