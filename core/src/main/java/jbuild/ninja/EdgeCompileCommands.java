package jbuild.ninja;

import java.util.List;
import java.util.regex.Pattern;
import jbuild.files.Names;
import jbuild.ninja.syntax.Manifest;
import jbuild.run.CompileCommand;

/** Finds the edges that compile a source, for compile_commands.json. */
final class EdgeCompileCommands {
  static final Pattern C_FAMILY =
      Pattern.compile("(?s).*\\.(c|C|cc|cpp|cxx|c\\+\\+|cppm|ixx|m|mm|cu|hip|S)");

  private EdgeCompileCommands() {}

  /**
   * Those of the edges that have {@code deps}, or a source in the C family as their first input.
   */
  static List<CompileCommand> of(Manifest manifest, Names names) {
    return manifest.edges().stream()
        .filter(edge -> !edge.isPhony() && !edge.explicitInputs().isEmpty())
        .filter(
            edge ->
                C_FAMILY.matcher(edge.explicitInputs().get(0)).matches()
                    || (edge.has("deps")
                        && !edge.explicitInputs().get(0).matches("(?s).*\\.(o|obj)")))
        .map(
            edge ->
                new CompileCommand(
                    names.path(manifest.folder().name()),
                    edge.commandWithoutResponseFile(),
                    names.path(manifest.nameOf(edge.explicitInputs().get(0))),
                    names.path(edge.id())))
        .toList();
  }
}
