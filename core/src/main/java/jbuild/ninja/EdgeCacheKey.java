package jbuild.ninja;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import jbuild.environment.Environment;
import jbuild.files.Disk;
import jbuild.files.FileState;
import jbuild.ninja.syntax.BuildEdge;
import jbuild.ninja.syntax.Manifest;
import jbuild.process.ProgramLookup;
import jbuild.shell.ShellCommand;
import org.jspecify.annotations.Nullable;

/**
 * Decides which edges may use a cache: compiles that say what they read, and links and archives of
 * objects. A Ninja file need not name all that any other command reads or writes.
 */
final class EdgeCacheKey {
  private static final Pattern LINK_RULE = Pattern.compile("(?i).*(link|archive).*|ar|ld");
  private static final Pattern OBJECT =
      Pattern.compile("(?s).*\\.(o|obj|a|lib|dylib|so(\\.\\d+)*)");

  /** Options with which a tool reads or writes files that the edge does not name. */
  private static final Pattern HIDDEN_FILES =
      Pattern.compile(
          "-gsplit-dwarf|--coverage|-ftest-coverage|-fprofile-(use|instr-use|sample-use)|-save-temps|-ftime-trace|-fstack-usage|-fmodule|-include-pch|-fpch|-Winvalid-pch|--serialize-diagnostics");

  private static final Pattern HIDDEN_FILES_OF_LINKS =
      Pattern.compile(
          "[\\s,](-L|-T|-?-Map|--?version-script|--script|--dynamic-list|--out-implib)");

  private static final Pattern OPTIONS_FILE =
      Pattern.compile("[\\s,]@(?!rpath|loader_path|executable_path)");

  /** A library or an object within an option, where no generator sees it. */
  private static final Pattern FILE_IN_OPTION =
      Pattern.compile(",[^\\s,]*(\\.a|\\.o|/[^\\s,]*\\.so[.\\d]*)(?![^\\s,])");

  /** The variables that tell compilers and linkers where to look, or what to write. */
  private static final List<String> VARIABLES =
      List.of(
          "CPATH",
          "C_INCLUDE_PATH",
          "CPLUS_INCLUDE_PATH",
          "OBJC_INCLUDE_PATH",
          "LIBRARY_PATH",
          "LD_RUN_PATH",
          "COMPILER_PATH",
          "GCC_EXEC_PREFIX",
          "SDKROOT",
          "SOURCE_DATE_EPOCH");

  /** How an archive begins that holds only the paths of its members. */
  private static final String THIN_ARCHIVE = "!<thin>";

  private EdgeCacheKey() {}

  /**
   * Returns all that is known of an edge's result before it runs, or null if it must not be cached.
   * Its inputs must be built.
   */
  static @Nullable String of(BuildEdge edge, Manifest manifest, Disk disk) {
    String command = edge.loggedCommand();
    boolean special =
        edge.has("generator")
            || edge.has("dyndep")
            || edge.has("restat")
            || edge.text("pool").equals(Manifest.CONSOLE);
    if (special
        || edge.explicitInputs().isEmpty()
        || HIDDEN_FILES.matcher(command).find()
        || OPTIONS_FILE.matcher(edge.commandWithoutResponseFile()).find()
        || !(isCompile(edge) || isLink(edge, command))) {
      return null;
    }
    StringBuilder key = new StringBuilder(command).append('\0').append(edge.outputs());
    for (String name : edge.files().inputs()) {
      FileState state = disk.look(name);
      // A stamp file or a phony target stands for files whose content would not count.
      if (!state.stamp().isFile()
          || (state.stamp().size() == 0 && manifest.maker(name) != null)
          || isThinArchive(disk.names().path(name))) {
        return null;
      }
      key.append('\0').append(name).append('\0').append(state.value());
    }
    VARIABLES.forEach(name -> key.append('\0').append(Environment.get(name)));
    Path folder = disk.names().path(manifest.folder().name());
    for (String program : ShellCommand.lenient(edge.text("command")).programs()) {
      Path found =
          ProgramLookup.find(
              program, Objects.requireNonNullElse(Environment.get("PATH"), ""), folder);
      key.append('\0').append(found == null ? 0 : disk.look(disk.names().of(found)).value());
    }
    return key.toString();
  }

  private static boolean isThinArchive(Path file) {
    try (InputStream in = new FileInputStream(file.toFile())) {
      return new String(in.readNBytes(THIN_ARCHIVE.length()), UTF_8).equals(THIN_ARCHIVE);
    } catch (IOException e) {
      // What cannot be read is no more fit for a cache.
      return true;
    }
  }

  private static boolean isCompile(BuildEdge edge) {
    // With -MMD the depfile leaves out the headers that -isystem finds.
    boolean listsAll =
        !(edge.loggedCommand().contains("-MMD") && edge.loggedCommand().contains("-isystem"));
    return listsAll
        && (edge.has("deps") || edge.has("depfile"))
        && EdgeCompileCommands.C_FAMILY.matcher(edge.explicitInputs().get(0)).matches()
        && edge.outputs().stream()
            .allMatch(output -> output.endsWith(".o") || output.endsWith(".obj"));
  }

  private static boolean isLink(BuildEdge edge, String command) {
    // CMake puts a target's further commands into these, and ar keeps the members of an old
    // archive.
    boolean doesMore =
        Stream.of("PRE_LINK", "POST_BUILD")
            .map(edge::text)
            .anyMatch(text -> !text.isEmpty() && !text.equals(":"));
    return LINK_RULE.matcher(edge.ruleName()).matches()
        && edge.explicitInputs().stream().allMatch(input -> OBJECT.matcher(input).matches())
        && !doesMore
        && !FILE_IN_OPTION.matcher(command).find()
        && (!edge.id().endsWith(".a") || command.contains("rm -f"))
        && !HIDDEN_FILES_OF_LINKS.matcher(command).find();
  }
}
