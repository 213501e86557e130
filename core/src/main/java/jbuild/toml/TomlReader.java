package jbuild.toml;

import java.nio.file.Path;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Stream;
import jbuild.errors.BadRequest;
import jbuild.errors.Place;
import jbuild.extension.Extension;
import jbuild.extension.ExtensionTable;
import jbuild.model.Origin;
import jbuild.rulebuilder.DefinitionBuilder;
import jbuild.text.Template;

/** Reads jbuild.toml. */
public final class TomlReader {
  private static final List<String> KEYS =
      List.of(
          "default", "include", "gitignore", "vars", "pools", "rule", "task", "cache", "remote");

  private TomlReader() {}

  /**
   * Reads the text of a file, and adds what it declares to a definition.
   *
   * @param project the folder of the outermost project
   * @return the tables of extensions, whose rules are still to be declared
   * @throws BadRequest at the first mistake
   */
  public static List<ExtensionTable> read(
      String written, String file, DefinitionBuilder definition, Path project, TomlCache cache) {
    String text = written.replace("\r\n", "\n");
    TomlTree.Table toml = (TomlTree.Table) cache.parse(text, file).value();
    TomlSection top =
        new TomlSection(toml, "the build file", new Place(file, 0, 0), text.lines().toList());
    // Looking for extensions takes time, which most build files need not spend.
    List<Extension> extensions = KEYS.containsAll(top.keys()) ? List.of() : Extension.all();
    top.allow(Stream.concat(KEYS.stream(), extensions.stream().map(Extension::table)).toList());
    TomlSection pools = top.section("pools", "[pools]", "a table: [pools]");
    pools
        .keys()
        .forEach(name -> definition.pool(name, pools.count(name, 1), pools.placeOfKey(name)));
    TomlRules.read(top).forEach(definition::add);
    TomlVariables.read(top.section("vars", "[vars]", "a table: [vars]"))
        .forEach(definition::variable);
    if (top.has("default")) {
      definition.addDefaults(top.templates("default"));
    }
    for (Template entry : top.templates("include")) {
      definition.include(
          new DefinitionBuilder.Include(
              entry.source(), entry.place(), new Origin(file, new TreeMap<>())));
    }
    definition.gitignore(top.flag("gitignore", false));
    definition.sharing(TomlSharing.read(top));
    return extensions.stream()
        .filter(extension -> top.has(extension.table()))
        .map(extension -> TomlExtensions.read(extension, top, definition, project))
        .toList();
  }

  /**
   * The entries of a file's {@code include}, without any checks. A text that is not valid TOML has
   * none.
   */
  public static List<String> includesIn(String text) {
    TomlTree include;
    try {
      include =
          text.contains("include")
              ? ((TomlTree.Table) TomlTree.Parser.parse(text.replace("\r\n", "\n"), "").value())
                  .entries()
                  .get("include")
              : null;
    } catch (BadRequest e) {
      return List.of();
    }
    Stream<TomlTree> entries =
        include != null && include.value() instanceof TomlTree.Array array
            ? array.items().stream()
            : Stream.ofNullable(include);
    return entries
        .map(TomlTree::value)
        .filter(String.class::isInstance)
        .map(String.class::cast)
        .toList();
  }
}
