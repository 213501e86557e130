package jbuild.watcher;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import jbuild.event.Event;
import jbuild.event.Listener;
import jbuild.files.Names;
import jbuild.files.Stamp;
import jbuild.jvm.Clock;
import jbuild.session.CommandWords;
import jbuild.session.ProjectLocation;
import jbuild.session.Request;
import jbuild.session.RoundResult;
import jbuild.session.Session;
import jbuild.session.WatchSocket;
import org.jspecify.annotations.Nullable;

/** Builds, and then keeps the targets current until its thread is interrupted. */
public final class WatchLoop {
  /** How often it looks whether a project that has gone is back. */
  private static final long RETURN_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  private final ProjectLocation location;
  private final Listener listener;
  private final WatchControls controls;
  private final WatchedNames tracker;
  private final EventQueue inbox;
  private final Session session;
  private final ChangeFeed feed;
  private final ClientRequests enquiries;
  private final ScheduledExecutorService alarms =
      Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "jbuild-alarm"));
  private final AtomicBoolean posted = new AtomicBoolean();
  private @Nullable Future<?> alarm;
  private @Nullable WatchSocket door;
  private boolean overflowed;

  private WatchLoop(
      ProjectLocation location,
      Listener listener,
      WatchControls controls,
      WatchedNames tracker,
      Session session,
      LoopGuard feedback,
      ClientRequests enquiries) {
    this.enquiries = enquiries;
    this.location = location;
    this.listener = listener;
    this.controls = controls;
    this.tracker = tracker;
    this.inbox = controls.inbox();
    this.session = session;
    this.feed =
        new ChangeFeed(
            tracker,
            session,
            location.names(),
            controls,
            feedback,
            Clock.SYSTEM,
            this::warnOfOverflow);
  }

  /**
   * Watches. The listener must take events from several threads at once.
   *
   * @param poll how often to poll, or null to use the system's events if they work
   * @param reader reads the call of a second jbuild
   * @param atEnd gets the session just before that is closed
   */
  public static void run(
      ProjectLocation location,
      Request request,
      @Nullable Duration poll,
      Listener listener,
      WatchControls controls,
      Function<CommandWords, ClientRequests.@Nullable Plain> reader,
      Consumer<Session> atEnd)
      throws IOException {
    EventQueue inbox = controls.inbox();
    try (EventSources sensors =
        new EventSources(
            location.names().root(), poll, inbox, text -> listener.on(new Event.Warning(text)))) {
      WatchedNames tracker = new WatchedNames(location.names(), sensors::add);
      LoopGuard feedback =
          new LoopGuard(name -> Stamp.of(location.names().path(name)), Clock.SYSTEM, listener);
      try (Session session = new Session(location, request, feedback.and(listener), tracker)) {
        new WatchLoop(
                location,
                listener,
                controls,
                tracker,
                session,
                feedback,
                new ClientRequests(location, reader, sensors, inbox))
            .run(sensors);
        atEnd.accept(session);
      }
    }
  }

  private void run(EventSources sensors) throws IOException {
    try {
      if (sensors.probe()) {
        feed.startAfresh();
      }
      openDoor();
      inbox.onArrival(this::postPump);
      while (round() != RoundResult.INTERRUPTED) {
        feed.roundEnded();
        listener.on(new Event.Watching(tracker.files()));
        awaitWork();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      alarms.shutdownNow();
      if (door != null && session.isIntact()) {
        door.close();
      }
    }
  }

  private RoundResult round() {
    // Something may have come, or be held back, with nothing left to ring for it.
    postPump();
    return session.build();
  }

  private void openDoor() {
    try {
      if (door != null) {
        door.close();
      }
      door = new WatchSocket(location, inbox::ring, enquiries::answer);
    } catch (IOException | UnsupportedOperationException e) {
      door = null;
      warn(
          "another jbuild in this project will have to wait until this one ends: "
              + e.getMessage());
    }
  }

  private void postPump() {
    if (!posted.getAndSet(true)) {
      session.post(this::pumpInMidRound);
    }
  }

  private void pumpInMidRound() {
    posted.set(false);
    long again = feed.pump();
    if (feed.takeDelivered()) {
      session.catchUp();
    }
    if (alarm != null) {
      alarm.cancel(false);
    }
    alarm =
        again == ChangeFeed.IDLE
            ? null
            : alarms.schedule(this::postPump, again, TimeUnit.NANOSECONDS);
  }

  private void awaitWork() throws IOException, InterruptedException {
    boolean work = false;
    while (true) {
      enquiries.take();
      long again = feed.pump();
      if (controls.takeRebuild()) {
        session.rebuild();
        work = true;
      }
      work |= feed.takeDelivered();
      if (!session.isIntact() && !feed.isHolding()) {
        reopen();
        return;
      }
      if (door != null && door.hasCallers() && session.isIntact()) {
        session.lend(door::awaitCallers);
        work = true;
      } else if (!controls.isPaused()
          && (work || !feed.isHolding())
          && (session.redoDisturbed() || work)) {
        return;
      } else {
        if (feed.isSuspended() || feed.isDrained()) {
          enquiries.settle(feed.isSuspended() ? null : session);
        }
        if (!enquiries.hasArrivals()) {
          inbox.await(again);
        }
      }
    }
  }

  /** Someone has removed or replaced the state folder, or the whole project. */
  private void reopen() throws IOException, InterruptedException {
    warn(
        location.exists()
            ? Names.STATE + " was removed or replaced; checking everything."
            : "the project has gone; waiting for it to come back.");
    while (!location.exists() || feed.isHolding()) {
      inbox.await(Math.min(feed.pump(), RETURN_NANOS));
    }
    session.lend(() -> {});
    openDoor();
    feed.startAfresh();
  }

  private void warnOfOverflow() {
    if (!overflowed) {
      overflowed = true;
      warn("more files changed than the system could report; checking everything.");
    }
  }

  private void warn(String text) {
    listener.on(new Event.Warning(text));
  }
}
