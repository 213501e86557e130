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
import jbuild.session.Call;
import jbuild.session.Door;
import jbuild.session.Request;
import jbuild.session.Session;
import jbuild.session.Site;
import jbuild.session.Verdict;
import org.jspecify.annotations.Nullable;

/** Builds, and then keeps the targets current until its thread is interrupted. */
public final class Watch {
  /** How often it looks whether a project that has gone is back. */
  private static final long RETURN_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  private final Site site;
  private final Listener listener;
  private final Controls controls;
  private final Tracker tracker;
  private final Inbox inbox;
  private final Session session;
  private final Feed feed;
  private final Enquiries enquiries;
  private final ScheduledExecutorService alarms =
      Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "jbuild-alarm"));
  private final AtomicBoolean posted = new AtomicBoolean();
  private @Nullable Future<?> alarm;
  private @Nullable Door door;
  private boolean overflowed;

  private Watch(
      Site site,
      Listener listener,
      Controls controls,
      Tracker tracker,
      Session session,
      Feedback feedback,
      Enquiries enquiries) {
    this.enquiries = enquiries;
    this.site = site;
    this.listener = listener;
    this.controls = controls;
    this.tracker = tracker;
    this.inbox = controls.inbox();
    this.session = session;
    this.feed =
        new Feed(inbox, tracker, session, site.names(), controls, feedback, this::warnOfOverflow);
  }

  /**
   * Watches. The listener must take events from several threads at once.
   *
   * @param poll how often to poll, or null to use the system's events if they work
   * @param reader reads the call of a second jbuild
   * @param atEnd gets the session just before that is closed
   */
  public static void run(
      Site site,
      Request request,
      @Nullable Duration poll,
      Listener listener,
      Controls controls,
      Function<Call, Enquiries.@Nullable Plain> reader,
      Consumer<Session> atEnd)
      throws IOException {
    Inbox inbox = controls.inbox();
    try (Sensors sensors =
        new Sensors(
            site.names().root(), poll, inbox, text -> listener.on(new Event.Warning(text)))) {
      Tracker tracker = new Tracker(site.names(), sensors::add);
      Feedback feedback = new Feedback(site.names(), listener);
      try (Session session = new Session(site, request, feedback.and(listener), tracker)) {
        new Watch(
                site,
                listener,
                controls,
                tracker,
                session,
                feedback,
                new Enquiries(site, reader, sensors, inbox))
            .run(sensors);
        atEnd.accept(session);
      }
    }
  }

  private void run(Sensors sensors) throws IOException {
    try {
      if (sensors.probe()) {
        feed.startAfresh();
      }
      openDoor();
      inbox.onArrival(this::postPump);
      while (round() != Verdict.INTERRUPTED) {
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

  private Verdict round() {
    // Something may have come, or be held back, with nothing left to ring for it.
    postPump();
    return session.build();
  }

  private void openDoor() {
    try {
      if (door != null) {
        door.close();
      }
      door = new Door(site, inbox::ring, enquiries::answer);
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
        again == Feed.IDLE ? null : alarms.schedule(this::postPump, again, TimeUnit.NANOSECONDS);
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
        site.exists()
            ? Names.STATE + " was removed or replaced; checking everything."
            : "the project has gone; waiting for it to come back.");
    while (!site.exists() || feed.isHolding()) {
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
