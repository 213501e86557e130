package jbuild.dashboard;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import jbuild.event.Event;
import jbuild.event.Listener;
import jbuild.event.UnresolvedErrors;
import jbuild.jvm.Clock;
import org.jspecify.annotations.Nullable;

/**
 * What the dashboard shows, gathered from the build's events. It is not thread-safe; {@link
 * Dashboard} guards it.
 */
final class DashboardState implements Listener {
  final Progress progress;
  final UnresolvedErrors errors = new UnresolvedErrors();
  final Map<String, Event.Health> services = new TreeMap<>();

  /** What jobs printed although they succeeded. */
  final Map<Event.JobName, String> warnings = new LinkedHashMap<>();

  RoundSummary current = new RoundSummary();
  @Nullable RoundSummary last;
  int files;
  String url = "";

  private final Clock clock;
  private final Map<String, Event.JobName> warnedTargets = new HashMap<>();

  DashboardState(int slots, Clock clock) {
    this.clock = clock;
    progress = new Progress(slots, clock);
  }

  @Override
  public void on(Event event) {
    progress.on(event);
    errors.on(event);
    current.on(event);
    if (event instanceof Event.JobFinished job && !job.task()) {
      warn(job.job(), job.status().succeeded() ? job.forLater().output() : "");
    } else if (event instanceof Event.Removed file) {
      warnings.remove(warnedTargets.remove(file.name()));
    } else if (event instanceof Event.Printed printed) {
      warnings.clear();
      warnedTargets.clear();
      printed.outputs().get().forEach(this::warn);
    } else if (event instanceof Event.ServiceChanged service) {
      services.compute(
          service.service(),
          (name, old) -> service.health() == Event.Health.STOPPED ? null : service.health());
    } else if (event instanceof Event.Serving serving) {
      url = serving.url();
    } else if (event instanceof Event.RoundFinished round) {
      endRound(round);
    } else if (event instanceof Event.Watching watching) {
      files = watching.files();
      if (!current.changed.isEmpty()) {
        endRound(Event.RoundFinished.idle(last == null || requireNonNull(last.end).ok(), 0));
      }
    }
  }

  private void warn(Event.JobName job, String output) {
    if (output.isBlank()) {
      warnings.remove(job);
      warnedTargets.remove(job.target());
    } else {
      warnings.put(job, output);
      warnedTargets.put(job.target(), job);
    }
  }

  private void endRound(Event.RoundFinished round) {
    current.end = round;
    current.time =
        LocalTime.ofInstant(Instant.EPOCH.plusNanos(clock.epochNanos()), ZoneId.systemDefault());
    last = current;
    current = new RoundSummary();
  }
}
