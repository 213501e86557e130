package jbuild.frontmatter;

import jbuild.errors.BadRequest;

/** Reads a whole file of YAML, TOML or JSON, into the values that {@link Fields} describes. */
public final class DataFile {
  private DataFile() {}

  /**
   * Reads a file's text in the format that its ending says.
   *
   * @throws BadRequest with the line of a mistake
   */
  public static Object read(String file, String written) {
    String text = written.replace("\r\n", "\n").replace('\r', '\n');
    if (file.endsWith(".toml")) {
      return TomlFrontMatter.readData(new DelimitedBlock(file, 0, text, ""));
    }
    // The YAML parser takes no tab for indentation, and JSON has none within a text.
    boolean json = file.endsWith(".json");
    return YamlFrontMatter.readData(
        new DelimitedBlock(file, 0, json ? text.replace('\t', ' ') : text, ""),
        json ? "JSON" : "YAML");
  }
}
