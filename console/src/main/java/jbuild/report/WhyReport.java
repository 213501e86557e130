package jbuild.report;

import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import jbuild.errors.Truncation;
import jbuild.plan.Job;
import jbuild.print.Amounts;
import jbuild.print.Json;
import jbuild.print.Palette;
import jbuild.print.Printable;
import jbuild.query.GraphView;
import jbuild.query.WhyAnswer;

/**
 * The output of {@code --why}: why each target would run or last ran, read from the graph after a
 * dry run.
 */
public final class WhyReport {
  private static final int MOST_JOBS = 10;

  private record Answer(GraphView.Entry entry, WhyAnswer why) {}

  private final GraphView graphView;
  private final List<Answer> answers = new ArrayList<>();

  /**
   * Collects the answers for the graph's targets. An alias is replaced by what it needs. Jobs that
   * are not current come first, and then those that ran most recently.
   */
  public WhyReport(GraphView graphView) {
    this.graphView = graphView;
    Set<GraphView.Entry> seen = new HashSet<>(graphView.targets());
    Deque<GraphView.Entry> todo = new ArrayDeque<>(graphView.targets());
    for (GraphView.Entry entry = todo.poll(); entry != null; entry = todo.poll()) {
      if (entry.isAlias()) {
        entry.needs().stream().filter(seen::add).forEach(todo::add);
      } else {
        answers.add(new Answer(entry, entry.why()));
      }
    }
    answers.sort(
        Comparator.comparing((Answer answer) -> answer.why.status() == WhyAnswer.Status.CURRENT)
            .thenComparingLong(answer -> -answer.why.ended()));
  }

  /** The answers as text. Long lists are cut unless {@code all} is true. */
  public String text(Palette palette, boolean all) {
    List<String> parts = new ArrayList<>();
    answers.stream()
        .limit(all ? Long.MAX_VALUE : MOST_JOBS)
        .forEach(answer -> parts.add(text(answer, palette, all)));
    if (parts.size() < answers.size()) {
      parts.add(
          "There are " + (answers.size() - parts.size()) + " more jobs. Name one, or add -v.\n");
    }
    if (answers.isEmpty()) {
      graphView
          .sourceTargets()
          .forEach(name -> parts.add(Printable.name(name) + " is a source: no rule makes it.\n"));
    }
    return parts.isEmpty() ? "That has no job to run.\n" : String.join("\n", parts);
  }

  private static String text(Answer answer, Palette palette, boolean all) {
    WhyAnswer why = answer.why;
    Job job = answer.entry.job();
    StringBuilder text = new StringBuilder(palette.strong(Printable.name(job.target())));
    text.append(
            switch (why.status()) {
              case STALE -> " would run";
              case BLOCKED -> " cannot be made, since something that it needs cannot.";
              case CURRENT ->
                  " is up to date."
                      + (why.ended() == 0
                          ? ""
                          : " It last ran on "
                              + date(why.ended())
                              + ", for "
                              + Amounts.time(why.millis())
                              + ",");
            })
        .append('\n');
    for (String reason : all ? why.chain() : Truncation.abridged(why.chain())) {
      text.append("  because ").append(palette.warning(Printable.name(reason))).append('\n');
    }
    List<String> inputs = List.copyOf(answer.entry.inputs());
    field(
        text,
        palette,
        job.rule().task() ? "task" : "rule",
        List.of(job.rule().name() + " (" + answer.entry.place() + ")"));
    field(text, palette, "error", why.error().lines().toList());
    field(text, palette, "command", why.commands().stream().flatMap(String::lines).toList());
    field(text, palette, "inputs", all ? inputs : Truncation.abridged(inputs));
    return text.toString();
  }

  private static String date(long millis) {
    return DateTimeFormatter.ofPattern("yyyy-MM-dd 'at' HH:mm:ss", Locale.ROOT)
        .format(Instant.ofEpochMilli(millis).atZone(ZoneId.systemDefault()));
  }

  private static void field(StringBuilder text, Palette palette, String name, List<String> lines) {
    for (int i = 0; i < lines.size(); i++) {
      text.append(palette.faint("  %-9s".formatted(i == 0 ? name : "")))
          .append(Printable.name(lines.get(i)))
          .append('\n');
    }
  }

  /** A JSON event "why" for each job. */
  public String json() {
    return answers.stream()
        .map(
            answer ->
                Json.event(
                    "why",
                    json -> {
                      Json.name(json, answer.entry.name());
                      json.writeStringField(
                          "state", answer.why.status().name().toLowerCase(Locale.ROOT));
                      Json.texts(json, "because", answer.why.chain());
                      Json.texts(json, "commands", answer.why.commands());
                      Json.texts(json, "inputs", answer.entry.inputs());
                    }))
        .collect(Collectors.joining());
  }
}
