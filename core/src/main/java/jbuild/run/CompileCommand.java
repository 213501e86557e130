package jbuild.run;

import java.nio.file.Path;
import java.util.List;
import jbuild.files.Names;
import jbuild.plan.JobSpec;
import jbuild.shell.ShellCommand;

/** An entry of the compilation database: how one source is compiled. Paths are absolute. */
public record CompileCommand(Path folder, String command, Path source, Path output) {

  /**
   * Returns a job's entries: for each source, the first command that names it. A job without a
   * depfile has none.
   */
  public static List<CompileCommand> of(JobSpec spec, Names names) {
    if (spec.depfile() == null || spec.commands().isEmpty()) {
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
                  names.path(spec.folder()),
                  command.text(),
                  names.path(source.name()),
                  names.path(spec.job().target()));
            })
        .toList();
  }
}
