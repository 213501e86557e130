package jbuild.ninja;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import jbuild.errors.Place;
import jbuild.model.ListedJob;
import jbuild.model.Origin;
import jbuild.model.Rule;
import jbuild.model.RuleSetting;
import jbuild.ninja.syntax.BuildEdge;
import jbuild.ninja.syntax.Manifest;
import jbuild.rulebuilder.DefinitionBuilder;
import jbuild.rulebuilder.RuleBuilder;

/** Declares the rules that stand for a Ninja file's build statements. */
public final class NinjaRules {
  private NinjaRules() {}

  /** Adds one rule for each Ninja rule that is used, with its edges as the rule's jobs. */
  public static void declare(Manifest manifest, DefinitionBuilder definition) {
    Map<String, List<ListedJob>> edgesByRule = new LinkedHashMap<>();
    for (BuildEdge edge : manifest.edges()) {
      edgesByRule.computeIfAbsent(edge.ruleName(), name -> new ArrayList<>()).add(edge);
    }
    edgesByRule.forEach(
        (name, edges) -> definition.add(rule(manifest, name, edges.get(0).place(), edges, "")));
  }

  /** What {@code --list} shows, each as a rule: the aliases, and the outputs that nothing uses. */
  public static List<Rule> targets(Manifest manifest) {
    return manifest.edges().stream()
        .filter(
            edge -> edge.isPhony() ? !edge.files().inputs().isEmpty() : !manifest.uses(edge.id()))
        .map(edge -> rule(manifest, edge.id(), edge.place(), List.of(), edge.ruleName()))
        .toList();
  }

  private static Rule rule(
      Manifest manifest, String name, Place place, List<ListedJob> edges, String help) {
    return new RuleBuilder(name, place, false)
        .set(RuleSetting.LISTED_JOBS, edges)
        .set(RuleSetting.HELP, help)
        .set(RuleSetting.CACHE, false)
        .set(RuleSetting.REMOTE, false)
        .build(new Origin(manifest.files().iterator().next(), new TreeMap<>()));
  }
}
