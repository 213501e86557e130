package jbuild.process;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import jbuild.shell.ShellCommand;
import org.jspecify.annotations.Nullable;

/** Finds programs on the PATH, as a shell does. */
public final class ProgramLookup {
  private ProgramLookup() {}

  /** The file names to try for a program. On Windows the name with ".exe" comes first. */
  public static List<String> fileNames(String program) {
    return File.separatorChar == '/' ? List.of(program) : List.of(program + ".exe", program);
  }

  /** The first executable of a name on this process's PATH. */
  public static @Nullable Path find(String program) {
    return find(program, System.getenv().getOrDefault("PATH", ""), Path.of("/"));
  }

  /** The first executable of a name on a PATH, whose relative entries begin in a folder. */
  public static @Nullable Path find(String program, String searchPath, Path folder) {
    for (String entry : searchPath.split(File.pathSeparator, -1)) {
      for (String name : fileNames(program)) {
        Path file = folder.resolve(entry).resolve(name);
        if (Files.isExecutable(file) && !Files.isDirectory(file)) {
          return file;
        }
      }
    }
    return null;
  }

  /**
   * Checks that a command's program exists. If the command has another PATH than jbuild, on which
   * Java would search, the program is replaced by its full path.
   *
   * @param folder the folder against which relative entries of the PATH are resolved
   * @throws IOException if there is no such program; the message says what to do
   */
  public static List<String> locate(List<String> words, String searchPath, Path folder)
      throws IOException {
    String program = words.get(0);
    if (program.contains("/") || program.contains(File.separator)) {
      return words;
    }
    Path file = find(program, searchPath, folder);
    if (file == null) {
      throw missing(program);
    }
    return searchPath.equals(System.getenv("PATH"))
        ? words
        : Stream.concat(Stream.of(file.toString()), words.stream().skip(1)).toList();
  }

  static IOException missing(String program) {
    String cure = "";
    if (program.equals("sh")) {
      cure = ". Commands need a POSIX shell; on Windows, that of Git or of WSL";
    } else if (program.equals("cd") || program.startsWith("cd ")) {
      cure = ". To run a command in another folder, give it .cwd(folder)";
    } else if (ShellCommand.isBuiltIn(program) || program.contains(" ")) {
      cure = ". Give each word as an argument of its own, or use shell(script)";
    }
    return new IOException("there is no program \"" + program + "\" on the PATH" + cure);
  }
}
