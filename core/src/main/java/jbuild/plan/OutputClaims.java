package jbuild.plan;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import jbuild.files.Names;
import jbuild.model.RuleSetting;
import org.jspecify.annotations.Nullable;

/**
 * An index of the jobs that would make each output. Where several would, their rules' priorities
 * decide which one does.
 */
final class OutputClaims {

  private final Map<String, List<Job>> declared = new HashMap<>();
  private final List<ResolvedRule> onDemand;
  private final boolean hasFolders;

  /** Adds the jobs in the snapshot, when it is asked for them. */
  private final SavedJobs saved;

  /** The keys of {@link #declared}. It is made on first use, which many builds never get to. */
  private @Nullable NavigableSet<String> sorted;

  OutputClaims(Collection<ResolvedRule> rules, SavedJobs saved) {
    this.saved = saved;
    hasFolders = rules.stream().anyMatch(ResolvedRule::makesFolders);
    onDemand =
        rules.stream()
            .filter(resolvedRule -> resolvedRule.kind() == ResolvedRule.Kind.ON_DEMAND)
            .toList();
  }

  /** Whether any rule has a folder among its outputs. */
  boolean hasFolders() {
    return hasFolders;
  }

  void add(Job job) {
    for (String output : job.outputs()) {
      declared.computeIfAbsent(output, name -> new ArrayList<>(1)).add(job);
      if (sorted != null) {
        sorted.add(output);
      }
    }
  }

  void remove(Job job) {
    for (String output : job.outputs()) {
      List<Job> jobs = requireNonNull(declared.get(output));
      jobs.removeIf(job::sameAs);
      if (jobs.isEmpty()) {
        declared.remove(output);
        if (sorted != null) {
          sorted.remove(output);
        }
      }
    }
  }

  /** Returns the planned jobs that declare an output, which leaves out those made on demand. */
  List<Job> declared(String output) {
    saved.loadMakersOf(output);
    return declared.getOrDefault(output, List.of());
  }

  Set<String> names() {
    saved.loadUnder("");
    return declared.keySet();
  }

  /** The declared outputs in and below a folder, and the folder itself if it is one. */
  SortedSet<String> under(String folder) {
    saved.loadUnder(Names.prefix(folder));
    if (sorted == null) {
      sorted = new TreeSet<>(declared.keySet());
    }
    String prefix = Names.prefix(folder);
    return prefix.isEmpty() ? sorted : sorted.subSet(prefix, prefix + Character.MAX_VALUE);
  }

  List<Job> contenders(String output) {
    if (onDemand.isEmpty()) {
      return declared(output);
    }
    List<Job> jobs = new ArrayList<>(declared(output));
    for (ResolvedRule resolvedRule : onDemand) {
      Job job = resolvedRule.onDemand(output);
      if (job != null) {
        jobs.add(job);
      }
    }
    return jobs;
  }

  /**
   * Returns the jobs that get to make an output: for a file those of the highest priority, and for
   * a folder all that claim it.
   */
  List<Job> winners(String output) {
    List<Job> jobs = contenders(output);
    if (jobs.size() < 2 || Names.isFolder(output)) {
      return jobs;
    }
    long top = jobs.stream().mapToLong(OutputClaims::priority).max().orElseThrow();
    return jobs.stream().filter(job -> priority(job) == top).toList();
  }

  private static long priority(Job job) {
    return job.rule().get(RuleSetting.PRIORITY);
  }

  /** Whether a job wins any of its outputs, and so is to run. */
  boolean active(Job job) {
    if (job.isTask()) {
      return true;
    }
    for (String output : job.outputs()) {
      for (Job winner : winners(output)) {
        if (winner.sameAs(job)) {
          return true;
        }
      }
    }
    return false;
  }

  @Nullable Job job(String id) {
    Job best = null;
    for (Job job : contenders(Job.targetOf(id))) {
      if (job.id().equals(id) && (best == null || priority(job) > priority(best)) && active(job)) {
        best = job;
      }
    }
    return best;
  }

  /**
   * Returns the error message if another active job would write one of this job's outputs, or null.
   */
  @Nullable String conflict(Job job) {
    for (String output : job.outputs()) {
      for (Job rival : contenders(output)) {
        boolean shared = Names.isFolder(output) && rival.resolvedRule() != job.resolvedRule();
        if (!rival.sameAs(job) && !shared && active(rival)) {
          List<String> both = Stream.of(job, rival).map(Job::toString).sorted().toList();
          String cure =
              rival.resolvedRule() == job.resolvedRule()
                  ? "Rename one of the sources, or let to keep more of their paths."
                  : priority(rival) == priority(job)
                      ? "Give one of the rules a higher priority, or another output."
                      : "A priority cannot settle that, since one run makes all of a job's outputs.";
          return "two jobs make %s: %s and %s. %s"
              .formatted(output, both.get(0), both.get(1), cure);
        }
      }
    }
    return null;
  }
}
