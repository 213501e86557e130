package jbuild.session;

import java.io.IOException;
import java.util.Set;
import jbuild.buildjava.bytecode.UserClasses;
import jbuild.errors.BadRequest;
import jbuild.model.BuildDefinition;
import jbuild.ninja.syntax.Manifest;
import jbuild.variables.Variables;
import org.jspecify.annotations.Nullable;

/**
 * What the build files said at one time. Closing it lets go of their code.
 *
 * @param prunable the build files that can be trusted to have all their rules
 */
record BuildFiles(
    BuildDefinition definition,
    Variables variables,
    Set<String> prunable,
    @Nullable UserClasses program,
    @Nullable Manifest manifest)
    implements AutoCloseable {

  /**
   * Reads the build files, and notes in the premises every file that it rests on, also on failure.
   *
   * @param keep whether anything may be written
   * @throws BadRequest at the first mistake
   */
  static BuildFiles of(
      ProjectLocation location, Request request, BuildFileInputs buildFileInputs, boolean keep) {
    return new BuildFileReader(location, request, buildFileInputs, keep).read();
  }

  @Override
  public void close() {
    close(program);
  }

  static void close(@Nullable UserClasses program) {
    try {
      if (program != null) {
        program.close();
      }
    } catch (IOException e) {
      // A jar stays open, which harms nothing.
    }
  }
}
