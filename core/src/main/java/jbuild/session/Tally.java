package jbuild.session;

import jbuild.event.Event;
import jbuild.event.Listener;

/** Passes events on one at a time, and counts what a round did. */
final class Tally implements Listener {
  private final Listener next;
  private int ran;
  private boolean eventful;

  Tally(Listener next) {
    this.next = next;
  }

  @Override
  public synchronized void on(Event event) {
    if (event instanceof Event.JobFinished job && job.status() == Event.Status.RAN) {
      ran++;
    }
    eventful |= event instanceof Event.JobFinished || event instanceof Event.Removed;
    next.on(event);
  }

  /** Whether a job has ended, or a file was removed, since the last round did. */
  synchronized boolean eventful() {
    return eventful;
  }

  synchronized void finishRound(boolean ok, int failed, long startNanos) {
    next.on(new Event.RoundFinished(ok, ran, failed, (System.nanoTime() - startNanos) / 1_000_000));
    ran = 0;
    eventful = false;
  }
}
