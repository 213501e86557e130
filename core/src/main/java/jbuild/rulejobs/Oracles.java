package jbuild.rulejobs;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import jbuild.action.OracleDefinition;
import jbuild.graph.Computation;
import jbuild.graph.Engine;
import jbuild.graph.Key;
import jbuild.keys.DryRunEffects;
import jbuild.model.BuildDefinition;
import jbuild.model.Rule;
import jbuild.run.JobSource;
import jbuild.store.Table;
import jbuild.track.UnstableInputs;

/**
 * The oracles of one reading of the build files, with their answers.
 *
 * @param stored the answers of cached oracles in their stored form, by the names of their keys
 */
public record Oracles(
    Map<String, OracleDefinition> byName,
    OracleAnswers answers,
    Table<byte[]> stored,
    UnstableInputs unstableInputs,
    DryRunEffects dryRun) {
  /** Collects the oracles that the build files declare, and those of the steps that they use. */
  public static Oracles of(
      BuildDefinition definition,
      Engine engine,
      Table<byte[]> stored,
      UnstableInputs unstableInputs,
      DryRunEffects dryRun) {
    Map<String, OracleDefinition> byName = new HashMap<>(definition.oracles());
    definition.rules().values().stream()
        .map(Rule::action)
        .filter(Objects::nonNull)
        .forEach(action -> byName.putAll(action.oracles()));
    return new Oracles(byName, new OracleAnswers(engine), stored, unstableInputs, dryRun);
  }

  Computation computation(Key key, BuildView build) {
    int end = key.name().indexOf('\0');
    OracleDefinition oracle = byName.get(key.name().substring(0, end));
    String question = key.name().substring(end + 1);
    return oracle == null || !oracle.understands(question)
        ? JobSource.GONE
        : new OracleComputation(key, oracle, question, build, this);
  }
}
