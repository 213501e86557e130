package jbuild.session;

import static java.util.Objects.requireNonNull;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import jbuild.errors.BadRequest;
import jbuild.errors.Failure;
import jbuild.errors.Spelling;
import jbuild.errors.Truncation;
import jbuild.files.Disk;
import jbuild.files.Names;
import jbuild.graph.GraphTooLarge;
import jbuild.graph.Key;
import jbuild.graph.Problem;
import jbuild.jvm.HeapLimits;
import jbuild.keys.KeyDescriptions;
import jbuild.keys.Keys;
import jbuild.keys.MissingFile;
import jbuild.plan.Job;
import jbuild.plan.Plan;
import jbuild.run.JobFailure;
import org.jspecify.annotations.Nullable;

/** Puts the engine's problems into words. */
final class ErrorMessages {

  /** How many missing files get a spelling suggestion. Each one takes a look at every output. */
  private static final int MOST_GUESSES = 20;

  private final Plan plan;
  private final Disk disk;
  private int guesses;

  ErrorMessages(Plan plan, Disk disk) {
    this.plan = plan;
    this.disk = disk;
  }

  static RoundResult roundResult(List<Problem> problems) {
    boolean badRules =
        problems.stream()
            .map(Problem::failure)
            .anyMatch(
                failure ->
                    failure.getCause() instanceof BadRequest || failure instanceof Problem.Cycle);
    return problems.isEmpty()
        ? RoundResult.BUILT
        : badRules ? RoundResult.BAD_REQUEST : RoundResult.FAILED;
  }

  String of(Problem problem) {
    Failure failure = problem.failure();
    if (failure instanceof JobFailure) {
      return describe(problem.key()) + " is still failed: " + firstLine(failure) + ".";
    }
    if (failure instanceof Problem.Cycle cycle) {
      return cycle(cycle.keys());
    }
    if (failure instanceof Problem.Deadlock) {
      return describe(problem.key())
          + " holds a resource, or is in a batch, while it waits for something that cannot go on"
          + " until it has ended. Ask for that beforehand."
          + KeyDescriptions.neededBy(plan, problem.chain().subList(1, problem.chain().size()));
    }
    if (failure instanceof MissingFile missing) {
      return missing(missing, problem.chain());
    }
    Throwable cause = failure.getCause();
    if (cause == null || cause instanceof BadRequest) {
      return requireNonNull((cause == null ? failure : cause).getMessage());
    }
    if (cause instanceof OutOfMemoryError) {
      return describe(problem.key()) + ": " + HeapLimits.EXHAUSTED;
    }
    StringWriter stackTrace = new StringWriter();
    cause.printStackTrace(new PrintWriter(stackTrace));
    return "a fault in jbuild itself, at "
        + describe(problem.key())
        + ": "
        + stackTrace.toString().strip();
  }

  private static String firstLine(Failure failure) {
    return requireNonNull(failure.getMessage())
        .lines()
        .findFirst()
        .orElse("")
        .replaceFirst("\\.$", "");
  }

  private String cycle(List<Key> keys) {
    List<Key> jobs = keys.stream().filter(Keys::isJob).toList();
    List<String> names = new ArrayList<>(names(jobs.isEmpty() ? keys : jobs));
    names.add(names.get(0));
    Job first = jobs.isEmpty() ? null : Keys.jobIn(plan, jobs.get(0));
    return (first == null ? "" : first.place() + ": ")
        + "a cycle of dependencies: "
        + String.join(" -> ", names)
        + ". Each needs the next; remove one of those needs.";
  }

  BadRequest of(GraphTooLarge overrun) {
    Job job = firstJob(overrun.chain());
    return new BadRequest(
        (job == null ? "" : job.place() + ": ")
            + "do rules ask for one another without end? "
            + overrun.getMessage()
            + KeyDescriptions.neededBy(plan, overrun.chain()));
  }

  private @Nullable Job firstJob(List<Key> chain) {
    return chain.stream()
        .filter(Keys::isJob)
        .findFirst()
        .map(key -> Keys.jobIn(plan, key))
        .orElse(null);
  }

  private String guess(MissingFile missing) {
    Set<String> known = new HashSet<>(plan.outputs());
    known.addAll(plan.resolver().ruleNames());
    for (String name = missing.name(); name != null; name = Names.parent(name)) {
      String folder = Names.folderOf(name);
      String rest = missing.name().substring(name.length());
      disk.list(folder).stream()
          .map(sibling -> sibling + rest)
          .filter(other -> Files.exists(disk.names().path(other)))
          .forEach(known::add);
      if (disk.stamp(folder).isFolder()) {
        break;
      }
    }
    return Spelling.suggest(missing.name(), known);
  }

  private String missing(MissingFile missing, List<Key> chain) {
    Job user = firstJob(chain);
    StringBuilder text = new StringBuilder(user == null ? "" : user.place() + ": ");
    text.append(missing.getMessage()).append(guesses++ < MOST_GUESSES ? guess(missing) : "");
    if (user != null && user.rule().name().equals(missing.name())) {
      text.append(" A rule cannot need itself, so there its own name is taken for a file.");
    }
    return text + KeyDescriptions.neededBy(plan, chain);
  }

  private List<String> names(List<Key> keys) {
    return Truncation.abridged(keys.stream().map(this::describe).toList());
  }

  String describe(Key key) {
    return KeyDescriptions.describe(key, disk.names());
  }
}
