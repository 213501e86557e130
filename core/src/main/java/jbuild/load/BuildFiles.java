package jbuild.load;

import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import jbuild.buildjava.bytecode.PurityCheck;
import jbuild.buildjava.bytecode.UserClasses;
import jbuild.errors.BadRequest;
import jbuild.execjob.ExecCommand;
import jbuild.files.BuildFolder;
import jbuild.files.IgnoredFiles;
import jbuild.files.Names;
import jbuild.model.BuildDefinition;
import jbuild.model.Rule;
import jbuild.model.RuleSetting;
import jbuild.ninja.NinjaRules;
import jbuild.ninja.syntax.Manifest;
import jbuild.snapshot.SnapshotWriter;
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
    List<UserClasses> programs,
    List<Manifest> manifests,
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

  /**
   * What {@code --list} shows in a folder: the rules and tasks, and the main targets of Ninja
   * files, that belong to the nearest build file or are included by it.
   */
  public Collection<Rule> targets(String start, Names names) {
    Set<BuildFolder> shown = definition.defaultFolders(definition.folderAround(start), true);
    return Stream.concat(
            definition.rules().values().stream()
                .filter(rule -> rule.get(RuleSetting.LISTED_JOBS).isEmpty()),
            manifests.stream().flatMap(manifest -> NinjaRules.targets(manifest, names).stream()))
        .filter(rule -> shown.contains(rule.folder()))
        .toList();
  }

  /** Writes the files that were parsed into a snapshot. */
  public void save(SnapshotWriter out, BuildFileInputs inputs) {
    manifests.forEach(manifest -> manifest.save(out, inputs::valueOf));
    inputs.save(out);
  }

  /** Whether another process that read the same files would be sure to get the same rules. */
  public boolean isRepeatable() {
    return programs.stream().allMatch(PurityCheck::holdsFor);
  }

  @Override
  public void close() {
    programs.forEach(BuildFiles::close);
  }

  static void close(UserClasses program) {
    try {
      program.close();
    } catch (IOException e) {
      // A jar stays open, which harms nothing.
    }
  }
}
