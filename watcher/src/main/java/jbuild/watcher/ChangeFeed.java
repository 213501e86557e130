package jbuild.watcher;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.nio.file.Files;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import jbuild.files.Names;
import jbuild.jvm.Clock;
import jbuild.session.ChangeClassifier;
import jbuild.session.Session;

/** Takes changes from the inbox to a session, when they are ripe. For the building thread. */
final class ChangeFeed {
  /** There is nothing to come back for. */
  static final long IDLE = Long.MAX_VALUE;

  /** How often names that have to wait for a job are looked at. */
  private static final long RECHECK_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

  private final EventQueue queue;
  private final WatchedNames watchedNames;
  private final Session session;
  private final Names names;
  private final Runnable onOverflow;
  private final CancellationThrottle throttle;
  private final LoopGuard loopGuard;
  private final Set<String> inProgress = new LinkedHashSet<>();
  private final Clock clock;
  private DebouncedChanges batch;
  private boolean delivered;
  private final WatchControls controls;

  ChangeFeed(
      WatchedNames watchedNames,
      Session session,
      Names names,
      WatchControls controls,
      LoopGuard loopGuard,
      Clock clock,
      Runnable onOverflow) {
    this.loopGuard = loopGuard;
    this.controls = controls;
    this.queue = controls.queue();
    this.watchedNames = watchedNames;
    this.session = session;
    this.names = names;
    this.onOverflow = onOverflow;
    this.clock = clock;
    this.batch = new DebouncedChanges(clock);
    this.throttle = new CancellationThrottle(new SessionJobs(session), clock);
  }

  private record SessionJobs(Session session) implements CancellationThrottle.RunningJobs {
    @Override
    public boolean anyStartedAfter(long nanos) {
      return session.classifier().isBusySince(nanos);
    }

    @Override
    public boolean anyOutdatedStartedAfter(long nanos) {
      return session.classifier().isOutdatedSince(nanos);
    }
  }

  /** Does what can be done now, and returns in how many nanoseconds it wants to be called again. */
  long pump() {
    ChangeClassifier classifier = session.classifier();
    EventQueue.Events events = queue.take();
    Set<String> changed = new LinkedHashSet<>(inProgress);
    inProgress.clear();
    events.paths().forEach(path -> watchedNames.addAffected(path, changed));
    if (events.overflow()) {
      onOverflow.run();
    }
    if (events.lost() || changed.contains(".")) {
      batch.addEverything();
    }
    for (String name : changed) {
      ChangeClassifier.Change change = classifier.inspect(name);
      if (change == ChangeClassifier.Change.IN_PROGRESS) {
        inProgress.add(name);
      } else {
        batch.add(name, change);
      }
    }
    if (controls.isPaused()) {
      return IDLE;
    }
    long delay = batch.isEmpty() ? IDLE : batch.nanosUntilDue();
    if (delay <= 0) {
      deliverBatch(classifier);
      delay = IDLE;
    }
    throttle.release().forEach(name -> deliver(name, classifier));
    loopGuard.release().forEach(name -> deliver(name, classifier));
    return inProgress.isEmpty() && !throttle.holdsAny() && !loopGuard.holdsAny()
        ? delay
        : Math.min(delay, RECHECK_NANOS);
  }

  private void deliverBatch(ChangeClassifier classifier) {
    if (batch.hasEverything()) {
      rescan();
    }
    for (String name : batch.names()) {
      // A job may have begun to write it while the batch was open.
      if (classifier.inspect(name) == ChangeClassifier.Change.IN_PROGRESS) {
        inProgress.add(name);
      } else if ((!classifier.awaits(name) || loopGuard.admit(name)) && throttle.admit(name)) {
        deliver(name, classifier);
      }
    }
    batch = new DebouncedChanges(clock);
  }

  private void deliver(String name, ChangeClassifier classifier) {
    delivered = true;
    session.changed(name);
    if (!classifier.awaits(name) && !Files.exists(names.path(name), NOFOLLOW_LINKS)) {
      watchedNames.forget(name);
    }
  }

  /** Has everything checked, and each folder watched anew as that happens. */
  void rescan() {
    watchedNames.reset();
    session.changedAnything();
    delivered = true;
  }

  /** Whether the session was told of any change since the last call. */
  boolean takeDelivered() {
    boolean any = delivered;
    delivered = false;
    return any;
  }

  /** Whether changes are being kept back, so that a round now would be premature. */
  boolean isHolding() {
    return throttle.holdsAny() || loopGuard.holdsAny() || !batch.isEmpty();
  }

  /** Whether changes wait for the user, so that the graph says nothing of what is current. */
  boolean isSuspended() {
    return controls.isPaused() || loopGuard.hasStopped();
  }

  /** Whether nothing that has come is still to be dealt with. */
  boolean isDrained() {
    return !isHolding() && inProgress.isEmpty();
  }

  void roundEnded() {
    throttle.roundEnded();
  }
}
