package jbuild.console;

import java.io.PrintStream;
import java.util.Locale;
import jbuild.event.Event;
import jbuild.event.Listener;
import jbuild.print.Json;

/** The output of {@code --json}: events for programs, as one JSON object a line. */
final class JsonLog implements Listener {
  private final PrintStream out;
  private final boolean warnings;

  /**
   * A log on a stream.
   *
   * @param warnings whether to tell what jobs printed when they last succeeded
   */
  JsonLog(PrintStream out, boolean warnings) {
    this.out = out;
    this.warnings = warnings;
  }

  @Override
  public void on(Event event) {
    if (event instanceof Event.JobFinished job) {
      line(
          "job",
          json -> {
            Json.name(json, job.job());
            json.writeStringField("status", job.status().name().toLowerCase(Locale.ROOT));
            json.writeNumberField("ms", job.millis());
            if (job.remote()) {
              json.writeBooleanField("remote", true);
            }
            if (job.status() == Event.Status.FAILED) {
              json.writeStringField("error", job.error());
            }
          });
    } else if (event instanceof Event.RoundFinished round) {
      line(
          "build",
          json -> {
            json.writeBooleanField("ok", round.ok());
            json.writeNumberField("ran", round.ran());
            json.writeNumberField("failed", round.failed());
            if (round.restored() > 0) {
              json.writeNumberField("restored", round.restored());
            }
            json.writeNumberField("ms", round.millis());
          });
    } else if (event instanceof Event.WouldRun job) {
      line(
          "would-run",
          json -> {
            Json.name(json, job.job());
            json.writeStringField("reason", job.reason());
          });
    } else if (event instanceof Event.Removed file) {
      line(
          file.dryRun() ? "would-remove" : "removed",
          json -> json.writeStringField("path", file.name()));
    } else if (event instanceof Event.BuildError trouble) {
      line("error", json -> json.writeStringField("message", trouble.text()));
    } else if (event instanceof Event.StillFailed reminder) {
      line("error", json -> json.writeStringField("message", reminder.text()));
    } else if (event instanceof Event.Warning warning) {
      line("warning", json -> json.writeStringField("message", warning.text()));
    } else if (event instanceof Event.Serving serving) {
      line("serving", json -> json.writeStringField("url", serving.url()));
    } else if (event instanceof Event.Printed printed && warnings) {
      printed
          .outputs()
          .get()
          .forEach(
              (job, output) ->
                  line(
                      "printed",
                      json -> {
                        Json.name(json, job);
                        json.writeStringField("output", output);
                      }));
    }
  }

  private void line(String event, Json.Fields fields) {
    out.print(Json.event(event, fields));
    out.flush();
  }
}
