package jbuild.session;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import jbuild.files.Disk;
import jbuild.files.Names;
import jbuild.files.Stamp;
import jbuild.graph.Engine;
import jbuild.graph.Key;
import jbuild.graph.Problem;
import jbuild.keys.Keys;
import jbuild.keys.MissingFile;
import jbuild.ownership.Ownership;
import jbuild.run.JobFailure;

/**
 * Holds the problems that the last round ended with, and decides which changes of files make them
 * worth retrying.
 */
final class FailureRechecks {
  /**
   * Limits the retries for one file. A log that grows with each run may be named in the output, and
   * must not cause a loop.
   */
  private static final int MOST_RETRIES_FOR_A_NAME = 25;

  private final Engine engine;
  private final Disk disk;
  private final Ownership ownership;
  private final Map<Key, Map<String, Integer>> retriesByFile = new HashMap<>();

  /** What has changed in the round under way, whose problems are not known until it ends. */
  private final Set<String> inThisRound = new HashSet<>();

  /** By failed job, the files that changed while it ran, such as its log. */
  private final Map<Key, Set<String>> ownFiles = new HashMap<>();

  private boolean inRound;
  private List<Problem> problems = List.of();
  private boolean watchingAll;
  private boolean overlooked;
  private int retries;

  FailureRechecks(Engine engine, Disk disk, Ownership ownership) {
    this.engine = engine;
    this.disk = disk;
    this.ownership = ownership;
  }

  /**
   * Returns what problems are compared by. A job that has failed again counts as a new problem,
   * even with the same message.
   */
  private static List<Object> identity(Problem problem) {
    return List.of(
        problem.key(),
        problem.failure() instanceof JobFailure job
            ? job
            : String.valueOf(problem.failure().getMessage()));
  }

  boolean differsFrom(List<Problem> now) {
    return now.size() != problems.size()
        || !problems.stream()
            .map(FailureRechecks::identity)
            .collect(Collectors.toSet())
            .containsAll(now.stream().map(FailureRechecks::identity).toList());
  }

  /** Has every problem retried, and returns whether there was any. */
  boolean retry() {
    problems.forEach(problem -> engine.invalidate(problem.key()));
    return !problems.isEmpty();
  }

  void roundBegins() {
    inThisRound.clear();
    inRound = true;
  }

  /**
   * Replaces the problems with those of the round that has ended. A failed job is retried if what
   * it lacked may have been mended during that round.
   */
  void replace(List<Problem> now) {
    problems = now;
    Set<Key> keys = now.stream().map(Problem::key).collect(Collectors.toSet());
    retriesByFile.keySet().retainAll(keys);
    ownFiles.keySet().retainAll(keys);
    inRound = false;
    int before = retries;
    for (String name : now.isEmpty() ? Set.<String>of() : inThisRound) {
      Stamp stamp = disk.stamp(name);
      for (Problem problem : now) {
        if (problem.failure() instanceof JobFailure job) {
          // The job may itself have removed its folder, and then has no complaint about it.
          boolean freed = wasInTheWay(problem, name, stamp) && job.mentions(name);
          retryIfAllowed(
              problem,
              name,
              freed ? MOST_RETRIES_FOR_A_NAME : retriesAllowed(problem.key(), job, name, stamp));
        }
      }
    }
    overlooked = retries != before;
  }

  /**
   * Has the whole project watched while a job is failed, since one that fails for want of a file
   * does not say where it looked. The walk also finds what was saved before the watch began.
   */
  void widenWatch() {
    boolean anyFailed =
        problems.stream().anyMatch(problem -> problem.failure() instanceof JobFailure);
    if (anyFailed && !watchingAll) {
      int before = retries;
      walk(".", name -> reconsider(name, disk.stamp(name)));
      overlooked |= retries != before;
    }
    watchingAll = anyFailed;
  }

  /**
   * Returns, once, whether the end of the round has scheduled a retry for which no file event will
   * come.
   */
  boolean takeOverlooked() {
    boolean any = overlooked;
    overlooked = false;
    return any;
  }

  private void walk(String top, Consumer<String> found) {
    disk.walk(top, FailureRechecks::mayHoldSources, file -> ownership.get(file) == null, found);
  }

  private static boolean mayHoldSources(String folder) {
    return !Names.last(folder).startsWith(".") && !Names.last(folder).equals("node_modules");
  }

  void sourceChanged(String name) {
    inThisRound.add(name);
    if (!problems.isEmpty()) {
      Stamp stamp = disk.stamp(name);
      if (watchingAll && stamp.isFolder() && mayHoldSources(name)) {
        walk(name, this::sourceChanged);
      }
      reconsider(name, stamp);
    }
  }

  private void reconsider(String name, Stamp stamp) {
    for (Problem problem : problems) {
      if (problem.failure() instanceof MissingFile || wasInTheWay(problem, name, stamp)) {
        engine.invalidate(problem.key());
      } else if (problem.failure() instanceof JobFailure job) {
        retryIfAllowed(problem, name, retriesAllowed(problem.key(), job, name, stamp));
      }
    }
  }

  /**
   * Whether a file that is now gone may have stood where a failed job needs a folder for its
   * output.
   */
  private static boolean wasInTheWay(Problem problem, String name, Stamp stamp) {
    return !stamp.present() && problem.key().name().startsWith(name + "/");
  }

  /**
   * Returns how many retries the change of a file may give a failed job. The job may have stopped
   * before it could say what it reads. So a source that it is not known to use counts if its output
   * names the file or, where it has a depfile, if no job knows the file at all.
   */
  private int retriesAllowed(Key key, JobFailure job, String name, Stamp stamp) {
    if (stamp.isFile() && job.mayHaveWritten(stamp)) {
      ownFiles.computeIfAbsent(key, same -> new HashSet<>()).add(name);
    }
    // Within a round the job may be running again, and writing its log again. The round's end
    // decides.
    boolean undecided = inRound && ownFiles.getOrDefault(key, Set.of()).contains(name);
    if (!stamp.present() && job.report().error().startsWith(name + " is a ")) {
      return MOST_RETRIES_FOR_A_NAME; // It was a folder or a device, where an output belongs.
    }
    if (!stamp.isFile() || stamp.changed() < job.ended() || undecided) {
      return 0;
    }
    boolean known = engine.knows(Keys.file(name)) || engine.knows(Keys.seen(name));
    return job.mentions(name) ? MOST_RETRIES_FOR_A_NAME : job.findsInputs() && !known ? 1 : 0;
  }

  private void retryIfAllowed(Problem problem, String name, int allowed) {
    if (allowed > 0
        && retriesByFile
                .computeIfAbsent(problem.key(), key -> new HashMap<>())
                .merge(name, 1, Integer::sum)
            <= allowed) {
      retries++;
      engine.invalidate(problem.key());
    }
  }
}
