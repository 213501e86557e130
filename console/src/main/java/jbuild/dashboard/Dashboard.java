package jbuild.dashboard;

import static java.util.Objects.requireNonNull;

import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import jbuild.event.Event;
import jbuild.event.Listener;
import jbuild.jvm.Clock;
import jbuild.jvm.DaemonThreads;
import jbuild.print.Palette;
import jbuild.watcher.WatchControls;
import org.jspecify.annotations.Nullable;

/**
 * Shows a build on a terminal. An event only changes what it knows, and a thread of its own draws
 * that, so no job ever waits for the terminal. For any thread.
 */
public final class Dashboard implements Listener, AutoCloseable {
  private static final long FRAME_MILLIS = 50;

  /** How much of the log may pile up while the terminal is stopped, or shows a page. */
  private static final int LONGEST_BACKLOG = 1 << 23;

  private final Palette palette;
  private final @Nullable WatchControls controls;
  private final Runnable quit;

  /** The lock for the terminal. It is taken before this object's own, never after. */
  private final LiveRegion canvas;

  private volatile @Nullable Tty tty;

  // These are guarded by this object.
  private final DashboardState scene;
  private final StringBuilder backlog = new StringBuilder();
  private long dropped;
  private @Nullable Pager pager;
  private @Nullable TerminalSize pagerRoom;
  private boolean dirty;
  private boolean away;
  private boolean closed;

  /**
   * Begins to draw.
   *
   * @param controls those of the watch, or null for a build that runs once and has no keys
   * @param quit ends the watch
   */
  public Dashboard(
      PrintStream out,
      Palette palette,
      int slots,
      @Nullable WatchControls controls,
      Runnable quit) {
    this.canvas = new LiveRegion(out);
    this.palette = palette;
    this.scene = new DashboardState(slots, Clock.SYSTEM);
    this.controls = controls;
    this.quit = quit;
    dirty = controls != null;
    DaemonThreads.start("jbuild-dashboard", this::drawUntilClosed);
    // The build may never get as far as closing it, if a job does not end.
    Runtime.getRuntime().addShutdownHook(new Thread(this::stepAside));
  }

  /** Whether this process may take the terminal over, which one in the background may not. */
  public static boolean isWelcome() {
    return Tty.isInForeground();
  }

  @Override
  public synchronized void on(Event event) {
    scene.on(event);
    if (event instanceof Event.Watching
        || event instanceof Event.Trouble
        || (event instanceof Event.JobFinished job && job.status() == Event.Status.FAILED)) {
      pagerRoom = null;
    }
    touch();
  }

  /** Adds whole lines to the log above it. */
  public synchronized void print(String lines) {
    if (backlog.length() < LONGEST_BACKLOG) {
      backlog.append(lines);
    } else {
      dropped += lines.length();
    }
    touch();
  }

  /** The errors that it has in view. */
  public synchronized List<Event> errors() {
    List<Event> errors = new ArrayList<>(scene.errors.failures());
    scene.errors.troubles().forEach(text -> errors.add(new Event.Trouble(text)));
    return errors;
  }

  private synchronized void touch() {
    if (!dirty) {
      dirty = true;
      notifyAll();
    }
  }

  private synchronized String takeBacklog() {
    String log = backlog + (dropped == 0 ? "" : "[" + dropped + " characters were left out]\n");
    backlog.setLength(0);
    backlog.trimToSize();
    dropped = 0;
    return log;
  }

  private void drawUntilClosed() {
    try {
      while (awaitChange()) {
        // A round that is over by then shows only its end.
        Thread.sleep(FRAME_MILLIS);
        draw();
      }
    } catch (InterruptedException e) {
      throw new AssertionError("nothing interrupts the dashboard's thread", e);
    } finally {
      stepAside();
    }
  }

  private synchronized boolean awaitChange() throws InterruptedException {
    while (!closed && (away || (!dirty && scene.progress.runningCount() == 0))) {
      wait();
    }
    return !closed;
  }

  private void draw() {
    // Opening the terminal takes a while, and a short build has ended before it is needed.
    Tty opened = tty != null ? tty : new Tty();
    synchronized (canvas) {
      if (tty == null && !isAway()) {
        adopt(opened);
      }
      TerminalSize room = opened.room();
      Pager page;
      Supplier<List<String>> text = null;
      List<String> lines = List.of();
      String log = "";
      synchronized (this) {
        dirty = false;
        if (isAway()) {
          return;
        }
        page = pager;
        if (page == null) {
          StatusLines overview = new StatusLines(scene, palette, room);
          lines =
              controls == null
                  ? overview.ofBuild()
                  : overview.ofWatch(controls.isPaused(), opened.hasKeys());
          log = takeBacklog();
        } else if (!room.equals(pagerRoom)) {
          pagerRoom = room;
          text = new Pages(scene, palette, room).of(page.page);
        }
      }
      if (page == null) {
        canvas.draw(log, lines, room);
      } else {
        Optional.ofNullable(text).map(Supplier::get).ifPresent(page::setText);
        canvas.drawPage(page.lines(palette, room), room);
      }
    }
  }

  private synchronized boolean isAway() {
    return away || closed;
  }

  private void adopt(Tty opened) {
    tty = opened;
    Tty.on("WINCH", this::touch);
    Tty.on("TSTP", this::suspend);
    if (controls != null && opened.hasKeys()) {
      opened.takeKeys();
      DaemonThreads.start("jbuild-keys", () -> Tty.readKeys(this::press));
    }
  }

  private void suspend() {
    boolean drawing = !isAway();
    stepAside();
    Tty.suspend();
    while (drawing && controls != null && !Tty.isInForeground()) {
      Tty.suspend();
    }
    if (drawing) {
      comeBack();
    }
  }

  private synchronized void press(String key) {
    WatchControls watch = requireNonNull(controls);
    switch (key) {
      case "r" -> watch.rebuild();
      case "p" -> watch.pause(!watch.isPaused());
      case "e" -> toggle(Pages.Page.ERRORS);
      case "w" -> toggle(Pages.Page.WHY);
      case "?", "h" -> toggle(Pages.Page.HELP);
      case "q", "\033" -> {
        if (pager == null && key.equals("q")) {
          quit.run();
        }
        pager = null;
      }
      default -> Optional.ofNullable(pager).ifPresent(open -> open.scroll(key));
    }
    touch();
  }

  private synchronized void toggle(Pages.Page page) {
    pager = pager != null && pager.page == page ? null : new Pager(page);
    pagerRoom = null;
  }

  /** Prints the log so far, and leaves the terminal as it was found, until {@link #comeBack}. */
  public void stepAside() {
    synchronized (canvas) {
      synchronized (this) {
        away = true;
      }
      canvas.clear(takeBacklog());
      Optional.ofNullable(tty).ifPresent(Tty::releaseKeys);
    }
  }

  /** Takes the terminal again. */
  public void comeBack() {
    synchronized (canvas) {
      synchronized (this) {
        away = false;
        dirty = true;
        notifyAll();
      }
      if (controls != null && !isAway()) {
        Optional.ofNullable(tty).ifPresent(Tty::takeKeys);
      }
    }
  }

  @Override
  public void close() {
    synchronized (this) {
      closed = true;
      notifyAll();
    }
    stepAside();
  }
}
