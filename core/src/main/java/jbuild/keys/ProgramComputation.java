package jbuild.keys;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import jbuild.environment.Environment;
import jbuild.files.FileState;
import jbuild.files.Names;
import jbuild.graph.Computation;
import jbuild.graph.Continuation;
import jbuild.graph.DirtyReason;
import jbuild.process.ProgramLookup;

/**
 * Computes the content hash of the first executable with a given name on PATH. It depends on each
 * place that it tried, so a program that appears earlier on the PATH counts as a change.
 */
public final class ProgramComputation implements Computation {
  private final Names names;
  private final List<String> places = new ArrayList<>();

  public ProgramComputation(Names names, String id) {
    this.names = names;
    // The id is the program, then perhaps a PATH, or else "=" and a PATH or nothing, and a folder.
    String[] parts = id.split("\0", -1);
    String given =
        parts.length == 1
            ? null
            : parts.length == 2 ? parts[1] : parts[1].isEmpty() ? null : parts[1].substring(1);
    String path = given == null ? Environment.get("PATH") : given;
    String start = parts.length > 2 ? parts[2] + "/" : "";
    for (String folder : path == null ? new String[0] : path.split(File.pathSeparator, -1)) {
      for (String file : ProgramLookup.fileNames(parts[0])) {
        places.add(
            (folder.startsWith("/") ? "" : start) + (folder.isEmpty() ? "." : folder) + "/" + file);
      }
    }
  }

  /** The names under which the program may be found. */
  public List<String> places() {
    return places.stream().map(names::of).toList();
  }

  @Override
  public Continuation start(DirtyReason reason) {
    return search(0);
  }

  private Continuation search(int index) {
    if (index == places.size()) {
      return new Continuation.Done(FileState.ABSENT);
    }
    String name = names.of(places.get(index));
    return Continuation.need(
        List.of(Keys.seen(name)),
        values -> {
          long value = values.get(0);
          Path path = names.path(name);
          // In a dry run, a program that would be built has a value although it is not there.
          boolean found =
              value != FileState.ABSENT
                  && value != FileState.FOLDER
                  && (Files.isExecutable(path) || !Files.exists(path));
          return found ? new Continuation.Done(value) : search(index + 1);
        });
  }
}
