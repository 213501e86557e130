package jbuild.rulebuilder;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import jbuild.action.OracleDefinition;
import jbuild.errors.BadRequest;
import jbuild.errors.Place;
import jbuild.errors.Spelling;
import jbuild.files.BuildFolder;
import jbuild.model.BuildDefinition;
import jbuild.model.DefaultTargets;
import jbuild.model.Origin;
import jbuild.model.Rule;
import jbuild.model.RuleSetting;
import jbuild.model.SharingSettings;
import jbuild.text.Template;
import jbuild.variables.Variable;
import org.jspecify.annotations.Nullable;

/**
 * Collects what the build files of one folder declare, one file after another, and checks what can
 * only be checked across rules: names, pools and variables. Each included folder has a builder of
 * its own, and all add to one definition.
 */
public final class DefinitionBuilder {
  /**
   * An entry of {@code include}.
   *
   * @param folder the path as it is written
   * @param origin the build file that has it, and the variables that it may depend on
   */
  public record Include(String folder, Place place, Origin origin) {}

  /** The definition so far, which all the builders of a project share. */
  private final BuildDefinition project;

  private final BuildFolder folder;

  /** The origin of the entry that includes this folder, or null for the project's own. */
  private final @Nullable Origin includer;

  // What this folder declares, under the names that its build files have.
  private final Map<String, Rule> rules = new LinkedHashMap<>();
  private final Map<String, Variable> variables = new LinkedHashMap<>();
  private final Set<String> pools = new LinkedHashSet<>();
  private final List<Include> includes = new ArrayList<>();
  private @Nullable List<Template> defaults;
  private SharingSettings sharing = SharingSettings.NONE;

  /** Creates the builder for the project's own folder. */
  public DefinitionBuilder() {
    project =
        new BuildDefinition(
            new LinkedHashMap<>(),
            new LinkedHashMap<>(),
            new LinkedHashMap<>(),
            new HashMap<>(),
            new LinkedHashMap<>(),
            SharingSettings.NONE,
            new HashSet<>());
    folder = BuildFolder.TOP;
    includer = null;
  }

  private DefinitionBuilder(BuildDefinition project, String name, Origin includer) {
    this.project = project;
    this.folder = new BuildFolder(name, rules.keySet(), project.defaults().keySet());
    this.includer = includer;
  }

  /** Returns a builder for the folder with a name, which an entry of this one's includes. */
  public DefinitionBuilder forIncluded(String name, Include entry) {
    return new DefinitionBuilder(project, name, inProject(entry.origin()));
  }

  private Origin inProject(Origin own) {
    return includer == null ? own : includer.including(own);
  }

  /** The folder whose build files it takes. */
  public BuildFolder folder() {
    return folder;
  }

  /**
   * Adds a rule or a task.
   *
   * @throws BadRequest if another has its name
   */
  public void add(Rule own) {
    Rule rule = includer == null ? own : own.includedFrom(folder, inProject(own.origin()));
    Rule other = project.rules().put(rule.name(), rule);
    if (other != null) {
      throw rule.place()
          .error(rule + " has the name of the " + other + " at " + other.place() + ".");
    }
    rules.put(own.name(), rule);
  }

  /** How many rules, tasks and included folders have been added. */
  public int size() {
    return rules.size() + includes.size();
  }

  /** Notes a folder that is to be included once this folder's build files have been read. */
  public void include(Include entry) {
    includes.add(entry);
  }

  /** The entries of {@code include}, in order. */
  public List<Include> includes() {
    return List.copyOf(includes);
  }

  /** Declares a variable, unless an earlier declaration has that name. */
  public void variable(String name, Variable variable) {
    variables.putIfAbsent(name, variable);
    project.variables().putIfAbsent(folder.qualify(name), variable);
  }

  /** A live view of the variables that all the project's build files have declared. */
  public Map<String, Variable> variables() {
    return Collections.unmodifiableMap(project.variables());
  }

  /**
   * Declares a pool.
   *
   * @throws BadRequest if it is empty, or was declared before
   */
  public void pool(String name, int size, Place place) {
    if (size < 1 || !pools.add(name)) {
      throw place.error(
          "the pool \"" + name + "\" must be declared once, with a size of 1 or more.");
    }
    project.pools().put(folder.qualify(name), size);
  }

  /** Declares an oracle, under the name that the graph has for it. */
  public void oracle(String name, OracleDefinition oracle) {
    project.oracles().put(name, oracle);
  }

  /** Adds to what is built when no target is named. Until this is called, that is every rule. */
  public void addDefaults(List<Template> targets) {
    defaults = defaults == null ? new ArrayList<>() : defaults;
    defaults.addAll(targets);
  }

  /** Sets the cache and the cluster. Only those of the project's own folder count. */
  public void sharing(SharingSettings settings) {
    sharing = settings;
  }

  /** Says whether wildcards skip the sources that git ignores. */
  public void gitignore(boolean skip) {
    if (skip) {
      project.gitignore().add(folder.name());
    } else {
      project.gitignore().remove(folder.name());
    }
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
   * Checks all that this folder has declared, and returns the project's definition so far.
   *
   * @param included the names of the folders that its {@link #includes} have led to
   * @throws BadRequest at the first mistake
   */
  public BuildDefinition build(List<String> included) {
    TemplateChecks checks = new TemplateChecks(variables);
    for (Rule rule : rules.values()) {
      checks.check(rule);
      checkPool(rule);
    }
    checks.checkVariables();
    checks.checkDefaults(defaults == null ? List.of() : defaults);
    project.defaults().put(folder.name(), new DefaultTargets(folder, defaults, included));
    return new BuildDefinition(
        project.rules(),
        project.variables(),
        project.pools(),
        project.oracles(),
        project.defaults(),
        sharing,
        project.gitignore());
  }

  private void checkPool(Rule rule) {
    String pool = rule.find(RuleSetting.POOL);
    if (pool != null && !pools.contains(pool)) {
      throw rule.place()
          .error(
              "%s uses the pool \"%s\", which is not in [pools].%s"
                  .formatted(rule, pool, Spelling.suggest(pool, pools)));
    }
  }
}
