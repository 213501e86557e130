package jbuild.dashboard;

import java.time.LocalTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import jbuild.event.Event;
import org.jspecify.annotations.Nullable;

/** The changes that caused a round, and the jobs that ran in it. */
final class RoundSummary {
  /** Of a large round only the first jobs are kept. */
  static final int MOST_JOBS = 2000;

  /**
   * A job that has ended, and why it ran.
   *
   * @param where a suffix that says that it was restored or ran remotely, or ""
   */
  record Done(Event.JobName job, Event.Status status, long millis, String reason, String where) {}

  final List<Done> jobs = new ArrayList<>();
  final Set<String> changed = new LinkedHashSet<>();
  int removed;
  Event.@Nullable RoundFinished end;
  LocalTime time = LocalTime.MIDNIGHT;

  private final Map<Event.JobName, String> reasons = new HashMap<>();

  void on(Event event) {
    if (event instanceof Event.Changed change) {
      changed.add(change.name());
    } else if (event instanceof Event.Removed) {
      removed++;
    } else if (event instanceof Event.JobStarted started) {
      reasons.put(started.job(), started.reason());
    } else if (event instanceof Event.JobFinished job) {
      String reason = reasons.remove(job.job());
      if (reason != null && job.status() != Event.Status.CANCELLED && jobs.size() < MOST_JOBS) {
        jobs.add(
            new Done(
                job.job(),
                job.status(),
                job.millis(),
                reason,
                job.status() == Event.Status.RESTORED
                    ? "  restored"
                    : job.remote() ? "  remotely" : ""));
      }
    }
  }
}
