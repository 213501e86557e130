package jbuild.watcher;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.nio.file.Files;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import jbuild.files.Names;
import jbuild.session.Session;
import jbuild.session.Triage;

/** Takes changes from the inbox to a session, when they are ripe. For the building thread. */
final class Feed {
  /** There is nothing to come back for. */
  static final long IDLE = Long.MAX_VALUE;

  /** How often names that have to wait for a job are looked at. */
  private static final long RECHECK_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

  private final Inbox inbox;
  private final Tracker tracker;
  private final Session session;
  private final Names names;
  private final Runnable onOverflow;
  private final Throttle throttle = new Throttle();
  private final Feedback feedback;
  private final Set<String> inProgress = new LinkedHashSet<>();
  private Batch batch = new Batch();
  private boolean delivered;
  private final Controls controls;

  Feed(
      Inbox inbox,
      Tracker tracker,
      Session session,
      Names names,
      Controls controls,
      Feedback feedback,
      Runnable onOverflow) {
    this.feedback = feedback;
    this.controls = controls;
    this.inbox = inbox;
    this.tracker = tracker;
    this.session = session;
    this.names = names;
    this.onOverflow = onOverflow;
  }

  /** Does what can be done now, and returns in how many nanoseconds it wants to be called again. */
  long pump() {
    Triage triage = session.triage();
    Inbox.Delivery delivery = inbox.take();
    Set<String> changed = new LinkedHashSet<>(inProgress);
    inProgress.clear();
    delivery.paths().forEach(path -> tracker.translate(path, changed));
    if (delivery.overflow()) {
      onOverflow.run();
    }
    if (delivery.lost() || changed.contains(".")) {
      batch.addEverything();
    }
    for (String name : changed) {
      Triage.Change change = triage.inspect(name);
      if (change == Triage.Change.IN_PROGRESS) {
        inProgress.add(name);
      } else {
        batch.add(name, change);
      }
    }
    if (controls.isPaused()) {
      return IDLE;
    }
    long patience = batch.isEmpty() ? IDLE : batch.patience();
    if (patience <= 0) {
      deliverBatch(triage);
      patience = IDLE;
    }
    throttle.release(triage).forEach(name -> deliver(name, triage));
    feedback.release().forEach(name -> deliver(name, triage));
    return inProgress.isEmpty() && !throttle.holdsAny() && !feedback.holdsAny()
        ? patience
        : Math.min(patience, RECHECK_NANOS);
  }

  private void deliverBatch(Triage triage) {
    if (batch.hasEverything()) {
      startAfresh();
    }
    for (String name : batch.names()) {
      // A job may have begun to write it while the batch was open.
      if (triage.inspect(name) == Triage.Change.IN_PROGRESS) {
        inProgress.add(name);
      } else if ((!triage.awaits(name) || feedback.admit(name)) && throttle.admit(name, triage)) {
        deliver(name, triage);
      }
    }
    batch = new Batch();
  }

  private void deliver(String name, Triage triage) {
    delivered = true;
    session.changed(name);
    if (!triage.awaits(name) && !Files.exists(names.path(name), NOFOLLOW_LINKS)) {
      tracker.forget(name);
    }
  }

  /** Has everything checked, and each folder watched anew as that happens. */
  void startAfresh() {
    tracker.reset();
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
    return throttle.holdsAny() || feedback.holdsAny() || !batch.isEmpty();
  }

  /** Whether changes wait for the user, so that the graph says nothing of what is current. */
  boolean isSuspended() {
    return controls.isPaused() || feedback.hasStopped();
  }

  /** Whether nothing that has come is still to be dealt with. */
  boolean isDrained() {
    return !isHolding() && inProgress.isEmpty();
  }

  void roundEnded() {
    throttle.roundEnded();
  }
}
