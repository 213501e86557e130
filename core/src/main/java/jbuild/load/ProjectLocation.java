package jbuild.load;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import jbuild.api.BuildFile;
import jbuild.buildjava.JavaBuild;
import jbuild.errors.BadRequest;
import jbuild.errors.IoErrors;
import jbuild.errors.Spelling;
import jbuild.files.Names;
import jbuild.text.Hash;
import jbuild.variables.VariableCommands;
import org.jspecify.annotations.Nullable;

/**
 * Where a project is, and which build files it has.
 *
 * @param buildFiles the names of the build files that it may have; at least one existed when it was
 *     found
 * @param start the name of the folder that the user is in
 * @param home the name of the folder with the nearest build file, which the project may include
 * @param embedded the rules, where they come from this process and not from files
 * @param command the words after {@code -x}, which take the place of build files; else empty
 * @param variableCommands runs the commands of its variables
 */
public record ProjectLocation(
    Names names,
    List<String> buildFiles,
    String start,
    String home,
    @Nullable BuildFile embedded,
    List<String> command,
    VariableCommands variableCommands) {
  static final String TOML = "jbuild.toml";
  private static final List<String> USUAL = List.of(TOML, JavaBuild.FILE);

  /** The build files that a folder may have. The second kind counts only without the first. */
  static final List<List<String>> KINDS = List.of(USUAL, List.of("build.ninja"));

  private ProjectLocation(
      Names names, List<String> buildFiles, String start, @Nullable BuildFile embedded) {
    this(names, buildFiles, start, ".", embedded, List.of(), new VariableCommands());
  }

  /**
   * Returns this location with the given commands, so that a build reuses what they have printed.
   */
  public ProjectLocation with(VariableCommands given) {
    return new ProjectLocation(names, buildFiles, start, home, embedded, command, given);
  }

  /**
   * The place for a command that is given with {@code -x}. Each command has a store of its own.
   *
   * @throws BadRequest if there is no such folder
   */
  public static ProjectLocation ofCommand(Path folder, List<String> command) {
    Names names =
        new Names(
            real(folder),
            Names.STATE + "/exec/" + Long.toHexString(new Hash().add(command).value()));
    return new ProjectLocation(names, List.of(), ".", ".", null, command, new VariableCommands());
  }

  /**
   * The project in a folder, with rules from this process.
   *
   * @throws BadRequest if there is no such folder
   */
  public static ProjectLocation of(Path folder, BuildFile rules) {
    return new ProjectLocation(
        new Names(real(folder)), List.of(JavaBuild.nameOf(rules)), ".", rules);
  }

  /**
   * Finds the project in a folder or above it, and then the one that includes that. Or it takes the
   * build file that is named.
   *
   * @throws BadRequest if there is none
   */
  public static ProjectLocation of(Path start, @Nullable String buildFile) {
    Path folder = real(start);
    if (buildFile != null) {
      return named(new Names(folder), buildFile);
    }
    for (Path root = folder; root != null; root = root.getParent()) {
      for (List<String> kind : KINDS) {
        if (kind.stream().map(root::resolve).anyMatch(Files::exists)) {
          Names names = new Names(IncludingProject.of(root));
          return new ProjectLocation(
              names,
              names.root().equals(root) ? kind : USUAL,
              names.of(folder),
              names.of(root),
              null,
              List.of(),
              new VariableCommands());
        }
      }
    }
    throw new BadRequest(
        """
        there is no jbuild.toml, Build.java or build.ninja in %s or above it. To watch a command, run jbuild -w -x COMMAND. To start a project, run jbuild --init site (or docs, latex, typst, c, java), or write a jbuild.toml like this:

          [rule.pages]
          from = "content/**/*.md"
          to   = "public/**/*.html"
          run  = "pandoc {{in}} -o {{out}}\""""
            .formatted(folder));
  }

  private static Path real(Path folder) {
    try {
      Path real = folder.toRealPath();
      if (!Files.isDirectory(real)) {
        throw new BadRequest(folder + " is not a folder. A build file is named with -f.");
      }
      return real;
    } catch (IOException e) {
      throw new BadRequest("cannot go to " + IoErrors.of(e) + ".");
    }
  }

  private static ProjectLocation named(Names names, String file) {
    String name = names.of(file);
    if (!Files.isRegularFile(names.path(name))) {
      String[] others = names.path(Names.folderOf(name)).toFile().list();
      throw new BadRequest(
          "there is no build file %s in %s.%s"
              .formatted(
                  file,
                  names.root(),
                  others == null ? "" : Spelling.suggest(Names.last(name), List.of(others))));
    }
    return new ProjectLocation(names, List.of(name), ".", null);
  }

  /** Whether its build file is Ninja's. */
  public boolean isNinja() {
    return embedded == null && command.isEmpty() && buildFiles.get(0).endsWith(".ninja");
  }

  /** Whether any of its build files is there. */
  public boolean exists() {
    return command.isEmpty()
        ? buildFiles.stream().anyMatch(file -> Files.exists(names.path(file)))
        : Files.isDirectory(names.root());
  }

  public Path stateFolder() {
    return names.path(names.state());
  }
}
