package jbuild.jobs;

import java.util.List;
import java.util.OptionalLong;
import jbuild.exec.Environment;
import jbuild.exec.Home;
import jbuild.graph.Computation;
import jbuild.graph.Key;
import jbuild.graph.Reason;
import jbuild.graph.Step;
import jbuild.keys.Keys;
import jbuild.rules.Shapes;
import jbuild.rules.TypedPaths;
import jbuild.rules.Variable;
import jbuild.rules.Variables;
import jbuild.text.Hash;

/** A variable's value, after those that it is made of and the files that its command needs. */
record VariableComputation(Project project, String name) implements Computation {
  @Override
  public Step start(Reason reason) {
    Variables variables = project.variables();
    List<Key> chooser =
        variables.source(name) instanceof Variable.Choice choice
            ? List.of(Keys.variable(choice.by()))
            : List.of();
    return Step.need(
        chooser,
        chosen ->
            Step.need(
                variables.uses(name).stream().map(Keys::variable).toList(), used -> finish()));
  }

  private Step finish() {
    Variables variables = project.variables();
    if (!(variables.source(name) instanceof Variable.Asked asked)) {
      return new Step.Done(variables.has(name) ? hash(variables.value(name)) : 0);
    }
    Demands needs =
        new Demands(
            project,
            project
                .plan()
                .shapes()
                .inputs(Shapes.Entry.of(asked.needs(), new TypedPaths(variables)::inputs), null));
    return Step.need(
        needs.built(),
        values -> {
          if (!project.forecast().pretended.isEmpty() && needs.wouldBeRemade()) {
            variables.assume(name);
            return new Step.Done(JobComputation.unknown());
          }
          Hash seen = new Hash();
          values.forEach(seen::add);
          return Step.run(() -> hash(variables.ask(name, asked, OptionalLong.of(seen.value()))));
        });
  }

  /** A value that may be used as a path in the home folder means another file when that moves. */
  private static long hash(List<String> value) {
    Hash hash = new Hash().add(value);
    if (value.stream().anyMatch(Home::beginsPattern)) {
      hash.add(String.valueOf(Environment.get(Home.VARIABLE)));
    }
    return hash.value();
  }
}
