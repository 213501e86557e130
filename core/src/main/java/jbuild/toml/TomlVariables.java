package jbuild.toml;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import jbuild.shell.CommandTemplate;
import jbuild.text.Template;
import jbuild.variables.Variable;
import jbuild.variables.Variables;

/** Reads the table [vars]. */
final class TomlVariables {
  private TomlVariables() {}

  static Map<String, Variable> read(TomlSection vars) {
    Map<String, Variable> variables = new LinkedHashMap<>();
    for (String name : vars.keys()) {
      Variables.checkName(name, vars.placeOfKey(name));
      variables.put(
          name,
          vars.hasTable(name)
              ? computed(vars.section(name, "variable \"" + name + "\"", "a table"))
              : literal(vars, name));
    }
    return variables;
  }

  private static Variable.Literal literal(TomlSection section, String key) {
    return new Variable.Literal(
        section.placeOfValue(key), section.values(key), section.hasList(key));
  }

  private static Variable computed(TomlSection section) {
    String by = section.text("by");
    if (by != null) {
      Map<String, Variable.Literal> cases = new LinkedHashMap<>();
      section.keys().stream()
          .filter(key -> !key.equals("by"))
          .forEach(key -> cases.put(key, literal(section, key)));
      return new Variable.Choice(section.place(), by, cases);
    }
    String env = section.text("env");
    if (env != null) {
      section.allow(List.of("env", "default", "split"));
      Variable.Literal fallback = section.has("default") ? literal(section, "default") : null;
      return new Variable.Inherited(section.place(), env, fallback, section.flag("split", false));
    }
    section.allow(List.of("env", "default", "run", "needs", "split", "by"));
    Template run = section.template("run");
    if (run == null) {
      throw section.place().error(section.title() + " needs one of the keys env, run and by.");
    }
    section.allow(List.of("run", "needs", "split"));
    return new Variable.FromCommand(
        section.place(),
        new CommandTemplate(run),
        section.templates("needs"),
        section.flag("split", false));
  }
}
