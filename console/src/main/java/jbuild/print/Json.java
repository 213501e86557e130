package jbuild.print;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Collection;
import jbuild.event.Event;

/** Writes JSON objects as strings. */
public final class Json {
  private static final JsonFactory FACTORY = new JsonFactory();

  /** Writes the fields of an object. */
  @FunctionalInterface
  public interface Fields {

    /** Writes the fields, without the braces around them. */
    void write(JsonGenerator json) throws IOException;
  }

  private Json() {}

  /** One object, on one line. */
  public static String object(Fields fields) {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = FACTORY.createGenerator(text)) {
      json.writeStartObject();
      fields.write(json);
      json.writeEndObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  /** One line of {@code --json}: an object whose field "event" has the name, and a line break. */
  public static String event(String name, Fields fields) {
    return object(
            json -> {
              json.writeStringField("event", name);
              fields.write(json);
            })
        + "\n";
  }

  /** Writes the fields that name a job. */
  public static void name(JsonGenerator json, Event.JobName job) throws IOException {
    json.writeStringField("rule", job.rule());
    json.writeStringField("target", job.target());
  }

  /** Writes a field that is a list of texts. */
  public static void texts(JsonGenerator json, String field, Collection<String> texts)
      throws IOException {
    json.writeArrayFieldStart(field);
    for (String text : texts) {
      json.writeString(text);
    }
    json.writeEndArray();
  }
}
