package jbuild.plan;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import jbuild.files.Glob;
import jbuild.snapshot.Snapshot;
import jbuild.snapshot.SnapshotWriter;
import org.jspecify.annotations.Nullable;

/**
 * The jobs of a plan by their rules, by their outputs and, for tasks, by their ids. Those in a
 * snapshot are loaded as they are asked for.
 */
final class JobIndex {
  /** By rule, its jobs by their source, or by their id where they have none. */
  private final Map<ResolvedRule, Map<String, Job>> byRule = new LinkedHashMap<>();

  private final Map<String, Job> tasks = new HashMap<>();
  private final SavedJobs saved;
  private final OutputClaims claims;
  private int size;

  JobIndex(Collection<ResolvedRule> rules, Snapshot snapshot) {
    saved = new SavedJobs(snapshot, rules, this::add);
    claims = new OutputClaims(rules, saved);
    size = saved.size();
    for (ResolvedRule rule : rules) {
      byRule.put(rule, new LinkedHashMap<>());
      if (rule.kind() == ResolvedRule.Kind.TASK) {
        Job job = Job.of(rule, null, Glob.Match.NONE);
        tasks.put(job.id(), job);
      }
    }
  }

  OutputClaims claims() {
    return claims;
  }

  /** How many jobs the rules have. */
  int size() {
    return size;
  }

  private Map<String, Job> loaded(ResolvedRule rule) {
    return requireNonNull(byRule.get(rule));
  }

  private void add(String key, Job job) {
    loaded(job.resolvedRule()).put(key, job);
    if (job.isTask()) {
      tasks.putIfAbsent(job.id(), job);
    }
    claims.add(job);
  }

  @Nullable Job get(ResolvedRule rule, String key) {
    saved.loadJob(rule, key);
    return loaded(rule).get(key);
  }

  /** Adds a job under a key that its rule has none for. */
  void put(String key, Job job) {
    size++;
    add(key, job);
  }

  /** Removes the job that {@link #get} has returned for a key. */
  void remove(String key, Job job) {
    size--;
    loaded(job.resolvedRule()).remove(key);
    tasks.remove(job.id(), job);
    claims.remove(job);
  }

  /** A live view of a rule's jobs, by their keys. */
  Map<String, Job> all(ResolvedRule rule) {
    saved.loadRule(rule, Integer.MAX_VALUE);
    return Collections.unmodifiableMap(loaded(rule));
  }

  /** Returns up to {@code most} jobs of a rule. */
  List<Job> some(ResolvedRule rule, int most) {
    saved.loadRule(rule, most - loaded(rule).size());
    return loaded(rule).values().stream().limit(most).toList();
  }

  @Nullable Job task(String id) {
    saved.loadTask(id);
    return tasks.get(id);
  }

  void save(SnapshotWriter out) {
    saved.loadUnder("");
    SavedJobs.save(out, byRule);
  }
}
