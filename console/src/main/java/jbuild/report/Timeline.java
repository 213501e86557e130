package jbuild.report;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import jbuild.event.Event;
import jbuild.event.Listener;
import jbuild.print.Json;

/** Records when each job of this process ran, for {@code --profile}. Safe for any thread. */
public final class Timeline implements Listener {
  /** A long watch keeps only its latest jobs. */
  private static final int MOST_SPANS = 200_000;

  /**
   * One run of a job. Times are in microseconds, counted from the start of the first run.
   *
   * @param lane its row in the timeline; runs in one lane never overlap
   */
  record Span(Event.JobName job, String reason, String status, int lane, long start, long length) {}

  private final Map<Event.JobName, Span> open = new HashMap<>();
  private final Deque<Span> spans = new ArrayDeque<>();
  private final BitSet lanes = new BitSet();
  private long origin;

  @Override
  public synchronized void on(Event event) {
    long now = System.nanoTime() / 1000;
    if (event instanceof Event.JobStarted started) {
      origin = open.isEmpty() && spans.isEmpty() ? now : origin;
      int lane = lanes.nextClearBit(0);
      lanes.set(lane);
      open.put(started.job(), new Span(started.job(), started.reason(), "", lane, now - origin, 0));
    } else if (event instanceof Event.JobFinished job && open.containsKey(job.job())) {
      Span begun = requireNonNull(open.remove(job.job()));
      lanes.clear(begun.lane);
      String status = job.status().name().toLowerCase(Locale.ROOT);
      spans.add(
          new Span(
              begun.job,
              begun.reason,
              status,
              begun.lane,
              begun.start,
              now - origin - begun.start));
      if (spans.size() > MOST_SPANS) {
        spans.remove();
      }
    }
  }

  synchronized List<Span> spans() {
    return List.copyOf(spans);
  }

  /** The runs in Chrome's Trace Event Format. */
  public String chromeJson() {
    return Json.object(
            json -> {
              json.writeStringField("displayTimeUnit", "ms");
              json.writeArrayFieldStart("traceEvents");
              json.writeRawValue(
                  "{\"name\":\"process_name\",\"ph\":\"M\",\"pid\":1,\"args\":{\"name\":\"jbuild\"}}");
              for (Span span : spans()) {
                json.writeStartObject();
                json.writeStringField("name", span.job.target());
                json.writeStringField("cat", span.job.rule());
                json.writeStringField("ph", "X");
                json.writeNumberField("ts", span.start);
                json.writeNumberField("dur", span.length);
                json.writeNumberField("pid", 1);
                json.writeNumberField("tid", span.lane + 1);
                json.writeObjectFieldStart("args");
                json.writeStringField("reason", span.reason);
                json.writeStringField("status", span.status);
                json.writeEndObject();
                json.writeEndObject();
              }
              json.writeEndArray();
            })
        + "\n";
  }
}
