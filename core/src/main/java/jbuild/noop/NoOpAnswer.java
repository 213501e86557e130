package jbuild.noop;

import java.nio.file.Path;
import jbuild.environment.Environment;
import jbuild.load.ProjectLocation;
import jbuild.text.Bytes;
import jbuild.variables.VariableCommands;
import org.jspecify.annotations.Nullable;

/**
 * A watcher's answer that a build is a no-op, valid while the command line leads to the same
 * project and {@code conditions} still hold.
 *
 * @param folder where the search for the project begins
 * @param file the build file that the command line names, if any
 * @param place the project's root, the user's folder in it, and its build files, as one text
 * @param outputMode how the result is to be shown, in the console's own terms
 */
public record NoOpAnswer(
    Path folder,
    @Nullable String file,
    String place,
    String outputMode,
    NoOpConditions conditions) {
  /** Makes the answer for a command line whose folder and build file have led to a project. */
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

  /** Encodes it for a socket. */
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

  /** Whether the command line still leads to the same project, and the conditions hold. */
  boolean holds(VariableCommands commands) throws InterruptedException {
    ProjectLocation location = ProjectLocation.of(folder, file);
    return placeOf(location).equals(place)
        && !Environment.isWithinBuildOf(location.names().root())
        && conditions.holds(location.names().root(), commands);
  }
}
