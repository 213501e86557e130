package jbuild.noop;

import java.nio.file.Path;
import jbuild.environment.Environment;
import jbuild.load.ProjectLocation;
import jbuild.store.Bytes;
import jbuild.variables.VariableCommands;
import org.jspecify.annotations.Nullable;

/**
 * Word that a call has nothing to do, provided that some things hold.
 *
 * @param place the project, and where in it the user is
 * @param outputMode how the call wants to be told, in the caller's own terms
 */
public record NoOpAnswer(
    Path folder,
    @Nullable String file,
    String place,
    String outputMode,
    NoOpConditions conditions) {
  /** For a command line that names a folder and perhaps a build file, and so leads to a project. */
  public static NoOpAnswer of(
      ProjectLocation location,
      Path folder,
      @Nullable String file,
      String outputMode,
      NoOpConditions conditions) {
    return new NoOpAnswer(folder, file, placeOf(location), outputMode, conditions);
  }

  private static String placeOf(ProjectLocation location) {
    return location.names().root()
        + "\0"
        + location.start()
        + "\0"
        + String.join("\0", location.buildFiles());
  }

  /** Its bytes. */
  public byte[] bytes() {
    Bytes.Out out =
        new Bytes.Out()
            .text(folder.toString())
            .text(file == null ? "" : file)
            .text(place)
            .text(outputMode);
    conditions.write(out);
    return out.toArray();
  }

  static NoOpAnswer read(byte[] bytes) {
    Bytes.In in = new Bytes.In(bytes);
    Path folder = Path.of(in.text());
    String file = in.text();
    return new NoOpAnswer(
        folder, file.isEmpty() ? null : file, in.text(), in.text(), NoOpConditions.read(in));
  }

  /** Whether the call still leads to the same project, and the proviso holds. */
  boolean holds(VariableCommands commands) throws InterruptedException {
    ProjectLocation location = ProjectLocation.of(folder, file);
    return placeOf(location).equals(place)
        && !Environment.isWithinBuildOf(location.names().root())
        && conditions.holds(location.names().root(), commands);
  }
}
