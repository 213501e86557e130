package jbuild.console;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.PrintStream;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Locale;
import jbuild.event.Event;
import jbuild.event.Listener;
import jbuild.rules.Rule;

/** Writes events for programs: one JSON object a line. */
final class JsonLog implements Listener {
  private interface Fields {
    void write(JsonGenerator json) throws IOException;
  }

  private final JsonFactory factory = new JsonFactory();
  private final PrintStream out;

  JsonLog(PrintStream out) {
    this.out = out;
  }

  @Override
  public void on(Event event) {
    if (event instanceof Event.JobFinished job) {
      line(
          "job",
          json -> {
            name(json, job.job());
            json.writeStringField("status", job.status().name().toLowerCase(Locale.ROOT));
            json.writeNumberField("ms", job.millis());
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
            json.writeNumberField("ms", round.millis());
          });
    } else if (event instanceof Event.WouldRun job) {
      line(
          "would-run",
          json -> {
            name(json, job.job());
            json.writeStringField("reason", job.reason());
          });
    } else if (event instanceof Event.Removed file) {
      line(
          file.dryRun() ? "would-remove" : "removed",
          json -> json.writeStringField("path", file.name()));
    } else if (event instanceof Event.Trouble trouble) {
      line("error", json -> json.writeStringField("message", trouble.text()));
    } else if (event instanceof Event.Warning warning) {
      line("warning", json -> json.writeStringField("message", warning.text()));
    }
  }

  void list(Rule rule) {
    line(
        "target",
        json -> {
          json.writeStringField("name", rule.name());
          json.writeStringField("kind", rule.task() ? "task" : "rule");
          json.writeStringField("help", rule.policy().help());
        });
  }

  private static void name(JsonGenerator json, Event.JobName job) throws IOException {
    json.writeStringField("rule", job.rule());
    json.writeStringField("target", job.target());
  }

  private void line(String event, Fields fields) {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = factory.createGenerator(text)) {
      json.writeStartObject();
      json.writeStringField("event", event);
      fields.write(json);
      json.writeEndObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    out.print(text + "\n");
    out.flush();
  }
}
