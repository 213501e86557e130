package jbuild.jobs;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import jbuild.event.Event;
import jbuild.graph.Continuation;
import jbuild.graph.Key;
import jbuild.keys.Keys;
import jbuild.shell.ShellCommand;

/** What a dry run has found would run. */
final class DryRun {
  /** The ids of the jobs, whose outputs are therefore unknown. */
  final Set<String> pretended = new HashSet<>();

  /** The runs, of tasks too. */
  final Map<Key, JobHistory.Run> runs = new HashMap<>();

  private final List<JobSpec> withDepfiles = new ArrayList<>();
  private final Workshop workshop;

  DryRun(Workshop workshop) {
    this.workshop = workshop;
  }

  Continuation pretend(JobSpec spec) {
    List<String> commands = spec.commands().stream().map(ShellCommand::text).toList();
    workshop.listener().on(new Event.WouldRun(spec.name(), spec.rerunReason().text(), commands));
    runs.put(Keys.job(spec.job()), new JobHistory.Run(0, 0, spec.rerunReason(), commands, ""));
    if (spec.job().rule().task()) {
      return new Continuation.Done(spec.needs());
    }
    if (pretended.add(spec.job().id()) && spec.surroundings().depfile() != null) {
      withDepfiles.add(spec);
    }
    return new Continuation.Done(RuleJobComputation.unknown());
  }

  List<CompileCommand> compileCommands() {
    return withDepfiles.stream()
        .flatMap(spec -> CompileCommand.of(spec, workshop.names()).stream())
        .sorted(Comparator.comparing(CompileCommand::output))
        .toList();
  }
}
