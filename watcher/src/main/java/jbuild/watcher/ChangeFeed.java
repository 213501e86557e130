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

/**
 * Takes file events from the queue, and tells the session which names have changed. A change may
 * have to wait: for a quiet period ({@link DebouncedChanges}), for the job that is writing the
 * file, for the {@link CancellationThrottle} or the {@link LoopGuard}, or for the end of a pause.
 * Only the thread that builds may use it.
 */
final class ChangeFeed {

  /** What {@link #pump} returns when it need not be called again before the next event. */
  static final long IDLE = Long.MAX_VALUE;

  /** How often names that are held back, or are being written by a job, are checked again. */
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

  /**
   * Without {@code throttled}, a change always stops a running job, as it must one that never ends.
   */
  ChangeFeed(
      WatchedNames watchedNames,
      Session session,
      Names names,
      WatchControls controls,
      LoopGuard loopGuard,
      boolean throttled,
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
    this.throttle = new CancellationThrottle(new SessionJobs(session, throttled), clock);
  }

  private record SessionJobs(Session session, boolean count)
      implements CancellationThrottle.RunningJobs {
    @Override
    public boolean anyStartedAfter(long nanos) {
      return count && session.classifier().isBusySince(nanos);
    }

    @Override
    public boolean anyOutdatedStartedAfter(long nanos) {
      return count && session.classifier().isOutdatedSince(nanos);
    }
  }

  /**
   * Takes the queued events, and passes on the changes that are due. Returns the nanoseconds after
   * which it must be called again, or {@link #IDLE}.
   */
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

  /** Has the session check every file, which also registers each folder for events again. */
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

  /**
   * Whether changes are waiting that will soon be passed on, so that a round now would be
   * premature.
   */
  boolean isHolding() {
    return throttle.holdsAny() || loopGuard.holdsAny() || !batch.isEmpty();
  }

  /**
   * Whether changes are held until the user resumes or edits. Meanwhile the graph may call a target
   * current that is not.
   */
  boolean isSuspended() {
    return controls.isPaused() || loopGuard.hasStopped();
  }

  /** Whether no change is waiting to be passed on by itself. */
  boolean isDrained() {
    return !isHolding() && inProgress.isEmpty();
  }

  void roundEnded() {
    throttle.roundEnded();
  }
}
