package jbuild.report;

import com.samskivert.mustache.Mustache;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import jbuild.event.Event;
import jbuild.jvm.PackagedResources;
import jbuild.print.Amounts;
import jbuild.print.Printable;
import jbuild.query.GraphView;
import org.jspecify.annotations.Nullable;

/**
 * The HTML form of {@code --profile}: one page with a timeline and the build's costs. It has no
 * script and loads nothing.
 */
public final class ProfilePage {
  private static final int MOST_ROWS = 20;
  private static final int MOST_BARS = 5000;
  private static final int HUES = 8;

  private ProfilePage() {}

  /**
   * The page. Its timeline shows the jobs that this process ran, and its tables all the jobs that
   * the targets need.
   */
  public static String of(String project, Timeline timeline, GraphView graphView) {
    BuildCosts costs = new BuildCosts(graphView);
    List<BuildCosts.Sum> rules = costs.rules();
    Map<String, Integer> hues = new HashMap<>();
    rules.forEach(rule -> hues.put(rule.name(), hues.size() % HUES));
    List<GraphView.Entry> path = costs.criticalPath();
    List<Timeline.Span> spans = timeline.spans();
    long start = spans.stream().mapToLong(Timeline.Span::start).min().orElse(0);
    long length =
        spans.stream().mapToLong(span -> span.start() + span.length() - start).max().orElse(0);
    Map<String, Object> page = new HashMap<>();
    page.put("project", Printable.name(project));
    page.put("ran", Amounts.count(spans.size(), "job"));
    page.put("elapsed", Amounts.time(length / 1000));
    page.put("all", Amounts.count(rules.stream().mapToLong(BuildCosts.Sum::jobs).sum(), "job"));
    page.put("work", Amounts.time(rules.stream().mapToLong(BuildCosts.Sum::millis).sum()));
    page.put("pathTime", Amounts.time(path.stream().mapToLong(GraphView.Entry::millis).sum()));
    page.put("lanes", spans.stream().mapToInt(span -> span.lane() + 1).max().orElse(0));
    page.put("cut", spans.size() > MOST_BARS ? MOST_BARS : false);
    page.put("bars", bars(spans, start, Math.max(1, length), hues, path));
    page.put(
        "ticks", IntStream.range(0, 5).mapToObj(i -> Amounts.time(length * i / 4000)).toList());
    page.put(
        "path",
        rows(
            path.stream()
                .map(job -> new BuildCosts.Sum(job.name().target(), 1, job.millis()))
                .toList(),
            i -> hues.get(path.get(i).name().rule())));
    page.put("rules", rows(rules.stream().limit(MOST_ROWS).toList(), i -> i % HUES));
    page.put("sources", rows(costs.sources(MOST_ROWS), i -> null));
    return Mustache.compiler()
        .compile(PackagedResources.text(ProfilePage.class, "profile.html"))
        .execute(page);
  }

  private static List<Map<String, Object>> bars(
      List<Timeline.Span> spans,
      long start,
      long length,
      Map<String, Integer> hues,
      List<GraphView.Entry> path) {
    Set<Event.JobName> critical =
        path.stream().map(GraphView.Entry::name).collect(Collectors.toSet());
    return spans.stream()
        .sorted(Comparator.comparingLong(span -> -span.length()))
        .limit(MOST_BARS)
        .map(
            span ->
                Map.<String, Object>of(
                    "name", Printable.name(span.job().target()),
                    "rule", Printable.name(span.job().rule()),
                    "reason", Printable.name(span.reason()),
                    "time", Amounts.time(span.length() / 1000),
                    "kind", span.status() + (critical.contains(span.job()) ? " critical" : ""),
                    "hue", hues.getOrDefault(span.job().rule(), 0),
                    "lane", span.lane(),
                    "left", percent(span.start() - start, length),
                    "width", percent(span.length(), length)))
        .toList();
  }

  private static List<Map<String, Object>> rows(
      List<BuildCosts.Sum> sums, IntFunction<@Nullable Integer> hue) {
    long longest = Math.max(1, sums.stream().mapToLong(BuildCosts.Sum::millis).max().orElse(0));
    return IntStream.range(0, sums.size())
        .mapToObj(
            i ->
                Map.<String, Object>of(
                    "name", Printable.name(sums.get(i).name()),
                    "jobs", sums.get(i).jobs(),
                    "time", Amounts.time(sums.get(i).millis()),
                    "hue", Objects.requireNonNullElse(hue.apply(i), HUES),
                    "width", percent(sums.get(i).millis(), longest)))
        .toList();
  }

  private static String percent(long part, long whole) {
    return String.format(Locale.ROOT, "%.3f", 100.0 * part / whole);
  }
}
