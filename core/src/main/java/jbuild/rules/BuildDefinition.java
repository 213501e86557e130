package jbuild.rules;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import jbuild.errors.BadRequest;
import jbuild.errors.Spelling;
import jbuild.text.Template;
import org.jspecify.annotations.Nullable;

/**
 * All that the build files declare.
 *
 * @param defaults what is built when no target is named, or null for every rule
 */
public record BuildDefinition(
    Map<String, Rule> rules,
    Map<String, Variable> variables,
    Map<String, Integer> pools,
    Map<String, OracleDefinition> oracles,
    @Nullable List<Template> defaults,
    SharingSettings sharing) {

  private static final int DEEPEST_VARIABLE = 256;

  /** A build with nothing in it. */
  public static final BuildDefinition EMPTY =
      new BuildDefinition(Map.of(), Map.of(), Map.of(), Map.of(), null, SharingSettings.NONE);

  /**
   * Some rules and tasks by their names, in order.
   *
   * @throws BadRequest if two share a name, or one has a name that would be read as something else
   */
  public static Map<String, Rule> byName(Collection<Rule> all) {
    Map<String, Rule> rules = new LinkedHashMap<>();
    for (Rule rule : all) {
      if (!rule.name().matches("[^-!./\\p{Cntrl}*{}=][^/\\p{Cntrl}*{}=]*")) {
        throw rule.place()
            .error(
                rule + " needs another name: without / * { } =, and with none of - ! . in front.");
      }
      Rule other = rules.put(rule.name(), rule);
      if (other != null) {
        throw rule.place()
            .error(rule + " has the name of the " + other + " at " + other.place() + ".");
      }
    }
    return rules;
  }

  /**
   * Looks for names that lead nowhere.
   *
   * @throws BadRequest at the first one
   */
  public void check() {
    for (Rule rule : rules.values()) {
      check(rule);
    }
    checkVariables();
    checkText("default", defaults == null ? List.of() : defaults);
    checkPlain("default", defaults == null ? List.of() : defaults);
  }

  /**
   * Makes sure that the variables can be worked out.
   *
   * @throws BadRequest if not
   */
  public void checkVariables() {
    variables.forEach(
        (name, variable) -> checkPlain("variable \"" + name + "\"", variable.templates()));
    Map<String, Integer> depths = new HashMap<>();
    variables.keySet().forEach(name -> depthOf(name, new ArrayList<>(), depths));
  }

  private static void checkText(String user, List<Template> templates) {
    for (Template template : templates) {
      if (template.source().indexOf('\0') >= 0) {
        throw template
            .place()
            .error(user + " has a NUL character, which no path or command can hold.");
      }
    }
  }

  private void check(Rule rule) {
    Stream.of(rule.paths().from(), rule.paths().to(), rule.jobTemplates())
        .forEach(templates -> checkText(rule.toString(), templates));
    checkPlain("the from of " + rule, rule.paths().from());
    checkPlain("the to of " + rule, rule.paths().to());
    for (Template template : rule.jobTemplates()) {
      for (Template.Hole hole : template.holes()) {
        if (Placeholders.belongsToJob(hole)) {
          checkJobs(rule, template, hole);
        } else {
          checkVariable(rule.toString(), template, hole);
        }
      }
    }
    if (rule.policy().ready() != null
        && (rule.action() == null || rule.action().templates().isEmpty() || rule.policy().once())) {
      throw rule.place()
          .error(rule + " is a service, so it needs a shell command to run, and cannot have once.");
    }
    if (rule.setting().trace()
        && (rule.policy().ready() != null || rule.action() == null || rule.action().isAtomic())) {
      throw rule.place().error(rule + " has trace, which is for commands that run to their end.");
    }
    Template depfile = rule.setting().depfile();
    boolean manyJobs =
        rule.paths().to().stream().anyMatch(to -> to.source().matches("(.*[^\\\\])?\\*.*"));
    if (depfile != null
        && manyJobs
        && depfile.holes().stream().noneMatch(Placeholders::belongsToJob)) {
      throw depfile
          .place()
          .error(
              rule + " has many jobs, which would all write this one depfile. Name it {{out}}.d.");
    }
    String pool = rule.policy().pool();
    if (pool != null && !pools.containsKey(pool)) {
      throw rule.place()
          .error(
              "%s uses the pool \"%s\", which is not in [pools].%s"
                  .formatted(rule, pool, Spelling.suggest(pool, pools.keySet())));
    }
  }

  private static void checkJobs(Rule rule, Template template, Template.Hole hole) {
    String uses = rule + " uses " + hole;
    if (rule.task()) {
      throw template.place().error(uses + ", but a task has no from and no to. Write the path.");
    }
    if (hole.name().equals("in") && rule.paths().from().isEmpty()) {
      throw template.place().error(uses + ", but has no from.");
    }
    List<String> selectors = hole.selectors();
    if (ResponseFile.isMeantBy(hole) && Placeholders.isPath(hole)) {
      Action action = rule.action();
      boolean inCommand =
          action != null && !action.isAtomic() && action.templates().contains(template);
      if (!inCommand || selectors.indexOf(ResponseFile.SELECTOR) < selectors.size() - 1) {
        throw template.place().error(uses + ", but .rsp can only end a placeholder in run.");
      }
      selectors = selectors.subList(0, selectors.size() - 1);
    }
    for (String selector : selectors) {
      if (!Placeholders.isPath(hole)) {
        throw template.place().error(uses + ", but only in and out have parts.");
      }
      if (!Placeholders.isNumber(selector) && !Placeholders.parts().contains(selector)) {
        throw template
            .place()
            .error(
                uses
                    + ", but a path has only .dir, .name, .stem, .rsp and .1, .2 and so on."
                    + Spelling.suggest(selector, Placeholders.parts()));
      }
    }
  }

  private void checkPlain(String user, List<Template> templates) {
    for (Template template : templates) {
      for (Template.Hole hole : template.holes()) {
        if (Placeholders.belongsToJob(hole)) {
          throw template
              .place()
              .error(
                  "%s uses %s, but only variables can stand here. To name outputs after inputs, put"
                          .formatted(user, hole)
                      + " the same wildcards into from and to.");
        }
        checkVariable(user, template, hole);
      }
    }
  }

  private void checkVariable(String user, Template template, Template.Hole hole) {
    if (!variables.containsKey(hole.name()) && !hole.name().equals(Variables.ARGS)) {
      Set<String> known = new HashSet<>(variables.keySet());
      known.addAll(List.of("in", "out", Variables.ARGS));
      String cure =
          Spelling.nearest(hole.name(), known)
              .map(name -> "Did you mean {{" + name + "}}?")
              .orElse("Add it to [vars], or write {{{{ for plain braces.");
      throw template.place().error(user + " uses " + hole + ", which is not defined. " + cure);
    }
    if (!hole.selectors().isEmpty()) {
      throw template.place().error(user + " uses " + hole + ", but only in and out have parts.");
    }
  }

  /** The length of the longest chain of variables that begins with one. */
  private int depthOf(String name, List<String> path, Map<String, Integer> depths) {
    Variable variable = variables.get(name);
    if (variable == null) {
      return 0;
    }
    int depth = depths.getOrDefault(name, 1);
    if (path.size() + depth > DEEPEST_VARIABLE) {
      throw variable
          .place()
          .error(
              "variables may use one another "
                  + DEEPEST_VARIABLE
                  + " deep, and \""
                  + name
                  + "\" lies deeper.");
    } else if (depths.containsKey(name)) {
      return depth;
    }
    int first = path.indexOf(name);
    path.add(name);
    if (first >= 0) {
      String cycle = String.join(" -> ", path.subList(first, path.size()));
      throw variable.place().error("variables are defined by one another: " + cycle + ".");
    }
    for (String used : Variables.namesIn(variable.templates())) {
      depth = Math.max(depth, 1 + depthOf(used, path, depths));
    }
    path.remove(path.size() - 1);
    depths.put(name, depth);
    return depth;
  }
}
