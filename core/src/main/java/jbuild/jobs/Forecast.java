package jbuild.jobs;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import jbuild.event.Event;
import jbuild.exec.ShellCommand;
import jbuild.graph.Key;
import jbuild.graph.Step;
import jbuild.keys.Keys;

/** What a dry run has found would run. */
final class Forecast {
  /** The ids of the jobs, whose outputs are therefore unknown. */
  final Set<String> pretended = new HashSet<>();

  /** The runs, of tasks too. */
  final Map<Key, History.Run> runs = new HashMap<>();

  private final List<Order> withDepfiles = new ArrayList<>();
  private final Workshop workshop;

  Forecast(Workshop workshop) {
    this.workshop = workshop;
  }

  Step pretend(Order order) {
    List<String> commands = order.commands().stream().map(ShellCommand::text).toList();
    workshop.listener().on(new Event.WouldRun(order.name(), order.blame().text(), commands));
    runs.put(Keys.job(order.job()), new History.Run(0, 0, order.blame(), commands, ""));
    if (order.job().rule().task()) {
      return new Step.Done(order.needs());
    }
    if (pretended.add(order.job().id()) && order.surroundings().depfile() != null) {
      withDepfiles.add(order);
    }
    return new Step.Done(JobComputation.unknown());
  }

  List<CompileCommand> compileCommands() {
    return withDepfiles.stream()
        .flatMap(order -> CompileCommand.of(order, workshop.names()).stream())
        .sorted(Comparator.comparing(CompileCommand::output))
        .toList();
  }
}
