package jbuild.environment;

import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import jbuild.errors.BadRequest;

/**
 * Reads a leading {@code ~/} as the home folder. This is only for text that the user typed: in a
 * name that is stored, or that comes from the disk or from a tool, a tilde is a plain character.
 */
public final class HomeFolder {
  /** The environment variable that names the folder. */
  public static final String VARIABLE = "HOME";

  private HomeFolder() {}

  /** Whether a path begins in the home folder. */
  public static boolean begins(String path) {
    return path.startsWith("~/") || path.equals("~");
  }

  /**
   * Whether a pattern begins in the home folder, or begins with braces in which an alternative
   * does.
   */
  public static boolean beginsPattern(String pattern) {
    return pattern.indexOf('~') >= 0 && tildes(pattern).find();
  }

  private static Matcher tildes(String pattern) {
    boolean choice = pattern.startsWith("{") || pattern.startsWith("!{");
    return choice
        ? Pattern.compile("(?<=[{,])~(?=/)")
            .matcher(pattern)
            .region(0, Math.max(0, pattern.indexOf('}')))
        : Pattern.compile("(?<=^!?)~(?=/|$)").matcher(pattern);
  }

  /**
   * Replaces a leading tilde in a path with the home folder.
   *
   * @throws BadRequest if the folder is needed and not known
   */
  public static String expand(String path) {
    return begins(path) ? folder(path) + path.substring(1) : path;
  }

  /**
   * Replaces the leading tildes in a pattern with the home folder.
   *
   * @param escape escapes the characters of the folder's name that are special in a pattern
   * @throws BadRequest if the folder is needed and not known
   */
  public static String expandPattern(String pattern, UnaryOperator<String> escape) {
    if (!beginsPattern(pattern)) {
      return pattern;
    }
    StringBuilder expanded = new StringBuilder();
    int done = 0;
    for (MatchResult tilde : tildes(pattern).results().toList()) {
      expanded.append(pattern, done, tilde.start()).append(escape.apply(folder(pattern)));
      done = tilde.end();
    }
    return expanded + pattern.substring(done);
  }

  /** Whether the environment names the folder. */
  public static boolean isKnown() {
    return !folder().isEmpty();
  }

  private static String folder() {
    return Objects.requireNonNullElse(Environment.get(VARIABLE), "");
  }

  private static String folder(String typed) {
    if (!isKnown()) {
      throw new BadRequest(
          typed
              + " begins in the home folder, but $HOME is not set. For a folder named ~, write ./~.");
    }
    return folder();
  }
}
