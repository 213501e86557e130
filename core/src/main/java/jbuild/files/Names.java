package jbuild.files;

import java.io.File;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Converts between paths and the names by which jbuild knows files. A name is a normalised path
 * with forward slashes. It is relative to the project if the file lies in it, so that a project can
 * be moved. The project's own folder is ".".
 */
public final class Names {
  /** The folder in which jbuild keeps a project's state. */
  public static final String STATE = ".jbuild";

  /** A class of its own, so that a start which meets no such name need not compile the pattern. */
  private static final class Scratch {
    static final Pattern NAME =
        Pattern.compile(
            ".*~|#.*#|\\.#.*|\\..*\\.sw[a-px]|.*___jb_(tmp|old|bak)___|.*\\.(kate-swp|crswap)"
                + "|\\.goutputstream-.*|\\.~lock\\..*#|\\.DS_Store|\\.jbuild-.*\\.tmp",
            Pattern.DOTALL);
  }

  private static final Set<String> BOOKKEEPING = Set.of(STATE, ".git", ".hg", ".svn", ".jj");

  private final Path root;
  private final String state;

  /** Creates the names for the project in a folder, which must be given as a real path. */
  public Names(Path root) {
    this(root, STATE);
  }

  /** Names for a project whose store and lock are in a folder of their own below {@link #STATE}. */
  public Names(Path root, String state) {
    this.root = root;
    this.state = state;
  }

  /** The name of the folder with this build's store and lock. */
  public String state() {
    return state;
  }

  /** The project's folder. */
  public Path root() {
    return root;
  }

  /** The absolute path that a name stands for. */
  public Path path(String name) {
    return name.startsWith(".") ? root.resolve(name).normalize() : root.resolve(name);
  }

  /** The name of a path that is absolute, or relative to the project. */
  public String of(String path) {
    boolean normal =
        !path.isEmpty()
            && File.separatorChar == '/'
            && path.charAt(0) != '/'
            && path.charAt(0) != '.'
            && !path.endsWith("/")
            && !path.contains("//")
            && !path.contains("/.");
    return normal ? path : of(Path.of(path));
  }

  /** The name of a path that is absolute, or relative to the project. */
  public String of(Path path) {
    Path absolute = root.resolve(path).normalize();
    return text(
        path.isAbsolute() && !absolute.startsWith(root) ? absolute : root.relativize(absolute));
  }

  /**
   * Rewrites a name as the path for a command that runs in {@code folder}. A final slash is kept.
   */
  public String from(String folder, String name) {
    if (folder.equals(".") || name.startsWith("/")) {
      return name;
    }
    return text(path(folder).relativize(path(name))) + (name.endsWith("/") ? "/" : "");
  }

  private static String text(Path path) {
    String text = path.toString().replace(File.separatorChar, '/');
    return text.isEmpty() ? "." : text;
  }

  /**
   * The name of the folder that holds a name, or null for ".", "/" and names that end in "..". It
   * does not look at the disk.
   */
  public static @Nullable String parent(String name) {
    if (name.equals(".") || name.equals("/") || name.equals("..") || name.endsWith("/..")) {
      return null;
    }
    int slash = name.lastIndexOf('/');
    return slash < 0 ? "." : slash == 0 ? "/" : name.substring(0, slash);
  }

  /** As {@link #parent}, but returns the name itself where that returns null. */
  public static String folderOf(String name) {
    return Objects.requireNonNullElse(parent(name), name);
  }

  /** The last part of a name. */
  public static String last(String name) {
    return name.substring(name.lastIndexOf('/') + 1);
  }

  /** The text that the names in a folder begin with: its name and a slash, or nothing for ".". */
  public static String prefix(String folder) {
    return folder.equals(".") ? "" : folder.endsWith("/") ? folder : folder + "/";
  }

  /** A name without the slash that marks it as a folder's. */
  public static String bare(String name) {
    return name.length() > 1 && name.endsWith("/") ? name.substring(0, name.length() - 1) : name;
  }

  /** Whether a name was decoded from bytes that are not UTF-8, so that it cannot open its file. */
  public static boolean isGarbled(String name) {
    return name.indexOf('\uFFFD') >= 0;
  }

  /**
   * Whether a part of a name is an editor's scratch file, or the folder of jbuild or of a version
   * control system.
   */
  public static boolean isNoise(String part) {
    if (part.isEmpty()) {
      return false;
    }
    char last = part.charAt(part.length() - 1);
    boolean possible = part.charAt(0) == '.' || "~#_p".indexOf(last) >= 0;
    return possible && (BOOKKEEPING.contains(part) || Scratch.NAME.matcher(part).matches());
  }

  /** Whether an output's name stands for a folder, which it shows by ending in a slash. */
  public static boolean isFolder(String output) {
    return output.endsWith("/");
  }

  /** A name and then each folder around it, from the nearest to the outermost. */
  public static Stream<String> upwards(@Nullable String name) {
    return Stream.iterate(name, Objects::nonNull, Names::parent);
  }

  /** Whether a file's name leads out of the project. */
  public static boolean isOutside(String name) {
    return name.startsWith("/") || name.startsWith("../");
  }
}
