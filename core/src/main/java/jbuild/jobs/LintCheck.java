package jbuild.jobs;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import jbuild.errors.Truncation;
import jbuild.graph.WorkerContext;
import jbuild.keys.Keys;
import jbuild.plan.Job;
import jbuild.track.TracedAccesses;

/** Compares what jobs did, as tracing saw it, with what their rules say. For any thread. */
public final class LintCheck {
  private final AtomicInteger findings = new AtomicInteger();

  /** How many things it has reported. */
  public int findings() {
    return findings.get();
  }

  /** Checks a job that has run, and does not yet depend on what its depfile lists. */
  void check(
      Project project,
      JobSpec spec,
      WorkerContext worker,
      InputTracker tracker,
      RuleOutputs outputs,
      TracedAccesses seen) {
    Job job = spec.job();
    Set<String> listed = new HashSet<>(tracker.listedInDepfile(false));
    List<String> read =
        seen.read.stream()
            .filter(
                name ->
                    !name.startsWith("/")
                        && !job.writes(name)
                        && !tracker.stamps().has(name)
                        && project.workshop().disk().stamp(name).isFile())
            .toList();
    List<String> unordered =
        worker.onGraph(
            () -> read.stream().filter(name -> !isOrdered(project.latest(), job, name)).toList());
    List<String> undeclared =
        read.stream()
            .filter(
                name ->
                    !listed.contains(name) && !unordered.contains(name) && !tracker.hasLearnt(name))
            .toList();
    List<String> stray =
        seen.sideFiles().stream()
            .filter(name -> !name.startsWith("/") && !outputs.has(name))
            .toList();
    report(
        project,
        job,
        unordered,
        "reads %s, which another job makes, but nothing has that run first. Add its rule to needs, or with a depfile to after.");
    report(
        project,
        job,
        undeclared,
        "reads %s, which it does not declare. Add that to needs, or say trace = true.");
    report(
        project,
        job,
        job.rule().task() ? List.of() : stray,
        "writes %s, which it does not declare. Add that to its outputs.");
  }

  private static boolean isOrdered(Project project, Job job, String name) {
    return project.plan().makers(name).stream()
        .allMatch(maker -> project.workshop().engine().isBelow(Keys.job(maker), Keys.job(job)));
  }

  private void report(Project project, Job job, List<String> names, String text) {
    if (!names.isEmpty()) {
      findings.addAndGet(names.size());
      project
          .workshop()
          .warn(
              job.rule().place()
                  + ": "
                  + job.rule()
                  + (job.rule().task() ? " " : ", making " + job.target() + ", ")
                  + text.formatted(String.join(", ", Truncation.abridged(names))));
    }
  }
}
