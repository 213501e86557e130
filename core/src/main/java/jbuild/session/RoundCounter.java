package jbuild.session;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import jbuild.event.Event;
import jbuild.event.Listener;
import jbuild.graph.Problem;
import jbuild.keys.Keys;
import jbuild.run.JobFailure;

/** Passes events on one at a time, and counts what a round did. */
final class RoundCounter implements Listener {
  private final Listener next;
  private final Set<Event.JobName> failedNow = new HashSet<>();
  private int ran;
  private int restored;
  private int remote;
  private boolean eventful;

  RoundCounter(Listener next) {
    this.next = next;
  }

  @Override
  public synchronized void on(Event event) {
    if (event instanceof Event.JobFinished job && job.status() == Event.Status.RAN) {
      ran++;
      remote += job.remote() ? 1 : 0;
    } else if (event instanceof Event.JobFinished job && job.status() == Event.Status.RESTORED) {
      restored++;
    } else if (event instanceof Event.JobFinished job && job.status() == Event.Status.FAILED) {
      failedNow.add(job.job());
    }
    eventful |= event instanceof Event.JobFinished || event instanceof Event.Removed;
    next.on(event);
  }

  /** Whether a job has ended, or a file was removed, since the last round ended. */
  synchronized boolean eventful() {
    return eventful;
  }

  /** Whether the job has failed since the last round ended. */
  synchronized boolean hasJustFailed(Event.JobName job) {
    return failedNow.contains(job);
  }

  synchronized void finishRound(boolean ok, List<Problem> problems, long startNanos) {
    int failed = (int) problems.stream().map(Problem::key).filter(Keys::isJob).count();
    List<Event.JobFinished> failures =
        problems.stream()
            .map(Problem::failure)
            .filter(JobFailure.class::isInstance)
            .map(failure -> ((JobFailure) failure).report())
            .toList();
    long millis = (System.nanoTime() - startNanos) / 1_000_000;
    next.on(new Event.RoundFinished(ok, ran, restored, remote, failed, millis, failures));
    failedNow.clear();
    ran = 0;
    restored = 0;
    remote = 0;
    eventful = false;
  }
}
