package jbuild.watcher;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import jbuild.event.Event;
import jbuild.event.Listener;
import jbuild.files.Names;
import jbuild.files.Stamp;
import jbuild.jvm.Clock;
import jbuild.load.ProjectLocation;
import jbuild.noop.WatchSocket;
import jbuild.session.Request;
import jbuild.session.RoundResult;
import jbuild.session.Session;
import org.jspecify.annotations.Nullable;

/**
 * The main loop of watch mode: it runs a round, waits for changes, and repeats until its thread is
 * interrupted. Changes that come during a round are passed to the session at once. Between rounds
 * it answers a second jbuild, or lends the project to it.
 */
public final class WatchLoop {

  /** How often it checks whether a project that was removed is back. */
  private static final long PROJECT_POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  /**
   * How long a watch must have been idle before it writes a snapshot, which holds up any save
   * meanwhile.
   */
  private static final long SNAPSHOT_DELAY_NANOS = TimeUnit.SECONDS.toNanos(5);

  private final ProjectLocation location;
  private final Listener listener;
  private final WatchControls controls;
  private final WatchedNames watchedNames;
  private final EventQueue queue;
  private final Session session;
  private final ChangeFeed changeFeed;
  private final ClientRequests clients;
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "jbuild-alarm"));
  private final AtomicBoolean pumpPosted = new AtomicBoolean();
  private @Nullable Future<?> nextPump;
  private @Nullable WatchSocket socket;
  private boolean overflowed;

  /** Whether the round under way has dropped the graph that was in memory. */
  private boolean shrinks;

  /** Whether there was reason for a round since the last attempt at a snapshot, which may fail. */
  private boolean hasWorked = true;

  private WatchLoop(
      ProjectLocation location,
      Listener listener,
      WatchControls controls,
      WatchedNames watchedNames,
      Session session,
      LoopGuard loopGuard,
      ClientRequests clients) {
    this.clients = clients;
    this.location = location;
    this.listener = listener;
    this.controls = controls;
    this.watchedNames = watchedNames;
    this.queue = controls.queue();
    this.session = session;
    this.changeFeed =
        new ChangeFeed(
            watchedNames,
            session,
            location.names(),
            controls,
            loopGuard,
            location.command().isEmpty(),
            Clock.SYSTEM,
            this::warnOfOverflow);
  }

  /**
   * Watches a project until the calling thread is interrupted. The listener must accept events from
   * several threads at once.
   *
   * @param poll how often to poll, or null to use the system's events if they work
   * @param commandLine understands a second jbuild
   * @param atEnd gets the session just before that is closed
   */
  public static void run(
      ProjectLocation location,
      Request request,
      @Nullable Duration poll,
      Listener listener,
      WatchControls controls,
      ClientRequests.CommandLine commandLine,
      Consumer<Session> atEnd)
      throws IOException {
    EventQueue queue = controls.queue();
    try (EventSources sources =
        new EventSources(location.names().root(), poll, queue, listener::warn)) {
      WatchedNames watchedNames = new WatchedNames(location.names(), sources::add);
      LoopGuard loopGuard =
          new LoopGuard(name -> Stamp.of(location.names().path(name)), Clock.SYSTEM, listener);
      // The command of -x may be a server, during whose one run every save comes.
      Listener guarded = location.command().isEmpty() ? loopGuard.and(listener) : listener;
      try (Session session = new Session(location, request, guarded, watchedNames)) {
        new WatchLoop(
                location,
                listener,
                controls,
                watchedNames,
                session,
                loopGuard,
                new ClientRequests(location, commandLine, sources, queue))
            .run(sources);
        atEnd.accept(session);
      }
    }
  }

  private void run(EventSources sources) throws IOException {
    try {
      if (sources.probe()) {
        changeFeed.rescan();
      }
      openSocket();
      queue.onWake(this::postPump);
      while (round() != RoundResult.INTERRUPTED) {
        changeFeed.roundEnded();
        if (shrinks) {
          shrinks = false;
          // Java gives memory back to the system only after a full collection.
          System.gc();
        }
        listener.on(new Event.Watching(watchedNames.files()));
        awaitWork();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      timer.shutdownNow();
      if (socket != null && session.isIntact()) {
        socket.close();
      }
    }
  }

  private RoundResult round() {
    // Changes may be queued or held back, and no further event would have them processed.
    postPump();
    return session.build();
  }

  private void openSocket() {
    try {
      if (socket != null) {
        socket.close();
      }
      socket = new WatchSocket(location, queue::wake, clients::answer, clients.idleLine());
    } catch (IOException | UnsupportedOperationException e) {
      socket = null;
      listener.warn(
          "another jbuild in this project will have to wait until this one ends: "
              + e.getMessage());
    }
  }

  /**
   * Has the thread that builds process the queue during the round, unless that is already pending.
   */
  private void postPump() {
    if (!pumpPosted.getAndSet(true)) {
      session.post(this::pumpInMidRound);
    }
  }

  private void pumpInMidRound() {
    pumpPosted.set(false);
    if (!location.command().isEmpty() && controls.takeRebuild()) {
      // A server's round never ends, so a rebuild cannot wait for that. A rescan starts it again.
      changeFeed.rescan();
    }
    long delay = changeFeed.pump();
    if (changeFeed.takeDelivered()) {
      session.catchUp();
    }
    if (nextPump != null) {
      nextPump.cancel(false);
    }
    nextPump =
        delay == ChangeFeed.IDLE
            ? null
            : timer.schedule(this::postPump, delay, TimeUnit.NANOSECONDS);
  }

  /** Returns when there is reason for another round. */
  private void awaitWork() throws IOException, InterruptedException {
    boolean work = false;
    long idleSince = System.nanoTime();
    while (true) {
      clients.take();
      long delay = changeFeed.pump();
      if (controls.takeRebuild()) {
        session.rebuild();
        work = true;
      }
      work |= changeFeed.takeDelivered();
      if (!session.isIntact() && !changeFeed.isHolding()) {
        reopen();
        return;
      }
      if (socket != null && socket.hasCallers() && session.isIntact()) {
        session.lend(socket::awaitCallers);
        work = true;
      } else if (!controls.isPaused()
          && (work || !changeFeed.isHolding())
          && (session.redoDisturbed() || work)) {
        hasWorked = true;
        return;
      } else {
        if (changeFeed.isSuspended() || changeFeed.isDrained()) {
          clients.answerTaken(changeFeed.isSuspended() ? null : session);
        }
        long untilSnapshot =
            wantsSnapshot()
                ? idleSince + SNAPSHOT_DELAY_NANOS - System.nanoTime()
                : ChangeFeed.IDLE;
        if (untilSnapshot <= 0) {
          saveSnapshot();
          return;
        } else if (!clients.hasUntaken()) {
          queue.await(Math.min(delay, untilSnapshot));
        }
      }
    }
  }

  private boolean wantsSnapshot() {
    return hasWorked && changeFeed.isDrained() && !controls.isPaused() && session.isSnapshotDue();
  }

  private void saveSnapshot() throws IOException {
    hasWorked = false;
    shrinks = session.saveSnapshotAndShrink();
    if (shrinks) {
      watchedNames.reset();
    }
  }

  /** Starts over after the state folder, or the whole project, was removed or replaced. */
  private void reopen() throws IOException, InterruptedException {
    listener.warn(
        location.exists()
            ? Names.STATE + " was removed or replaced; checking everything."
            : "the project has gone; waiting for it to come back.");
    while (!location.exists() || changeFeed.isHolding()) {
      queue.await(Math.min(changeFeed.pump(), PROJECT_POLL_NANOS));
    }
    session.lend(() -> {});
    openSocket();
    changeFeed.rescan();
  }

  private void warnOfOverflow() {
    if (!overflowed) {
      overflowed = true;
      listener.warn("more files changed than the system could report; checking everything.");
    }
  }
}
