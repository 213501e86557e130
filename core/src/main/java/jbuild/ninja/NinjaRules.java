package jbuild.ninja;

import java.util.Collections;
import java.util.List;
import java.util.TreeMap;
import jbuild.errors.Place;
import jbuild.files.BuildFolder;
import jbuild.files.Names;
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
    manifest
        .edgesByRule()
        .forEach(
            (name, all) -> {
              List<BuildEdge> edges =
                  manifest.folder().isTop() || !all.get(0).isPhony()
                      ? all
                      : all.stream()
                          .filter(edge -> !onlyAllowsAbsence(edge, manifest.folder()))
                          .toList();
              if (!edges.isEmpty()) {
                definition.add(
                    rule(
                        manifest,
                        name,
                        edges.get(0).place(),
                        Collections.unmodifiableList(edges),
                        ""));
              }
            });
  }

  /**
   * Whether a phony edge of an included Ninja file stands for files elsewhere, as CMake writes for
   * its own inputs. It gets no job, since another build file may make those files.
   */
  private static boolean onlyAllowsAbsence(BuildEdge edge, BuildFolder folder) {
    return edge.files().inputs().isEmpty()
        && edge.files().orderOnly().isEmpty()
        && edge.outputs().stream().noneMatch(folder::holds);
  }

  /** What {@code --list} shows, each as a rule: the aliases, and the outputs that nothing uses. */
  public static List<Rule> targets(Manifest manifest, Names names) {
    return manifest.edges().stream()
        .filter(
            edge -> edge.isPhony() ? !edge.files().inputs().isEmpty() : !manifest.uses(edge.id()))
        .map(
            edge ->
                rule(
                    manifest,
                    names.from(manifest.folder().name(), edge.id()),
                    edge.place(),
                    List.of(),
                    edge.ruleName()))
        .map(rule -> rule.includedFrom(manifest.folder(), rule.origin()))
        .toList();
  }

  private static Rule rule(
      Manifest manifest, String name, Place place, List<ListedJob> edges, String help) {
    return new RuleBuilder(name, place, false)
        .set(RuleSetting.LISTED_JOBS, edges)
        .set(RuleSetting.HELP, help)
        .set(RuleSetting.REMOTE, false)
        .build(new Origin(manifest.files().iterator().next(), new TreeMap<>()));
  }
}
