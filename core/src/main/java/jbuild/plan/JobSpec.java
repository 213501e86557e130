package jbuild.plan;

import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import jbuild.action.JobContext;
import jbuild.event.Event;
import jbuild.graph.DirtyReason;
import jbuild.shell.ShellCommand;
import org.jspecify.annotations.Nullable;

/**
 * All that is settled about a job once its inputs are built, and before it runs.
 *
 * @param reason why the graph wants it to run
 * @param folder the name of the folder that its commands run in
 * @param env the environment variables that its rule sets
 * @param inputs the values that the graph has for the files that it will read
 * @param after lists, on the engine's thread, the files that it only waits for
 * @param needs a hash of its inputs' values, which is a task's own value
 */
public record JobSpec(
    Job job,
    Event.JobName name,
    DirtyReason reason,
    List<JobContext.Source> sources,
    List<ShellCommand> commands,
    String folder,
    Map<String, String> env,
    @Nullable String depfile,
    Map<String, Long> inputs,
    Supplier<List<String>> after,
    long needs) {
  /** The texts of its commands. */
  public List<String> commandLines() {
    return commands.stream().map(ShellCommand::text).toList();
  }
}
