package jbuild.history;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import jbuild.action.JobContext;
import jbuild.files.Disk;
import jbuild.files.FileState;
import jbuild.graph.DirtyReason;
import jbuild.graph.Engine;
import jbuild.graph.Key;
import jbuild.graph.RunRecord;
import jbuild.keys.DryRunEffects;
import jbuild.keys.KeyDescriptions;
import jbuild.keys.Keys;
import jbuild.model.Rule;
import jbuild.plan.CurrentPlan;
import jbuild.plan.Job;
import jbuild.plan.JobSpec;
import jbuild.plan.Listing;
import org.jspecify.annotations.Nullable;

/**
 * Turns the graph's reason for running a job into words, and narrows it to one file where it can.
 * For the engine's thread.
 */
public record RerunReasons(
    CurrentPlan currentPlan, Engine engine, Disk disk, DryRunEffects dryRun) {
  /**
   * Why a job runs, as a clause for the user, such as "src/a.c changed".
   *
   * @param file the file whose change is the reason, or an empty text
   */
  public record Reason(String text, String file) {}

  /** Why a job is about to run. */
  public Reason of(JobSpec spec) {
    Job job = spec.job();
    DirtyReason reason = spec.reason();
    Key cause = reason.cause();
    cause = cause != null && cause.kind() == Keys.OPTIONAL ? Keys.unwrapOptional(cause) : cause;
    if (cause == null) {
      return new Reason(ownReason(job, reason), "");
    }
    if (cause.equals(Keys.ALWAYS)) {
      return new Reason("it always reruns", "");
    }
    RunRecord last = engine.runRecord(Keys.job(job));
    Reason narrower =
        switch (cause.kind()) {
          case Keys.FILE, Keys.SEEN, Keys.REWRITTEN -> ofFile(cause.name());
          case Keys.REMADE ->
              dryRun.wouldRemake(currentPlan.plan(), cause.name())
                  ? ofFile(cause.name())
                  : new Reason(cause.name() + " was made again", cause.name());
          case Keys.FILE_SET -> last == null ? null : ofSet(cause, last);
          case Keys.LISTING -> last == null ? null : ofListing(cause, last, spec.sources());
          default -> null;
        };
    return narrower != null
        ? narrower
        : new Reason(KeyDescriptions.describe(cause, disk.names()) + " " + reason.text(), "");
  }

  private static String ownReason(Job job, DirtyReason reason) {
    Rule rule = job.rule();
    if (reason.equals(DirtyReason.NEW) && rule.alwaysRuns()) {
      return "it was asked for";
    }
    String doubt = rule.action() == null ? null : rule.action().doubt();
    return doubt != null && reason.equals(DirtyReason.REDEFINED) ? doubt : reason.text();
  }

  private Reason ofFile(String name) {
    return new Reason(
        name + (dryRun.wouldRemake(currentPlan.plan(), name) ? " would be made again" : " changed"),
        name);
  }

  /**
   * Finds the file in a set that changed last. A run record has only the set's sum, but each file's
   * state says since when it has had its content.
   */
  private @Nullable Reason ofSet(Key set, RunRecord last) {
    String newest = null;
    long moment = TimeUnit.MILLISECONDS.toNanos(last.began());
    for (String name : currentPlan.plan().listing(set.name()).names()) {
      FileState state = disk.lastSeen(name);
      if (dryRun.wouldRemake(currentPlan.plan(), name)) {
        return ofFile(name);
      } else if (state != null && state.altered() > moment) {
        newest = name;
        moment = state.altered();
      }
    }
    return newest == null ? null : ofFile(newest);
  }

  /**
   * Finds a file that came or went. The job depended on each file of its {@code from}, so its run
   * record has the old list.
   */
  private @Nullable Reason ofListing(Key listing, RunRecord last, List<JobContext.Source> sources) {
    Set<String> before = new LinkedHashSet<>();
    for (RunRecord.Dependency dependency : last.dependencies()) {
      if (dependency.key().kind() == Keys.FILE) {
        before.add(dependency.key().name());
      }
    }
    Listing now = currentPlan.plan().listing(listing.name());
    for (JobContext.Source source : sources) {
      if (!before.remove(source.name()) && now.names().contains(source.name())) {
        return new Reason(source.name() + " is new", source.name());
      }
    }
    return before.stream()
        .filter(
            name ->
                currentPlan.plan().resolver().couldHave(now.fileSet(), name)
                    && !now.names().contains(name))
        .findFirst()
        .map(name -> new Reason(name + " is gone", ""))
        .orElse(null);
  }
}
