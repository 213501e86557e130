package jbuild.console;

import static jbuild.print.Amounts.count;
import static jbuild.print.Amounts.time;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import jbuild.errors.Truncation;
import jbuild.event.Event;
import jbuild.event.Listener;
import jbuild.print.Amounts;
import jbuild.print.Palette;
import jbuild.print.Printable;
import org.jspecify.annotations.Nullable;

/**
 * Writes events as lines of text for people. A job's lines are written together when it has ended,
 * so parallel jobs are not interleaved.
 */
final class TextLog implements Listener {

  /** How much is logged. Each level includes those before it. */
  enum Detail {
    ERRORS,
    /** Warnings, jobs that printed something, and a line for each round. */
    SUMMARY,
    JOBS,
    COMMANDS
  }

  private final ParsedOptions options;
  private final Detail detail;
  private final Palette palette;
  private final Consumer<String> out;
  private final Consumer<String> err;
  private final Map<Event.JobName, String> reasons = new HashMap<>();
  private Event.@Nullable JobName lastRan;
  private final Set<Event.JobName> alreadyShown = new HashSet<>();

  /** The running jobs whose output has been shown line by line. */
  private final Set<Event.JobName> shownLive = new HashSet<>();

  private boolean watching = true;
  private int removed;
  private int wouldRun;

  TextLog(
      ParsedOptions options,
      Detail detail,
      Palette palette,
      Consumer<String> out,
      Consumer<String> err) {
    this.options = options;
    this.detail = detail;
    this.palette = palette;
    this.out = out;
    this.err = err;
  }

  /** Notes that no further round will follow, so that the summary does not end in "watching". */
  void lastRound() {
    watching = false;
  }

  private boolean shows(Detail least) {
    return detail.compareTo(least) >= 0;
  }

  @Override
  public void on(Event event) {
    if (event instanceof Event.JobStarted started) {
      reasons.put(started.job(), started.reason());
    } else if (event instanceof Event.JobFinished job) {
      finished(job, Objects.requireNonNullElse(reasons.remove(job.job()), ""));
    } else if (event instanceof Event.WouldRun job && shows(Detail.SUMMARY)) {
      wouldRun++;
      out.accept("would run  " + palette.job(job.job()) + because(job.reason()) + "\n");
      out.accept(shows(Detail.COMMANDS) ? commands(job.commands()) : "");
    } else if (event instanceof Event.Removed file) {
      removed++;
      if (shows(file.dryRun() ? Detail.SUMMARY : Detail.JOBS)) {
        out.accept(
            (file.dryRun() ? "would remove  " : "removed  ") + Printable.name(file.name()) + "\n");
      }
    } else if (event instanceof Event.LiveOutput live) {
      shownLive.add(live.job());
      out.accept(Printable.output(live.line(), palette.on()));
    } else if (event instanceof Event.ServiceOutput said) {
      out.accept(
          palette.rule(Printable.name(said.service()))
              + " | "
              + Printable.output(said.line(), palette.on()));
    } else if (event instanceof Event.Detail note && shows(Detail.COMMANDS)) {
      out.accept(palette.faint(Printable.text(note.text())) + "\n");
    } else if (event instanceof Event.Warning warning && shows(Detail.SUMMARY)) {
      err.accept(palette.warning("warning:") + " " + Printable.text(warning.text()) + "\n");
    } else if (event instanceof Event.BuildError trouble) {
      err.accept(palette.bad("error:") + " " + Printable.text(trouble.text()) + "\n");
    } else if (event instanceof Event.StillFailed reminder) {
      on(new Event.BuildError(reminder.text()));
    } else if (event instanceof Event.Serving serving && !options.has(Flags.JSON)) {
      out.accept("serving " + serving.url() + "\n");
    } else if (event instanceof Event.Printed printed && options.has(Flags.WARNINGS)) {
      printed.outputs().get().forEach(this::repeat);
    } else if (event instanceof Event.RoundFinished round) {
      if (shows(Detail.SUMMARY) && !options.has(Flags.JSON)) {
        out.accept(summary(round) + "\n");
      }
      removed = 0;
    }
  }

