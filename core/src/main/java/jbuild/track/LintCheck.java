package jbuild.track;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import jbuild.errors.Truncation;
import jbuild.event.Listener;
import jbuild.graph.Engine;
import jbuild.keys.Keys;
import jbuild.plan.Job;
import jbuild.plan.Plan;

/**
 * Implements {@code --lint}: compares what jobs did, as tracing saw it, with what their rules
 * declare. For any thread.
 */
public final class LintCheck {
  private final AtomicInteger findings = new AtomicInteger();

  private final Engine engine;

  public LintCheck(Engine engine) {
    this.engine = engine;
  }

  /** How many things it has reported. */
  public int findings() {
    return findings.get();
  }

  /** Checks a job that has run, and does not yet depend on what its depfile lists. */
  void check(InputTracker tracker, TraceFilter seen, Predicate<String> isOutput) {
    Job job = tracker.spec.job();
    Set<String> listed = new HashSet<>(tracker.listedInDepfile(false));
    List<String> read =
        seen.read.stream()
            .filter(
                name ->
                    !name.startsWith("/")
                        && !job.writes(name)
                        && !tracker.stamps().has(name)
                        && tracker.disk.stamp(name).isFile())
            .toList();
    List<String> unordered =
        tracker.worker.onEngineThread(
            () ->
                read.stream()
                    .filter(name -> !isOrdered(tracker.currentPlan.plan(), job, name))
                    .toList());
    List<String> undeclared =
        read.stream()
            .filter(
                name ->
                    !listed.contains(name) && !unordered.contains(name) && !tracker.hasLearnt(name))
            .toList();
    List<String> stray =
        seen.sideFiles().stream()
            .filter(name -> !name.startsWith("/") && !isOutput.test(name))
            .toList();
    report(
        tracker.listener,
        job,
        unordered,
        "reads %s, which another job makes, but nothing has that run first. Add its rule to needs, or with a depfile to after.");
    report(
        tracker.listener,
        job,
        undeclared,
        "reads %s, which it does not declare. Add that to needs, or say trace = true.");
    report(
        tracker.listener,
        job,
        job.rule().task() ? List.of() : stray,
        "writes %s, which it does not declare. Add that to its outputs.");
  }

  private boolean isOrdered(Plan plan, Job job, String name) {
    return plan.makers(name).stream()
        .allMatch(maker -> engine.isDependencyOf(Keys.job(maker), Keys.job(job)));
  }

  private void report(Listener listener, Job job, List<String> names, String text) {
    if (!names.isEmpty()) {
      findings.addAndGet(names.size());
      listener.warn(
          job.rule().place()
              + ": "
              + job.rule()
              + (job.rule().task() ? " " : ", making " + job.target() + ", ")
              + text.formatted(String.join(", ", Truncation.abridged(names))));
    }
  }
}
