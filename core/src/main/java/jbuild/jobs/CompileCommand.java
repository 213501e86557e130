package jbuild.jobs;

import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import jbuild.files.Names;
import jbuild.ninja.syntax.BuildEdge;
import jbuild.ninja.syntax.Manifest;
import jbuild.shell.ShellCommand;

/** How one source is compiled, for tools that read C as its compiler does. Paths are absolute. */
public record CompileCommand(Path folder, String command, Path source, Path output) {
  private static final Pattern C_FAMILY =
      Pattern.compile("(?s).*\\.(c|C|cc|cpp|cxx|c\\+\\+|cppm|ixx|m|mm|cu|hip|S)");

  /** Those of a job that has a depfile: for each source, the first command that names it. */
  static List<CompileCommand> of(JobSpec spec, Names names) {
    if (spec.surroundings().depfile() == null || spec.commands().isEmpty()) {
      return List.of();
    }
    return spec.sources().stream()
        .map(
            source -> {
              ShellCommand command =
                  spec.commands().stream()
                      .filter(one -> one.text().contains(Names.last(source.name())))
                      .findFirst()
                      .orElse(spec.commands().get(0));
              return new CompileCommand(
                  names.path(spec.surroundings().folder()),
                  command.text(),
                  names.path(source.name()),
                  names.path(spec.job().target()));
            })
        .toList();
  }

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
                    names.root(),
                    withoutResponseFile(edge),
                    names.path(edge.explicitInputs().get(0)),
                    names.path(edge.id())))
        .toList();
  }

  private static String withoutResponseFile(BuildEdge edge) {
    String command = edge.text("command");
    return edge.has("rspfile")
        ? command.replace(
            "@" + edge.text("rspfile"), edge.text("rspfile_content").replace('\n', ' '))
        : command;
  }
}
