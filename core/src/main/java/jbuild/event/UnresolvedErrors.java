package jbuild.event;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A listener that keeps the errors which have not been fixed yet, so that they can be shown later.
 */
public final class UnresolvedErrors implements Listener {
  private final Map<Event.JobName, Event.JobFinished> failures = new LinkedHashMap<>();
  private final List<String> troublesOfLastRound = new ArrayList<>();
  private final List<String> troublesSinceLastRound = new ArrayList<>();

  @Override
  public void on(Event event) {
    if (event instanceof Event.JobFinished job && job.status() == Event.Status.FAILED) {
      failures.put(job.job(), job.forLater());
    } else if (event instanceof Event.JobFinished job && job.status().succeeded()) {
      failures.remove(job.job());
    } else if (event instanceof Event.BuildError trouble) {
      troublesSinceLastRound.add(trouble.text());
    } else if (event instanceof Event.RoundFinished round) {
      failures.clear();
      round.failures().forEach(job -> failures.put(job.job(), job));
      troublesOfLastRound.clear();
      troublesOfLastRound.addAll(round.ok() ? List.of() : troublesSinceLastRound);
      troublesSinceLastRound.clear();
    }
  }

  /** The jobs whose last run failed. */
  public List<Event.JobFinished> failures() {
    return List.copyOf(failures.values());
  }

  /**
   * The texts of the {@link Event.BuildError} events of the last round, if it failed, and since
   * then.
   */
  public List<String> troubles() {
    return Stream.concat(troublesOfLastRound.stream(), troublesSinceLastRound.stream())
        .distinct()
        .toList();
  }
}
