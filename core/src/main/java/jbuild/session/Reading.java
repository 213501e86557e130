package jbuild.session;

import java.io.IOException;
import java.util.Set;
import jbuild.code.Program;
import jbuild.ninja.Manifest;
import jbuild.rules.Definition;
import jbuild.rules.Variables;
import jbuild.text.BadRequest;
import org.jspecify.annotations.Nullable;

/**
 * What the build files said at one time. Closing it lets go of their code.
 *
 * @param prunable the build files that can be trusted to have all their rules
 */
record Reading(
    Definition definition,
    Variables variables,
    Set<String> prunable,
    @Nullable Program program,
    @Nullable Manifest manifest)
    implements AutoCloseable {

  /**
   * Reads the build files, and notes in the premises every file that it rests on, also on failure.
   *
   * @param keep whether anything may be written
   * @throws BadRequest at the first mistake
   */
  static Reading of(Site site, Request request, Premises premises, boolean keep) {
    return new Reader(site, request, premises, keep).read();
  }

  @Override
  public void close() {
    try {
      if (program != null) {
        program.close();
      }
    } catch (IOException e) {
      // A jar stays open, which harms nothing.
    }
  }
}
