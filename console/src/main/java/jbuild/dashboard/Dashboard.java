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
 * Shows a build live on a terminal, below the log, and handles the keys of a watch. An event only
 * updates its state, and a thread of its own does the drawing, so no job ever waits for the
 * terminal. Safe for any thread.
 */
public final class Dashboard implements Listener, AutoCloseable {
  private static final long FRAME_MILLIS = 50;

  /** How much of the log may pile up while the terminal is stopped, or shows a page. */
  private static final int LONGEST_BACKLOG = 1 << 23;

  private final Palette palette;
  private final @Nullable WatchControls controls;
  private final Runnable quit;

  /**
   * It is also the lock for the terminal, which is taken before this object's own and never after.
   */
  private final LiveRegion region;

  private volatile @Nullable Tty tty;

  // These are guarded by this object.
  private final DashboardState state;
  private final StringBuilder backlog = new StringBuilder();
  private long dropped;
  private @Nullable Pager pager;
  private @Nullable TerminalSize pagerSize;
  private boolean dirty;
  private boolean released;
  private boolean closed;

  /**
   * Starts the thread that draws.
   *
   * @param slots how many jobs may run at once
   * @param controls those of the watch, or null for a build that runs once and has no keys
   * @param quit ends the watch
   */
  public Dashboard(
      PrintStream out,
      Palette palette,
      int slots,
      @Nullable WatchControls controls,
      Runnable quit) {
    this.region = new LiveRegion(out);
    this.palette = palette;
    this.state = new DashboardState(slots, Clock.SYSTEM);
    this.controls = controls;
    this.quit = quit;
    dirty = controls != null;
    DaemonThreads.start("jbuild-dashboard", this::drawUntilClosed);
    // The build may never get as far as closing it, if a job does not end.
    Runtime.getRuntime().addShutdownHook(new Thread(this::releaseTerminal));
  }

  /** Whether this process may take the terminal over, which one in the background may not. */
  public static boolean mayTakeTerminal() {
    return Tty.isInForeground();
  }

  @Override
  public synchronized void on(Event event) {
    state.on(event);
    if (event instanceof Event.Watching
        || event instanceof Event.BuildError
        || (event instanceof Event.JobFinished job && job.status() == Event.Status.FAILED)) {
      pagerSize = null;
    }
    markDirty();
  }

  /** Adds whole lines to the log above the dashboard. */
  public synchronized void print(String lines) {
    if (backlog.length() < LONGEST_BACKLOG) {
      backlog.append(lines);
    } else {
      dropped += lines.length();
    }
    markDirty();
  }

  /** The errors that are not fixed yet, as events that a log can print. */
  public synchronized List<Event> errors() {
    List<Event> errors = new ArrayList<>(state.errors.failures());
    state.errors.troubles().forEach(text -> errors.add(new Event.BuildError(text)));
    return errors;
  }

  private synchronized void markDirty() {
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
      releaseTerminal();
    }
  }

  private synchronized boolean awaitChange() throws InterruptedException {
    while (!closed && (released || (!dirty && state.progress.runningCount() == 0))) {
      wait();
    }
    return !closed;
  }

  private void draw() {
    // Opening the terminal takes a while, and a short build has ended before it is needed.
    Tty opened = tty != null ? tty : new Tty();
    synchronized (region) {
      if (tty == null && !isReleased()) {
        adopt(opened);
      }
      TerminalSize size = opened.size();
      Pager page;
      Supplier<List<String>> text = null;
      List<String> lines = List.of();
      String log = "";
      synchronized (this) {
        dirty = false;
        if (isReleased()) {
          return;
        }
        page = pager;
        if (page == null) {
          StatusLines status = new StatusLines(state, palette, size);
          lines =
              controls == null
                  ? status.ofBuild()
                  : status.ofWatch(controls.isPaused(), opened.hasKeys());
          log = takeBacklog();
        } else if (!size.equals(pagerSize)) {
          pagerSize = size;
          text = new Pages(state, palette, size).of(page.page);
        }
      }
      if (page == null) {
        region.draw(log, lines, size);
      } else {
        Optional.ofNullable(text).map(Supplier::get).ifPresent(page::setText);
        region.drawPage(page.lines(palette, size), size);
      }
    }
  }

  private synchronized boolean isReleased() {
    return released || closed;
  }

  private void adopt(Tty opened) {
    tty = opened;
    Tty.on("WINCH", this::markDirty);
    Tty.on("TSTP", this::suspend);
    if (controls != null && opened.hasKeys()) {
      opened.takeKeys();
      DaemonThreads.start("jbuild-keys", () -> Tty.readKeys(this::press));
    }
  }

  private void suspend() {
    boolean drawing = !isReleased();
    releaseTerminal();
    Tty.suspend();
    while (drawing && controls != null && !Tty.isInForeground()) {
      Tty.suspend();
    }
    if (drawing) {
      takeTerminal();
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
    markDirty();
  }

  private synchronized void toggle(Pages.Page page) {
    pager = pager != null && pager.page == page ? null : new Pager(page);
    pagerSize = null;
  }

  /**
   * Prints the pending log, erases the dashboard and restores the terminal's mode. Nothing is drawn
   * until {@link #takeTerminal}.
   */
  public void releaseTerminal() {
    synchronized (region) {
      synchronized (this) {
        released = true;
      }
      region.clear(takeBacklog());
      Optional.ofNullable(tty).ifPresent(Tty::releaseKeys);
    }
  }

  /** Resumes drawing and reading keys after {@link #releaseTerminal}. */
  public void takeTerminal() {
    synchronized (region) {
      synchronized (this) {
        released = false;
        dirty = true;
        notifyAll();
      }
      if (controls != null && !isReleased()) {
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
    releaseTerminal();
  }
}
