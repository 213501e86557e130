package jbuild.toml;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import jbuild.extension.Extension;
import jbuild.extension.ExtensionTable;
import jbuild.rulebuilder.DefinitionBuilder;
import jbuild.text.Template;
import jbuild.variables.Variable;
import jbuild.variables.Variables;

/** Reads the tables that {@link Extension}s add. */
final class TomlExtensions {
  private TomlExtensions() {}

  /** Checks an extension's table, and declares a variable for each of its keys. */
  static ExtensionTable read(
      Extension extension, TomlSection top, DefinitionBuilder definition, Path project) {
    String title = "[" + extension.table() + "]";
    TomlSection section = top.section(extension.table(), title, "a table: " + title);
    section.allow(extension.keys().keySet());
    Map<String, Template> values = new LinkedHashMap<>();
    extension
        .keys()
        .forEach(
            (key, fallback) ->
                values.put(
                    key,
                    section.has(key)
                        ? value(section, key, fallback, definition)
                        : Template.plain(fallback.toString(), section.place())));
    ExtensionTable table = new ExtensionTable(extension, section.place(), values, project);
    values.forEach(
        (key, value) ->
            definition.variable(
                table.variable(key), new Variable.Literal(value.place(), List.of(value), false)));
    return table;
  }

  private static Template value(
      TomlSection section, String key, Object fallback, DefinitionBuilder definition) {
    if (fallback instanceof String) {
      return requireNonNull(section.template(key));
    }
    Template given = section.hasText(key) ? section.template(key) : null;
    if (given == null || given.placeholders().isEmpty()) {
      String value =
          fallback instanceof Boolean
              ? String.valueOf(section.flag(key, false))
              : String.valueOf(section.count(key, 1));
      return Template.plain(value, section.placeOfValue(key));
    }
    // In drafts = "{{drafts}}" the variable needs no declaration, and has the key's default.
    if (given.parts().size() == 1 && Template.isName(given.placeholders().get(0).name())) {
      Template plain = Template.plain(fallback.toString(), given.place());
      Variables.checkName(given.placeholders().get(0).name(), given.place());
      definition.variable(
          given.placeholders().get(0).name(),
          new Variable.Literal(given.place(), List.of(plain), false));
    }
    return given;
  }
}
