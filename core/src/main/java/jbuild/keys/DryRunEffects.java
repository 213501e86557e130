package jbuild.keys;

import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import jbuild.plan.JobSpec;
import jbuild.plan.Plan;

/**
 * The changes that a dry run has skipped: the jobs that would have run, and the files that would
 * have been removed. Keys allow for them, since the disk does not show them. In a real build there
 * are none. For the engine's thread.
 */
public final class DryRunEffects {
  private final Map<String, JobSpec> jobs = new HashMap<>();
  private final Set<String> removed = new HashSet<>();

  /** Notes a job that would run, so that its outputs are unknown from now on. */
  public void addJob(JobSpec spec) {
    jobs.putIfAbsent(spec.job().id(), spec);
  }

  /** Notes a file that would be removed. */
  public void addRemoval(String name) {
    removed.add(name);
  }

  /** The jobs that would run, without the tasks. */
  public Collection<JobSpec> jobs() {
    return jobs.values();
  }

  /** Whether any job would run. */
  public boolean wouldRunAny() {
    return !jobs.isEmpty();
  }

  /** Whether the job with an id would run. */
  public boolean wouldRun(String id) {
    return jobs.containsKey(id);
  }

  /** Whether a job that makes a file would run. */
  public boolean wouldRemake(Plan plan, String name) {
    return wouldRunAny() && plan.makers(name).stream().anyMatch(job -> wouldRun(job.id()));
  }

  boolean wouldRemove(String name) {
    return removed.contains(name);
  }
}
