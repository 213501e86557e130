package jbuild.keys;

import java.util.List;
import java.util.OptionalLong;
import jbuild.action.PathExpander;
import jbuild.environment.Environment;
import jbuild.environment.HomeFolder;
import jbuild.graph.Computation;
import jbuild.graph.Continuation;
import jbuild.graph.DirtyReason;
import jbuild.graph.Engine;
import jbuild.graph.Key;
import jbuild.plan.Plan;
import jbuild.plan.RuleResolver;
import jbuild.text.Hash;
import jbuild.variables.Variable;
import jbuild.variables.Variables;

/**
 * Computes a variable's value, after the variables that it uses and the files that its command
 * needs.
 */
record VariableComputation(Plan plan, Engine engine, DryRunEffects dryRun, String name)
    implements Computation {
  @Override
  public Continuation start(DirtyReason reason) {
    Variables variables = plan.resolver().variables();
    List<Key> chooser =
        variables.source(name) instanceof Variable.Choice choice
            ? List.of(Keys.variable(Variables.nameIn(variables.folderOf(name), choice.by())))
            : List.of();
    return Continuation.need(
        chooser,
        chosen ->
            Continuation.need(
                variables.uses(name).stream().map(Keys::variable).toList(), used -> finish()));
  }

  private Continuation finish() {
    Variables variables = plan.resolver().variables();
    if (!(variables.source(name) instanceof Variable.FromCommand asked)) {
      return new Continuation.Done(variables.has(name) ? hash(variables.value(name)) : 0);
    }
    InputGroup needs =
        new InputGroup(
            plan,
            engine,
            plan.resolver()
                .inputs(
                    RuleResolver.Entry.of(
                        asked.needs(),
                        new PathExpander(variables, variables.folderOf(name))::inputs),
                    null));
    return Continuation.need(
        needs.built(),
        values -> {
          if (dryRun.wouldRunAny() && needs.wouldBeRemade(dryRun)) {
            variables.assume(name);
            return new Continuation.Done(Keys.unknownValue());
          }
          Hash seen = new Hash();
          values.forEach(seen::add);
          return Continuation.run(
              () -> hash(variables.ask(name, asked, OptionalLong.of(seen.value()))));
        });
  }

  /** Hashes a value. If it may be a path in the home folder, that folder's location counts too. */
  private static long hash(List<String> value) {
    Hash hash = new Hash().add(value);
    if (value.stream().anyMatch(HomeFolder::beginsPattern)) {
      hash.add(String.valueOf(Environment.get(HomeFolder.VARIABLE)));
    }
    return hash.value();
  }
}
