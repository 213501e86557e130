package jbuild.jobs;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import jbuild.action.JobContext;
import jbuild.files.FileState;
import jbuild.graph.DirtyReason;
import jbuild.graph.Key;
import jbuild.graph.RunRecord;
import jbuild.keys.Keys;
import jbuild.model.Rule;
import jbuild.model.RuleKey;
import jbuild.plan.Job;
import jbuild.plan.Listing;
import org.jspecify.annotations.Nullable;

/**
 * The engine's reason for running a job, in the user's terms.
 *
 * @param file the file whose change it is, or nothing
 */
record RerunReason(String text, String file) {
  static RerunReason of(
      Project project, Job job, DirtyReason reason, List<JobContext.Source> sources) {
    Key cause = reason.cause();
    cause = cause != null && cause.kind() == Keys.OPTIONAL ? Keys.behind(cause) : cause;
    if (cause == null) {
      return new RerunReason(ownReason(job, reason), "");
    }
    if (cause.equals(Keys.ALWAYS)) {
      return new RerunReason("it always reruns", "");
    }
    RunRecord last = project.workshop().engine().runRecord(Keys.job(job));
    RerunReason narrower =
        switch (cause.kind()) {
          case Keys.FILE, Keys.SEEN, Keys.REWRITTEN -> ofFile(project, cause.name());
          case Keys.REMADE ->
              project.wouldRemake(cause.name())
                  ? ofFile(project, cause.name())
                  : new RerunReason(cause.name() + " was made again", cause.name());
          case Keys.UNION -> last == null ? null : ofSet(project, cause, last);
          case Keys.LISTING -> last == null ? null : ofListing(project, cause, last, sources);
          default -> null;
        };
    return narrower != null
        ? narrower
        : new RerunReason(
            Keys.describe(cause, project.workshop().names()) + " " + reason.text(), "");
  }

  private static String ownReason(Job job, DirtyReason reason) {
    Rule rule = job.rule();
    if (reason.equals(DirtyReason.NEW) && rule.task() && !rule.get(RuleKey.ONCE)) {
      return "it was asked for";
    }
    String doubt = rule.action() == null ? null : rule.action().doubt();
    return doubt != null && reason.equals(DirtyReason.REDEFINED) ? doubt : reason.text();
  }

  private static RerunReason ofFile(Project project, String name) {
    return new RerunReason(
        name + (project.wouldRemake(name) ? " would be made again" : " changed"), name);
  }

  /** A trace has only a set's sum, but each file's state says since when it has had its content. */
  private static @Nullable RerunReason ofSet(Project project, Key set, RunRecord last) {
    String newest = null;
    long moment = TimeUnit.MILLISECONDS.toNanos(last.began());
    for (String name : project.plan().listing(set.name()).names()) {
      FileState state = project.workshop().disk().lastSeen(name);
      if (project.wouldRemake(name)) {
        return ofFile(project, name);
      } else if (state != null && state.altered() > moment) {
        newest = name;
        moment = state.altered();
      }
    }
    return newest == null ? null : ofFile(project, newest);
  }

  /** The job depended on each file of its {@code from}, so the trace tells which came or went. */
  private static @Nullable RerunReason ofListing(
      Project project, Key listing, RunRecord last, List<JobContext.Source> sources) {
    Set<String> before = new LinkedHashSet<>();
    for (RunRecord.Dependency dependency : last.dependencies()) {
      if (dependency.key().kind() == Keys.FILE) {
        before.add(dependency.key().name());
      }
    }
    Listing now = project.plan().listing(listing.name());
    for (JobContext.Source source : sources) {
      if (!before.remove(source.name()) && now.names().contains(source.name())) {
        return new RerunReason(source.name() + " is new", source.name());
      }
    }
    return before.stream()
        .filter(
            name ->
                project.plan().resolver().couldHave(now.fileSet(), name)
                    && !now.names().contains(name))
        .findFirst()
        .map(name -> new RerunReason(name + " is gone", ""))
        .orElse(null);
  }
}
