package jbuild.report;

import java.util.List;
import java.util.stream.Collectors;
import jbuild.print.Json;
import jbuild.run.CompileCommand;

/** The file from which clangd and its like learn how each source is compiled. */
public final class CompileDatabase {
  /** Its name. */
  public static final String FILE = "compile_commands.json";

  private CompileDatabase() {}

  /** Its text. */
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
