package jbuild.jobs;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import jbuild.files.FileState;
import jbuild.graph.Key;
import jbuild.graph.Reason;
import jbuild.graph.Trace;
import jbuild.keys.Keys;
import jbuild.rules.Execution;
import jbuild.rules.Job;
import jbuild.rules.Listing;
import jbuild.rules.Rule;
import org.jspecify.annotations.Nullable;

/**
 * The engine's reason for running a job, in the user's terms.
 *
 * @param file the file whose change it is, or nothing
 */
record Blame(String text, String file) {
  static Blame of(Project project, Job job, Reason reason, List<Execution.Source> sources) {
    Key cause = reason.cause();
    cause = cause != null && cause.kind() == Keys.OPTIONAL ? Keys.behind(cause) : cause;
    if (cause == null) {
      return new Blame(ownReason(job, reason), "");
    }
    if (cause.equals(Keys.ALWAYS)) {
      return new Blame("it always reruns", "");
    }
    Trace last = project.workshop().engine().trace(Keys.job(job));
    Blame narrower =
        switch (cause.kind()) {
          case Keys.FILE, Keys.SEEN, Keys.REWRITTEN -> ofFile(project, cause.name());
          case Keys.REMADE ->
              project.wouldRemake(cause.name())
                  ? ofFile(project, cause.name())
                  : new Blame(cause.name() + " was made again", cause.name());
          case Keys.UNION -> last == null ? null : ofSet(project, cause, last);
          case Keys.LISTING -> last == null ? null : ofListing(project, cause, last, sources);
          default -> null;
        };
    return narrower != null
        ? narrower
        : new Blame(Keys.describe(cause, project.workshop().names()) + " " + reason.text(), "");
  }

  private static String ownReason(Job job, Reason reason) {
    Rule rule = job.rule();
    if (reason.equals(Reason.NEW) && rule.task() && !rule.policy().once()) {
      return "it was asked for";
    }
    String doubt = rule.action() == null ? null : rule.action().doubt();
    return doubt != null && reason.equals(Reason.REDEFINED) ? doubt : reason.text();
  }

  private static Blame ofFile(Project project, String name) {
    return new Blame(
        name + (project.wouldRemake(name) ? " would be made again" : " changed"), name);
  }

  /** A trace has only a set's sum, but each file's state says since when it has had its content. */
  private static @Nullable Blame ofSet(Project project, Key set, Trace last) {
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
  private static @Nullable Blame ofListing(
      Project project, Key listing, Trace last, List<Execution.Source> sources) {
    Set<String> before = new LinkedHashSet<>();
    for (Trace.Dependency dependency : last.dependencies()) {
      if (dependency.key().kind() == Keys.FILE) {
        before.add(dependency.key().name());
      }
    }
    Listing now = project.plan().listing(listing.name());
    for (Execution.Source source : sources) {
      if (!before.remove(source.name()) && now.names().contains(source.name())) {
        return new Blame(source.name() + " is new", source.name());
      }
    }
    return before.stream()
        .filter(
            name ->
                project.plan().shapes().couldHave(now.selection(), name)
                    && !now.names().contains(name))
        .findFirst()
        .map(name -> new Blame(name + " is gone", ""))
        .orElse(null);
  }
}
