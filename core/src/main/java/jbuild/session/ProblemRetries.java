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

/** The problems that the last round ended with, and which changes give them another try. */
final class ProblemRetries {
  /** A log that grows with each try may well be named in the output, and must not cause a loop. */
  private static final int MOST_TRIES_FOR_A_NAME = 25;

  private final Engine engine;
  private final Disk disk;
  private final Ownership ownership;
  private final Map<Key, Map<String, Integer>> tries = new HashMap<>();

  /** What has changed in the round under way, whose problems are not known until it ends. */
  private final Set<String> inThisRound = new HashSet<>();

  /** By failed job, the files that changed while it ran, such as its log. */
  private final Map<Key, Set<String>> ownFiles = new HashMap<>();

  private boolean inRound;
  private List<Problem> problems = List.of();
  private boolean watchingAll;
  private boolean overlooked;
  private int retries;

  ProblemRetries(Engine engine, Disk disk, Ownership ownership) {
    this.engine = engine;
    this.disk = disk;
    this.ownership = ownership;
  }

  /** A job that has failed again is news, although it may say the same. */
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
            .map(ProblemRetries::identity)
            .collect(Collectors.toSet())
            .containsAll(now.stream().map(ProblemRetries::identity).toList());
  }

  /** Gives every problem another try, and returns whether there was one. */
  boolean retry() {
    problems.forEach(problem -> engine.invalidate(problem.key()));
    return !problems.isEmpty();
  }

  void roundBegins() {
    inThisRound.clear();
    inRound = true;
  }

  /** Takes a round's problems. What a job lacked may have been mended since it failed. */
  void replace(List<Problem> now) {
    problems = now;
    tries.keySet().retainAll(now.stream().map(Problem::key).collect(Collectors.toSet()));
    ownFiles.keySet().retainAll(now.stream().map(Problem::key).collect(Collectors.toSet()));
    inRound = false;
    int before = retries;
    for (String name : now.isEmpty() ? Set.<String>of() : inThisRound) {
      Stamp stamp = disk.stamp(name);
      for (Problem problem : now) {
        if (problem.failure() instanceof JobFailure job) {
          // The job may itself have removed its folder, and then has no complaint about it.
          boolean freed = madeWay(problem, name, stamp) && job.mentions(name);
          tryAgain(
              problem,
              name,
              freed ? MOST_TRIES_FOR_A_NAME : triesFor(problem.key(), job, name, stamp));
        }
      }
    }
    overlooked = retries != before;
  }

  /**
   * A job that fails for want of a file does not say where it looked, so watch it all. What was
   * saved before the watch was in place is found on the way.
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

  /** Whether the end of the round has given a job another try, for which no event will come. */
  boolean takeOverlooked() {
    boolean any = overlooked;
    overlooked = false;
    return any;
  }

  private void walk(String top, Consumer<String> found) {
    disk.walk(top, ProblemRetries::mayHoldSources, file -> ownership.get(file) == null, found);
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
      if (problem.failure() instanceof MissingFile || madeWay(problem, name, stamp)) {
        engine.invalidate(problem.key());
      } else if (problem.failure() instanceof JobFailure job) {
        tryAgain(problem, name, triesFor(problem.key(), job, name, stamp));
      }
    }
  }

  /** Whether a file that has gone may have been in the way of the folder for an output. */
  private static boolean madeWay(Problem problem, String name, Stamp stamp) {
    return !stamp.present() && problem.key().name().startsWith(name + "/");
  }

  /**
   * A failed job may have stopped before it could say what it reads. So a source that it is not
   * known to use gives it another try: if its output names the file or, where it has a depfile, if
   * no job knows the file at all.
   */
  private int triesFor(Key key, JobFailure job, String name, Stamp stamp) {
    if (stamp.isFile() && job.mayHaveWritten(stamp)) {
      ownFiles.computeIfAbsent(key, same -> new HashSet<>()).add(name);
    }
    // Within a round the job may be running again, and writing its log again. The round's end
    // decides.
    boolean undecided = inRound && ownFiles.getOrDefault(key, Set.of()).contains(name);
    if (!stamp.present() && job.report().error().startsWith(name + " is a ")) {
      return MOST_TRIES_FOR_A_NAME; // It was a folder or a device, where an output belongs.
    }
    if (!stamp.isFile() || stamp.changed() < job.ended() || undecided) {
      return 0;
    }
    boolean known = engine.knows(Keys.file(name)) || engine.knows(Keys.seen(name));
    return job.mentions(name) ? MOST_TRIES_FOR_A_NAME : job.findsInputs() && !known ? 1 : 0;
  }

  private void tryAgain(Problem problem, String name, int allowed) {
    if (allowed > 0
        && tries.computeIfAbsent(problem.key(), key -> new HashMap<>()).merge(name, 1, Integer::sum)
            <= allowed) {
      retries++;
      engine.invalidate(problem.key());
    }
  }
}
