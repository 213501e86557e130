package jbuild.console.ninja;

import java.util.concurrent.atomic.AtomicBoolean;
import jbuild.event.Event;
import jbuild.event.Listener;
import jbuild.session.Session;
import org.jspecify.annotations.Nullable;

/**
 * Has the jobs that are still to run counted while a build goes on. That looks at the whole graph,
 * so it gets only a small share of the time.
 */
final class PendingJobs implements Listener {
  private static final int TIME_BETWEEN_COUNTS = 30;

  private final NinjaOutput output;
  private final AtomicBoolean posted = new AtomicBoolean();
  private volatile @Nullable Session session;
  private volatile long notBefore = System.nanoTime();

  PendingJobs(NinjaOutput output) {
    this.output = output;
  }

  void follow(Session opened) {
    session = opened;
  }

  @Override
  public void on(Event event) {
    Session current = session;
    if (current != null
        && (event instanceof Event.JobStarted || event instanceof Event.JobQueued)
        && System.nanoTime() - notBefore >= 0
        && !posted.getAndSet(true)) {
      current.post(
          () -> {
            long start = System.nanoTime();
            output.setPending(current.pendingJobs());
            long now = System.nanoTime();
            notBefore = now + TIME_BETWEEN_COUNTS * Math.max(0, now - start - 1_000_000);
            posted.set(false);
          });
    }
  }
}
