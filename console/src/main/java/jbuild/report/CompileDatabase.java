package jbuild.report;

import java.util.List;
import java.util.stream.Collectors;
import jbuild.print.Json;
import jbuild.run.CompileCommand;

/**
 * Writes compile_commands.json, from which clangd and similar tools learn how each source is
 * compiled.
 */
public final class CompileDatabase {

  /** The file's name in the project. */
  public static final String FILE = "compile_commands.json";

  private CompileDatabase() {}

  /** The file's text for the commands. */
  public static String of(List<CompileCommand> commands) {
    return commands.stream()
        .map(
            entry ->
                Json.object(
                    json -> {
                      json.writeStringField("directory", entry.folder().toString());
                      json.writeStringField("command", entry.command());
                      json.writeStringField("file", entry.source().toString());
                      json.writeStringField("output", entry.output().toString());
                    }))
        .collect(Collectors.joining(",\n", "[\n", "\n]\n"));
  }
}
