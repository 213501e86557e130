package jbuild.query;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import jbuild.graph.Engine;
import jbuild.graph.Key;
import jbuild.history.JobHistory;
import jbuild.keys.Keys;
import jbuild.plan.Job;
import jbuild.plan.Plan;
import org.jspecify.annotations.Nullable;

/**
 * The answer to {@code --why} for one job: why it would run, or else why it last did.
 *
 * @param ended when its last run ended, in milliseconds since 1970; 0 if no past run is described
 * @param chain its own reason, then that of the job which made the file named there, and so on
 * @param error why its last run failed, or an empty text
 */
public record WhyAnswer(
    Status status,
    long ended,
    long millis,
    List<String> chain,
    List<String> commands,
    String error) {
  /** Whether a job is up to date. */
  public enum Status {
    CURRENT,
    STALE,
    /** Something that it needs cannot be made. */
    BLOCKED
  }

  static WhyAnswer of(Job job, Plan plan, Engine engine, JobHistory history) {
    Key key = Keys.job(job);

    JobHistory.Run last = history.last(key);
    String error = last == null ? "" : last.error();
    JobHistory.Run expected = history.expected(key);
    if (expected != null) {
      return new WhyAnswer(
          Status.STALE, 0, 0, chain(plan, expected, history::expected), expected.commands(), error);
    }
    boolean current = engine.value(key).isPresent();
    if (last == null || !current) {
      return new WhyAnswer(
          current ? Status.CURRENT : Status.BLOCKED, 0, 0, List.of(), List.of(), error);
    }
    return new WhyAnswer(
        Status.CURRENT,
        last.ended(),
        last.millis(),
        chain(plan, last, history::lastChanging),
        last.commands(),
        error);
  }

  private static List<String> chain(
      Plan plan, JobHistory.Run first, Function<Key, JobHistory.@Nullable Run> runs) {
    List<String> chain = new ArrayList<>();
    Set<String> files = new HashSet<>();
    JobHistory.Run run = first;
    while (run != null) {
      chain.add(run.rerunReason().text());
      String file = run.rerunReason().file();
      long before = run.ended();
      // A run that came later says nothing of why the file had changed by then.
      run =
          file.isEmpty() || !files.add(file)
              ? null
              : plan.makers(file).stream()
                  .map(Keys::job)
                  .map(runs)
                  .filter(maker -> maker != null && maker.ended() <= before)
                  .findFirst()
                  .orElse(null);
    }
    return chain;
  }
}
