package jbuild.serve;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import jbuild.event.Event;
import jbuild.event.Listener;
import jbuild.files.FileTrees;
import jbuild.files.Names;
import jbuild.files.Stamp;
import org.jspecify.annotations.Nullable;

/**
 * The served folder, with only whole files in it. From when a job begins until it has succeeded,
 * what it made before stands in for its outputs. For any thread.
 */
final class PreviousOutputs implements Listener, AutoCloseable {
  /** A job that is running, or has not succeeded. */
  private static final class Draft {
    final List<Path> outputs;
    final Map<Path, Path> standIns = new HashMap<>();
    final long began = Stamp.now();
    boolean running;

    Draft(List<Path> outputs) {
      this.outputs = outputs;
    }
  }

  private final Names names;
  private final Path top;
  private final Map<Event.JobName, Draft> drafts = new HashMap<>();
  private final Path spare;
  private long standIns;

  PreviousOutputs(Names names, Path top) {
    this.names = names;
    this.top = top;
    this.spare = names.path(Names.STATE + "/served");
  }

  Path top() {
    return top;
  }

  @Override
  public synchronized void on(Event event) {
    if (event instanceof Event.Writing writing) {
      begin(writing);
    } else if (event instanceof Event.JobFinished job && drafts.containsKey(job.job())) {
      requireNonNull(drafts.get(job.job())).running = false;
      if (job.status().succeeded()) {
        drop(job.job());
      }
      notifyAll();
    } else if (event instanceof Event.RoundFinished round && round.ok()) {
      List.copyOf(drafts.keySet()).forEach(this::drop);
    }
  }

  private void begin(Event.Writing writing) {
    List<Path> outputs = writing.outputs().stream().map(names::path).toList();
    Path real = real(top);
    if (outputs.stream()
        .map(PreviousOutputs::real)
        .noneMatch(output -> output.startsWith(real) || real.startsWith(output))) {
      return;
    }
    Draft draft =
        drafts.computeIfAbsent(
            writing.job(), job -> new Draft(outputs.stream().map(PreviousOutputs::real).toList()));
    draft.running = true;
    for (String name : writing.whole()) {
      draft.standIns.computeIfAbsent(
          real(names.path(name)),
          file -> file.startsWith(real) ? keep(file, writing.inPlace()) : null);
    }
  }

  private @Nullable Path keep(Path file, boolean copy) {
    try {
      if (standIns == 0) {
        FileTrees.delete(spare);
      }
      Path standIn = Files.createDirectories(spare).resolve(Long.toString(standIns++));
      try {
        return copy ? Files.copy(file, standIn) : Files.createLink(standIn, file);
      } catch (IOException | UnsupportedOperationException e) {
        return Files.copy(file, standIn);
      }
    } catch (IOException e) {
      return null; // Then a request waits for the new file.
    }
  }

  private void drop(Event.JobName job) {
    requireNonNull(drafts.remove(job))
        .standIns
        .values()
        .forEach(standIn -> standIn.toFile().delete());
  }

  /** A path without links, whether or not all of it exists. */
  private static Path real(Path path) {
    try {
      return path.toRealPath();
    } catch (IOException e) {
      return path.getParent() == null ? path : real(path.getParent()).resolve(path.getFileName());
    }
  }

  /** Whether a path lies in the folder, also after its links are followed. */
  boolean has(Path path) {
    return real(path).startsWith(real(top));
  }

  /** The job that may have written half of a file. */
  private @Nullable Draft draftOf(Path real) {
    for (Draft draft : drafts.values()) {
      boolean usersOwn =
          !draft.outputs.contains(real)
              && Files.exists(real)
              && Stamp.read(real, true).changedBefore(draft.began);
      if (draft.standIns.containsKey(real)
          || (!usersOwn && draft.outputs.stream().anyMatch(real::startsWith))) {
        return draft;
      }
    }
    return null;
  }

  /** The file that holds a path's whole content now, if there is one. */
  private @Nullable Path whole(Path path) {
    Path real = real(path);
    Draft draft = draftOf(real);
    Path file = draft == null ? real : draft.standIns.get(real);
    return file != null && real.startsWith(real(top)) && Files.isRegularFile(file) ? file : null;
  }

  /** The stamp of what {@link #open} would give. */
  synchronized @Nullable Stamp stamp(Path path) {
    Path file = whole(path);
    return file == null ? null : Stamp.read(file, true);
  }

  synchronized @Nullable OpenedFile open(Path path) {
    Path file = whole(path);
    try {
      return file == null ? null : new OpenedFile(file);
    } catch (IOException e) {
      return null;
    }
  }

  /** Waits, at most so long, while a job is making a file for which nothing stands in. */
  synchronized void await(Path path, long millis) throws InterruptedException {
    long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(millis);
    Path real = real(path);
    for (Draft draft = draftOf(real);
        draft != null
            && draft.running
            && !draft.standIns.containsKey(real)
            && deadline - System.nanoTime() > 0;
        draft = draftOf(real)) {
      TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
    }
  }

  @Override
  public synchronized void close() throws IOException {
    if (standIns > 0) {
      FileTrees.delete(spare);
    }
  }
}
