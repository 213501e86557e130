package jbuild.load;

import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import jbuild.buildjava.bytecode.UserClasses;
import jbuild.errors.BadRequest;
import jbuild.execjob.ExecCommand;
import jbuild.files.IgnoredFiles;
import jbuild.model.BuildDefinition;
import jbuild.model.Rule;
import jbuild.ninja.NinjaRules;
import jbuild.ninja.syntax.Manifest;
import jbuild.variables.Variables;
import org.jspecify.annotations.Nullable;

/**
 * The result of one reading of the build files. Closing it releases the classes of a Java build.
 *
 * @param prunable the build files whose rules are all known, so that their outputs may be pruned
 */
public record BuildFiles(
    BuildDefinition definition,
    Variables variables,
    Set<String> prunable,
    IgnoredFiles ignored,
    @Nullable UserClasses program,
    @Nullable Manifest manifest,
    @Nullable ExecCommand command)
    implements AutoCloseable {
  /**
   * What the command line adds to the build files.
   *
   * @param args what follows {@code --}
   */
  public record Arguments(Map<String, String> variables, List<String> args) {}

  /**
   * Reads the build files, and notes in {@code buildFileInputs} every file that this depends on,
   * even if it fails.
   *
   * @param mayWrite whether a compiled Build.java may be saved for the next time
   * @throws BadRequest at the first mistake
   */
  public static BuildFiles of(
      ProjectLocation location,
      Arguments arguments,
      BuildFileInputs buildFileInputs,
      boolean mayWrite) {
    return new BuildFileReader(location, arguments, buildFileInputs, mayWrite).read();
  }

  /** What {@code --list} shows: the rules and tasks, or a Ninja file's main targets. */
  public Collection<Rule> targets() {
    return manifest == null ? definition.rules().values() : NinjaRules.targets(manifest);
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
