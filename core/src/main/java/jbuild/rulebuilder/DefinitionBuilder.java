package jbuild.rulebuilder;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import jbuild.action.OracleDefinition;
import jbuild.errors.BadRequest;
import jbuild.errors.Place;
import jbuild.errors.Spelling;
import jbuild.model.BuildDefinition;
import jbuild.model.Rule;
import jbuild.model.RuleSetting;
import jbuild.model.SharingSettings;
import jbuild.text.Template;
import jbuild.variables.Variable;
import org.jspecify.annotations.Nullable;

/**
 * Collects what a project's build files declare, one file after another, and checks what can only
 * be checked across rules: names, pools and variables.
 */
public final class DefinitionBuilder {
  private final Map<String, Rule> rules = new LinkedHashMap<>();
  private final Map<String, Variable> variables = new LinkedHashMap<>();
  private final Map<String, Integer> pools = new LinkedHashMap<>();
  private final Map<String, OracleDefinition> oracles = new HashMap<>();
  private @Nullable List<Template> defaults;
  private SharingSettings sharing = SharingSettings.NONE;
  private boolean gitignore;

  /**
   * Adds a rule or a task.
   *
   * @throws BadRequest if another has its name
   */
  public void add(Rule rule) {
    Rule other = rules.put(rule.name(), rule);
    if (other != null) {
      throw rule.place()
          .error(rule + " has the name of the " + other + " at " + other.place() + ".");
    }
  }

  /** How many rules and tasks have been added. */
  public int size() {
    return rules.size();
  }

  /** Declares a variable, unless an earlier declaration has that name. */
  public void variable(String name, Variable variable) {
    variables.putIfAbsent(name, variable);
  }

  /** A live view of the variables that have been declared. */
  public Map<String, Variable> variables() {
    return Collections.unmodifiableMap(variables);
  }

  /**
   * Declares a pool.
   *
   * @throws BadRequest if it is empty, or was declared before
   */
  public void pool(String name, int size, Place place) {
    if (size < 1 || pools.putIfAbsent(name, size) != null) {
      throw place.error(
          "the pool \"" + name + "\" must be declared once, with a size of 1 or more.");
    }
  }

  /** Declares an oracle. */
  public void oracle(String name, OracleDefinition oracle) {
    oracles.put(name, oracle);
  }

  /** Adds to what is built when no target is named. Until this is called, that is every rule. */
  public void addDefaults(List<Template> targets) {
    defaults = defaults == null ? new ArrayList<>() : defaults;
    defaults.addAll(targets);
  }

  /** Sets the cache and the cluster. */
  public void sharing(SharingSettings settings) {
    sharing = settings;
  }

  /** Says whether wildcards skip the sources that git ignores. */
  public void gitignore(boolean skip) {
    gitignore = skip;
  }

  /**
   * Makes sure that the variables so far can be worked out, as they must be before Build.java runs.
   *
   * @throws BadRequest if not
   */
  public void checkVariables() {
    new TemplateChecks(variables).checkVariables();
  }

  /**
   * Checks all that was declared, and returns it.
   *
   * @throws BadRequest at the first mistake
   */
  public BuildDefinition build() {
    TemplateChecks checks = new TemplateChecks(variables);
    for (Rule rule : rules.values()) {
      checks.check(rule);
      checkPool(rule);
    }
    checks.checkVariables();
    checks.checkDefaults(defaults == null ? List.of() : defaults);
    return new BuildDefinition(rules, variables, pools, oracles, defaults, sharing, gitignore);
  }

  private void checkPool(Rule rule) {
    String pool = rule.find(RuleSetting.POOL);
    if (pool != null && !pools.containsKey(pool)) {
      throw rule.place()
          .error(
              "%s uses the pool \"%s\", which is not in [pools].%s"
                  .formatted(rule, pool, Spelling.suggest(pool, pools.keySet())));
    }
  }
}
