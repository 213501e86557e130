package jbuild.event;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The errors that have not been fixed yet. */
public final class OpenErrors implements Listener {
  private final Map<Event.JobName, Event.JobFinished> failures = new LinkedHashMap<>();
  private final List<String> ofLastRound = new ArrayList<>();
  private final List<String> since = new ArrayList<>();

  @Override
  public void on(Event event) {
    if (event instanceof Event.JobFinished job && job.status() == Event.Status.FAILED) {
      failures.put(job.job(), job.forLater());
    } else if (event instanceof Event.JobFinished job && job.status().succeeded()) {
      failures.remove(job.job());
    } else if (event instanceof Event.Trouble trouble) {
      since.add(trouble.text());
    } else if (event instanceof Event.RoundFinished round) {
      failures.clear();
      round.failures().forEach(job -> failures.put(job.job(), job));
      ofLastRound.clear();
      ofLastRound.addAll(round.ok() ? List.of() : since);
      since.clear();
    }
  }

  /** The jobs whose last run failed. */
  public List<Event.JobFinished> failures() {
    return List.copyOf(failures.values());
  }

  /** The other errors. */
  public List<String> troubles() {
    return Stream.concat(ofLastRound.stream(), since.stream()).distinct().toList();
  }
}
