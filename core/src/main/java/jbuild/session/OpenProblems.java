package jbuild.session;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import jbuild.files.Names;
import jbuild.files.Stamp;
import jbuild.graph.Engine;
import jbuild.graph.Key;
import jbuild.graph.Problem;
import jbuild.jobs.JobFailure;
import jbuild.jobs.Keys;
import jbuild.jobs.MissingFile;
import jbuild.jobs.Workshop;

/** The problems that the last round ended with, and which changes give them another try. */
final class OpenProblems {
  /** A log that grows with each try may well be named in the output, and must not cause a loop. */
  private static final int MOST_TRIES_FOR_A_NAME = 25;

  private final Workshop workshop;
  private final Map<Key, Map<String, Integer>> tries = new HashMap<>();
  private List<Problem> problems = List.of();
  private boolean watchingAll;
  private boolean overlooked;
  private int retries;

  OpenProblems(Workshop workshop) {
    this.workshop = workshop;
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
            .map(OpenProblems::identity)
            .collect(Collectors.toSet())
            .containsAll(now.stream().map(OpenProblems::identity).toList());
  }

  /** Gives every problem another try, and returns whether there was one. */
  boolean retry() {
    problems.forEach(problem -> workshop.engine().invalidate(problem.key()));
    return !problems.isEmpty();
  }

  void replace(List<Problem> now) {
    problems = now;
    tries.keySet().retainAll(now.stream().map(Problem::key).collect(Collectors.toSet()));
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
      walk(".");
      overlooked = retries != before;
    }
    watchingAll = anyFailed;
  }

  /** Whether widening the watch has given a job another try, for which no event will come. */
  boolean takeOverlooked() {
    boolean any = overlooked;
    overlooked = false;
    return any;
  }

  private void walk(String top) {
    workshop
        .disk()
        .walk(
            top,
            OpenProblems::mayHoldSources,
            file -> workshop.ledger().get(file) == null,
            this::sourceChanged);
  }

  private static boolean mayHoldSources(String folder) {
    return !Names.last(folder).startsWith(".") && !Names.last(folder).equals("node_modules");
  }

  /**
   * A failed job may have stopped before it could say what it reads. So a source that it is not
   * known to use gives it another try: if its output names the file or, where it has a depfile, if
   * no job knows the file at all.
   */
  void sourceChanged(String name) {
    Engine engine = workshop.engine();
    Stamp stamp = problems.isEmpty() ? null : workshop.disk().stamp(name);
    if (watchingAll && stamp != null && stamp.isFolder() && mayHoldSources(name)) {
      walk(name);
    }
    for (Problem problem : problems) {
      // A file may have been in the way of the folder for its output.
      boolean madeWay =
          stamp != null && !stamp.present() && problem.key().name().startsWith(name + "/");
      if (problem.failure() instanceof MissingFile || madeWay) {
        engine.invalidate(problem.key());
      } else if (problem.failure() instanceof JobFailure job
          && stamp != null
          && stamp.isFile()
          && stamp.changed() >= job.ended() - 4_000_000) {
        boolean known = engine.knows(Keys.file(name)) || engine.knows(Keys.seen(name));
        int allowed =
            job.mentions(name) ? MOST_TRIES_FOR_A_NAME : job.findsInputs() && !known ? 1 : 0;
        if (allowed > 0
            && tries
                    .computeIfAbsent(problem.key(), key -> new HashMap<>())
                    .merge(name, 1, Integer::sum)
                <= allowed) {
          retries++;
          engine.invalidate(problem.key());
        }
      }
    }
  }
}
