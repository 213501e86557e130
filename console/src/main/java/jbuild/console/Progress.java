package jbuild.console;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.stream.Collectors;
import jbuild.event.Event;
import jbuild.event.Listener;

/** How far a round has come, as one line. */
final class Progress implements Listener {
  private static final int BAR = 20;

  private final Palette palette;
  private final Set<Event.JobName> unfinished = new HashSet<>();
  private final Set<Event.JobName> running = new LinkedHashSet<>();
  private int finished;

  Progress(Palette palette) {
    this.palette = palette;
  }

  @Override
  public void on(Event event) {
    if (event instanceof Event.JobQueued queued) {
      unfinished.add(queued.job());
    } else if (event instanceof Event.JobStarted started) {
      running.add(started.job());
    } else if (event instanceof Event.JobFinished job) {
      running.remove(job.job());
      unfinished.remove(job.job());
      finished++;
    } else if (event instanceof Event.RoundFinished) {
      unfinished.clear();
      finished = 0;
    }
  }

  /** The line, or nothing while no job has to run. */
  String line() {
    if (unfinished.isEmpty()) {
      return "";
    }
    int total = finished + unfinished.size();
    int filled = (int) ((long) BAR * finished / total);
    return palette.good("━".repeat(filled))
        + palette.faint("─".repeat(BAR - filled))
        + "  "
        + (finished + "/" + total + "  ")
        + running.stream().limit(4).map(palette::job).collect(Collectors.joining(" · "));
  }
}