  private void repeat(Event.JobName job, String output) {
    if (alreadyShown.add(job)) {
      out.accept(
          palette.warning("earlier")
              + "  "
              + palette.job(job)
              + "\n"
              + Printable.output(output, palette.on()));
    }
  }

  private void finished(Event.JobFinished job, String reason) {
    String output = shownLive.remove(job.job()) ? "" : Printable.output(job.output(), palette.on());
    String heading = "  " + palette.job(job.job()) + "  " + palette.faint(time(job.millis()));
    heading += (shows(Detail.COMMANDS) ? because(reason) : "") + "\n";
    switch (job.status()) {
      case FAILED -> {
        List<String> all = job.commands();
        List<String> shown =
            shows(Detail.COMMANDS) || all.isEmpty() ? all : all.subList(all.size() - 1, all.size());
        String cause = Printable.text(job.job().target() + ": " + job.error());
        err.accept(
            palette.bad("failed")
                + heading
                + commands(shown)
                + output
                + palette.bad("error:")
                + " "
                + cause
                + "\n");
      }
      case RAN, RESTORED -> {
        lastRan = job.status() == Event.Status.RAN ? job.job() : lastRan;
        if (options.has(Flags.WARNINGS) && !output.isEmpty() && shows(Detail.SUMMARY)) {
          alreadyShown.add(job.job());
        }
        if (shows(output.isEmpty() ? Detail.JOBS : Detail.SUMMARY)) {
          out.accept(
              palette.good(
                      job.status() == Event.Status.RESTORED
                          ? "restored"
                          : job.remote() ? "ran remotely" : "ran")
                  + heading
                  + (shows(Detail.COMMANDS) ? commands(job.commands()) : "")
                  + output);
        } else if (job.task()) {
          out.accept(output);
        }
      }
      case CANCELLED ->
          out.accept(shows(Detail.JOBS) ? palette.warning("cancelled") + heading : "");
    }
  }

  private String because(String reason) {
    return palette.faint("  (" + Printable.name(reason) + ")");
  }

  private String commands(List<String> commands) {
    StringBuilder text = new StringBuilder();
    commands.forEach(
        command ->
            text.append(
                    palette.faint(
                        "$ "
                            + Printable.text(
                                shows(Detail.COMMANDS)
                                    ? command.strip()
                                    : Truncation.shortCommand(command.strip()))))
                .append('\n'));
    return text.toString();
  }

  private String summary(Event.RoundFinished round) {
    List<String> parts = new ArrayList<>();
    if (round.ran() == 1 && lastRan != null && !shows(Detail.JOBS)) {
      parts.add("ran " + palette.job(lastRan));
    } else if (round.ran() > 0) {
      parts.add(count(round.ran(), "job") + " ran");
    }
    parts.addAll(Amounts.sharing(round));
    if (wouldRun > 0) {
      parts.add(count(wouldRun, "job") + " would run");
    }
    if (round.failed() > 0) {
      parts.add(round.failed() + " failed");
    }
    if (removed > 0) {
      parts.add(
          count(removed, "file") + (options.has(Flags.DRY_RUN) ? " would be removed" : " removed"));
    }
    if (parts.isEmpty()) {
      parts.add(
          !round.ok()
              ? "nothing ran"
              : options.has(Flags.CLEAN) ? "nothing to remove" : "up to date");
    }
    return (round.ok() ? palette.good("done:") : palette.bad("not built:"))
        + " "
        + String.join(", ", parts)
        + palette.faint(
            " ("
                + time(round.millis())
                + ")"
                + (options.has(Flags.WATCH) && watching ? "; watching" : ""));
  }
}
