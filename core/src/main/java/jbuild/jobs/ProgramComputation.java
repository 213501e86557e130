package jbuild.jobs;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import jbuild.exec.Environment;
import jbuild.files.FileState;
import jbuild.files.Names;
import jbuild.graph.Computation;
import jbuild.graph.Reason;
import jbuild.graph.Step;

/**
 * The content of the first executable of a name on PATH. It depends on each place that it tried, so
 * a program that appears earlier on the PATH counts as a change.
 */
final class ProgramComputation implements Computation {
  private final Names names;
  private final String program;
  private final List<String> folders;

  ProgramComputation(Names names, String id) {
    this.names = names;
    int end = id.indexOf('\0');
    this.program = end < 0 ? id : id.substring(0, end);
    String path = end < 0 ? Environment.get("PATH") : id.substring(end + 1);
    this.folders = path == null ? List.of() : List.of(path.split(File.pathSeparator, -1));
  }

  @Override
  public Step start(Reason reason) {
    return search(0);
  }

  private Step search(int index) {
    if (index == folders.size()) {
      return new Step.Done(FileState.ABSENT);
    }
    String folder = folders.get(index);
    String name = names.of((folder.isEmpty() ? "." : folder) + "/" + program);
    return Step.need(
        List.of(Keys.seen(name)),
        values -> {
          long value = values.get(0);
          Path path = names.path(name);
          // In a dry run, a program that would be built has a value although it is not there.
          boolean found =
              value != FileState.ABSENT
                  && value != FileState.FOLDER
                  && (Files.isExecutable(path) || !Files.exists(path));
          return found ? new Step.Done(value) : search(index + 1);
        });
  }
}
