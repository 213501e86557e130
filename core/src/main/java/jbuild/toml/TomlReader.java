package jbuild.toml;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import jbuild.errors.BadRequest;
import jbuild.errors.Place;
import jbuild.rules.BuildDefinition;
import org.tomlj.Toml;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseOptions;
import org.tomlj.TomlParseResult;

/** Reads jbuild.toml. */
public final class TomlReader {
  private static final List<String> KEYS =
      List.of("default", "vars", "pools", "rule", "task", "cache", "remote");

  private TomlReader() {}

  /**
   * Reads the text of a file.
   *
   * @throws BadRequest at the first mistake
   */
  public static BuildDefinition read(String written, String file) {
    String text = written.replace("\r\n", "\n");
    TomlParseResult toml = Toml.parse(text, TomlParseOptions.sourceless());
    if (toml.hasErrors()) {
      TomlParseError error = toml.errors().get(0);
      throw new Place(file, error.position().line(), error.position().column())
          .error("this is not valid TOML. " + error.getMessage());
    }
    TomlSection top =
        new TomlSection(toml, "the build file", new Place(file, 0, 0), text.lines().toList());
    top.allow(KEYS, Map.of());
    TomlSection pools = top.section("pools", "[pools]", "a table: [pools]");
    Map<String, Integer> sizes = new LinkedHashMap<>();
    pools.keys().forEach(name -> sizes.put(name, pools.count(name, 1)));
    return new BuildDefinition(
        TomlRules.read(top),
        TomlVariables.read(top.section("vars", "[vars]", "a table: [vars]")),
        sizes,
        Map.of(),
        top.has("default") ? top.templates("default") : null,
        TomlSharing.read(top));
  }
}
