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
 * A view of the served folder in which no file is half written. When a job starts, its previous
 * outputs are backed up in the state folder, and those are served until the job has succeeded. Safe
 * for any thread.
 */
final class ServedFolder implements Listener, AutoCloseable {

  /** A job that writes into the folder, and is running or has not succeeded. */
  private static final class UnfinishedJob {
    final List<Path> outputs;
    final Map<Path, Path> backups = new HashMap<>();
    final long began = Stamp.now();
    boolean running;

    UnfinishedJob(List<Path> outputs) {
      this.outputs = outputs;
    }
  }

  private final Names names;
  private final Path top;
  private final Map<Event.JobName, UnfinishedJob> unfinishedJobs = new HashMap<>();
  private final Path backupFolder;
  private long backupsMade;

  ServedFolder(Names names, Path top) {
    this.names = names;
    this.top = top;
    this.backupFolder = names.path(names.state() + "/served");
  }

  Path top() {
    return top;
  }

  @Override
  public synchronized void on(Event event) {
    if (event instanceof Event.Writing writing) {
      begin(writing);
    } else if (event instanceof Event.JobFinished job && unfinishedJobs.containsKey(job.job())) {
      requireNonNull(unfinishedJobs.get(job.job())).running = false;
      if (job.status().succeeded()) {
        forget(job.job());
      }
      notifyAll();
    } else if (event instanceof Event.RoundFinished round && round.ok()) {
      List.copyOf(unfinishedJobs.keySet()).forEach(this::forget);
    }
  }

  private void begin(Event.Writing writing) {
    List<Path> outputs = writing.outputs().stream().map(names::path).toList();
    Path real = real(top);
    if (outputs.stream()
        .map(ServedFolder::real)
        .noneMatch(output -> output.startsWith(real) || real.startsWith(output))) {
      return;
    }
    UnfinishedJob unfinished =
        unfinishedJobs.computeIfAbsent(
            writing.job(),
            job -> new UnfinishedJob(outputs.stream().map(ServedFolder::real).toList()));
    unfinished.running = true;
    for (String name : writing.whole()) {
      unfinished.backups.computeIfAbsent(
          real(names.path(name)),
          file -> file.startsWith(real) ? backUp(file, writing.inPlace()) : null);
    }
  }

  private @Nullable Path backUp(Path file, boolean copy) {
    try {
      if (backupsMade == 0) {
        FileTrees.delete(backupFolder);
      }
      Path backup = Files.createDirectories(backupFolder).resolve(Long.toString(backupsMade++));
      try {
        return copy ? Files.copy(file, backup) : Files.createLink(backup, file);
      } catch (IOException | UnsupportedOperationException e) {
        return Files.copy(file, backup);
      }
    } catch (IOException e) {
      return null; // Then a request waits for the new file.
    }
  }

  private void forget(Event.JobName job) {
    requireNonNull(unfinishedJobs.remove(job))
        .backups
        .values()
        .forEach(backup -> backup.toFile().delete());
  }

  /** A path without links, whether or not all of it exists. */
  private static Path real(Path path) {
    try {
      return path.toRealPath();
    } catch (IOException e) {
      return path.getParent() == null ? path : real(path.getParent()).resolve(path.getFileName());
    }
  }

  /** Whether a path lies in the folder once its links are followed. */
  boolean has(Path path) {
    return real(path).startsWith(real(top));
  }

  /** The job that may have left the file half written, if there is one. */
  private @Nullable UnfinishedJob writerOf(Path real) {
    for (UnfinishedJob unfinished : unfinishedJobs.values()) {
      boolean usersOwn =
          !unfinished.outputs.contains(real)
              && Files.exists(real)
              && Stamp.read(real, true).changedBefore(unfinished.began);
      if (unfinished.backups.containsKey(real)
          || (!usersOwn && unfinished.outputs.stream().anyMatch(real::startsWith))) {
        return unfinished;
      }
    }
    return null;
  }

  /** The file to serve for a path: the file itself, its backup, or null if neither is complete. */
  private @Nullable Path completeFile(Path path) {
    Path real = real(path);
    UnfinishedJob unfinished = writerOf(real);
    Path file = unfinished == null ? real : unfinished.backups.get(real);
    return file != null && real.startsWith(real(top)) && Files.isRegularFile(file) ? file : null;
  }

  /** The stamp of what {@link #open} would give. */
  synchronized @Nullable Stamp stamp(Path path) {
    Path file = completeFile(path);
    return file == null ? null : Stamp.read(file, true);
  }

  /** Opens the complete content of a path, or returns null if there is none. */
  synchronized @Nullable OpenedFile open(Path path) {
    Path file = completeFile(path);
    try {
      return file == null ? null : new OpenedFile(file);
    } catch (IOException e) {
      return null;
    }
  }

  /** Waits while a job is writing a file that has no backup, but at most for the given time. */
  synchronized void await(Path path, long millis) throws InterruptedException {
    long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(millis);
    Path real = real(path);
    for (UnfinishedJob unfinished = writerOf(real);
        unfinished != null
            && unfinished.running
            && !unfinished.backups.containsKey(real)
            && deadline - System.nanoTime() > 0;
        unfinished = writerOf(real)) {
      TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
    }
  }

  @Override
  public synchronized void close() throws IOException {
    if (backupsMade > 0) {
      FileTrees.delete(backupFolder);
    }
  }
}
