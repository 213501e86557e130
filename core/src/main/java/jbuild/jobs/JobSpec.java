package jbuild.jobs;

import java.util.List;
import java.util.Map;
import jbuild.action.JobContext;
import jbuild.event.Event;
import jbuild.graph.Key;
import jbuild.plan.Job;
import jbuild.shell.ShellCommand;
import org.jspecify.annotations.Nullable;

/**
 * All that is settled about a job before it runs.
 *
 * @param cause the dependency whose change is the reason, if there is one
 * @param inputs the values that the graph has for the files that it will read
 * @param needs a hash of its needs, which is a task's value
 */
record JobSpec(
    Job job,
    Event.JobName name,
    RerunReason rerunReason,
    @Nullable Key cause,
    List<JobContext.Source> sources,
    List<ShellCommand> commands,
    Surroundings surroundings,
    Map<String, Long> inputs,
    long needs) {

  /** A rule's setting, filled in for one job. The folder and the depfile are names. */
  record Surroundings(String folder, Map<String, String> env, @Nullable String depfile) {}
}
