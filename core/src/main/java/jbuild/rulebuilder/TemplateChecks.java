package jbuild.rulebuilder;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import jbuild.action.Action;
import jbuild.action.Placeholders;
import jbuild.action.ResponseFile;
import jbuild.errors.Spelling;
import jbuild.files.BuildFolder;
import jbuild.model.Rule;
import jbuild.model.RuleSetting;
import jbuild.text.Template;
import jbuild.variables.Variable;
import jbuild.variables.Variables;

/**
 * Checks the placeholders in a build's texts: that each is defined, and may stand where it does.
 */
final class TemplateChecks {
  private static final int DEEPEST_VARIABLE = 256;

  private final Map<String, Variable> variables;

  TemplateChecks(Map<String, Variable> variables) {
    this.variables = variables;
  }

  /** Makes sure that the variables use only one another, and not in a cycle. */
  void checkVariables() {
    variables.forEach(
        (name, variable) ->
            checkOnlyVariables(
                name.startsWith("[") ? name : "variable \"" + name + "\"", variable.templates()));
    Map<String, Integer> depths = new HashMap<>();
    variables.keySet().forEach(name -> depthOf(name, new ArrayList<>(), depths));
  }

  void checkDefaults(List<Template> defaults) {
    checkText("default", defaults);
    checkOnlyVariables("default", defaults);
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

  void check(Rule rule) {
    Stream.of(rule.get(RuleSetting.FROM), rule.get(RuleSetting.TO), rule.jobTemplates())
        .forEach(templates -> checkText(rule.toString(), templates));
    checkOnlyVariables("the from of " + rule, rule.get(RuleSetting.FROM));
    checkOnlyVariables("the to of " + rule, rule.get(RuleSetting.TO));
    for (Template template : rule.jobTemplates()) {
      for (Template.Placeholder placeholder : template.placeholders()) {
        if (placeholder.belongsToJob()) {
          checkJobPlaceholder(rule, template, placeholder);
        } else {
          checkVariable(rule.toString(), template, placeholder);
        }
      }
    }
  }

  private static void checkJobPlaceholder(
      Rule rule, Template template, Template.Placeholder placeholder) {
    String uses = rule + " uses " + placeholder;
    if (rule.task() && placeholder.name().equals("out")) {
      throw template.place().error(uses + ", but a task has no to. Write the path.");
    }
    if (rule.task() && placeholder.isMatch() && !rule.get(RuleSetting.EACH)) {
      throw template.place().error(uses + ", but only with each does a task match wildcards.");
    }
    if (placeholder.name().equals("in") && rule.get(RuleSetting.FROM).isEmpty()) {
      throw template.place().error(uses + ", but has no from.");
    }
    List<String> selectors = placeholder.selectors();
    if (ResponseFile.isMeantBy(placeholder) && placeholder.isPath()) {
      Action action = rule.action();
      boolean inCommand =
          action != null && !action.isAtomic() && action.templates().contains(template);
      if (!inCommand || selectors.indexOf(ResponseFile.SELECTOR) < selectors.size() - 1) {
        throw template.place().error(uses + ", but .rsp can only end a placeholder in run.");
      }
      selectors = selectors.subList(0, selectors.size() - 1);
    }
    for (String selector : selectors) {
      if (!placeholder.isPath()) {
        throw template.place().error(uses + ", but only in and out have parts.");
      }
      if (!Template.isNumber(selector) && !Placeholders.PARTS.contains(selector)) {
        throw template
            .place()
            .error(
                uses
                    + ", but a path has only .dir, .name, .stem, .rsp and .1, .2 and so on."
                    + Spelling.suggest(selector, Placeholders.PARTS));
      }
    }
  }

  private void checkOnlyVariables(String user, List<Template> templates) {
    for (Template template : templates) {
      for (Template.Placeholder placeholder : template.placeholders()) {
        if (placeholder.belongsToJob()) {
          throw template
              .place()
              .error(
                  "%s uses %s, but only variables can stand here. To name outputs after inputs, put"
                          .formatted(user, placeholder)
                      + " the same wildcards into from and to.");
        }
        checkVariable(user, template, placeholder);
      }
    }
  }

  private void checkVariable(String user, Template template, Template.Placeholder placeholder) {
    if (!variables.containsKey(placeholder.name()) && !placeholder.name().equals(Variables.ARGS)) {
      Set<String> known = new HashSet<>(variables.keySet());
      known.addAll(List.of("in", "out", Variables.ARGS));
      String cure =
          Spelling.nearest(placeholder.name(), known)
              .map(name -> "Did you mean {{" + name + "}}?")
              .orElse("Add it to [vars], or write {{{{ for plain braces.");
      throw template
          .place()
          .error(user + " uses " + placeholder + ", which is not defined. " + cure);
    }
    if (!placeholder.selectors().isEmpty()) {
      throw template
          .place()
          .error(user + " uses " + placeholder + ", but only in and out have parts.");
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
    for (String used : Variables.namesIn(variable.templates(), BuildFolder.TOP)) {
      depth = Math.max(depth, 1 + depthOf(used, path, depths));
    }
    path.remove(path.size() - 1);
    depths.put(name, depth);
    return depth;
  }
}
