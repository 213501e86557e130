package jbuild.execjob;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import jbuild.errors.IoErrors;
import jbuild.event.Event;
import jbuild.event.Listener;
import jbuild.graph.Engine;
import jbuild.graph.WorkerContext;
import jbuild.jvm.DaemonThreads;
import jbuild.keys.Keys;
import org.jspecify.annotations.Nullable;

/**
 * Under a watch, stops the running command when one of its inputs changes, so that it starts again.
 * This is how a server follows the files that it has loaded.
 */
final class RestartMonitor {
  private static final long POLL_MILLIS = 100;
  private static final long CONFIRM_MILLIS = 20;

  /** After so many restarts in a row for one file, each as long after the start, it is ignored. */
  private static final int MOST_REPEATS = 3;

  /** A file that has caused the last restarts, and how long after the start it last did. */
  private record Streak(String name, long millis, int restarts) {}

  private final Engine engine;
  private final Listener listener;
  private final boolean traced;
  private final BlockingQueue<String> reported = new LinkedBlockingQueue<>();
  private final Set<String> ignored = ConcurrentHashMap.newKeySet();
  private volatile boolean running;
  private volatile @Nullable String cause;
  private Streak streak = new Streak("", 0, 0);

  RestartMonitor(Engine engine, Listener listener, boolean traced) {
    this.engine = engine;
    this.listener = listener;
    this.traced = traced;
  }

  /** Takes a name from the watcher. */
  void report(String name) {
    if (running) {
      reported.add(name);
    }
  }

  /** The input for which the last run was stopped, if it was. A second call returns null. */
  @Nullable String takeCause() {
    String taken = cause;
    cause = null;
    return taken;
  }

  /** Whether a file is taken to be changed by the command itself, through some other process. */
  boolean ignores(String name) {
    return ignored.contains(name);
  }

  /** Begins to monitor one run, and returns what ends that. */
  Runnable start(WorkerContext worker, List<RunningInputs> inputs) {
    reported.clear();
    running = true;
    CompletableFuture<Boolean> ended = new CompletableFuture<>();
    DaemonThreads.start(
        "jbuild-restart",
        () -> {
          try {
            monitor(worker, inputs);
          } catch (IOException e) {
            listener.warn("cannot follow the running command: " + IoErrors.of(e));
          } catch (InterruptedException e) {
            throw new AssertionError("nothing interrupts this thread", e);
          } finally {
            ended.complete(true);
          }
        });
    return () -> {
      running = false;
      reported.add(".");
      ended.join();
    };
  }

  private void monitor(WorkerContext worker, List<RunningInputs> inputs)
      throws IOException, InterruptedException {
    long start = System.nanoTime();
    while (true) {
      List<String> names = new ArrayList<>();
      if (inputs.stream().anyMatch(RunningInputs::isUndecided)) {
        Thread.sleep(CONFIRM_MILLIS);
      } else {
        Stream.ofNullable(reported.poll(POLL_MILLIS, TimeUnit.MILLISECONDS)).forEach(names::add);
      }
      reported.drainTo(names);
      if (!running) {
        return;
      }
      for (RunningInputs some : inputs) {
        for (String name : some.changed(names)) {
          if (mayRestart(name, (System.nanoTime() - start) / 1_000_000)) {
            cause = name;
            listener.on(new Event.Changed(name));
            worker.runOnEngineThread(() -> engine.cancel(Keys::isJob));
            return;
          }
        }
      }
    }
  }

  /**
   * A daemon's writes are not in the trace, and without a trace nobody's are. So a file that
   * changes at the same point of run after run is taken for the command's own. A source in the
   * project of a traced command never is, since an editor can save at a steady pace too.
   */
  private boolean mayRestart(String name, long millis) {
    if (ignored.contains(name)) {
      return false;
    }
    boolean mayBeOwn = !traced || name.startsWith("/") || name.startsWith(".");
    boolean repeats =
        mayBeOwn
            && name.equals(streak.name)
            && Math.abs(millis - streak.millis) <= streak.millis / 5 + 2 * POLL_MILLIS;
    streak = new Streak(name, millis, repeats ? streak.restarts + 1 : 1);
    if (streak.restarts > MOST_REPEATS) {
      ignored.add(name);
      listener.warn(
          name
              + " changes at the same point of every run, so it is taken for the command's own, and no longer restarts it.");
    }
    return streak.restarts <= MOST_REPEATS;
  }
}
