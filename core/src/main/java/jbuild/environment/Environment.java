package jbuild.environment;

import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import jbuild.text.Hash;
import org.jspecify.annotations.Nullable;

/**
 * Reads the environment variables as the user set them, and remembers which ones were read. It also
 * defines the marks by which the processes that a build started are recognised.
 */
public final class Environment {
  /**
   * The name of a variable to which jbuild appends a mark for each command that it starts. A mark
   * identifies the project and the command, and is inherited. So it finds the processes that have
   * left their parent, and tells a jbuild that another one started it.
   */
  public static final String MARKS = "JBUILD_MARKS";

  /**
   * The launcher starts Java in a UTF-8 locale, since it could not name all files otherwise, and
   * leaves the user's own LC_ALL in this property: after "=", or empty if it was unset.
   */
  private static final @Nullable String USERS_LOCALE = System.getProperty("jbuild.locale");

  private static final Set<String> CONSULTED = ConcurrentHashMap.newKeySet();

  private Environment() {}

  /**
   * The names of the variables that were read through {@link #get}, on which a watcher's no-op
   * answer depends.
   */
  public static Set<String> consulted() {
    return Set.copyOf(CONSULTED);
  }

  /**
   * A variable's value as the user set it, before the launcher changed the locale; null if unset.
   */
  public static @Nullable String get(String name) {
    CONSULTED.add(name);
    if (USERS_LOCALE != null && name.equals("LC_ALL")) {
      return USERS_LOCALE.isEmpty() ? null : USERS_LOCALE.substring(1);
    }
    return System.getenv(name);
  }

  /** Whether a text is a valid name for an environment variable. */
  public static boolean isName(String text) {
    return !text.isEmpty() && !text.contains("=") && !text.contains("\0");
  }

  /** Puts the user's own LC_ALL back into a command's environment, in place of the launcher's. */
  public static void restoreLocale(Map<String, String> environment) {
    String locale = get("LC_ALL");
    if (locale == null) {
      environment.remove("LC_ALL");
    } else if (USERS_LOCALE != null) {
      environment.put("LC_ALL", locale);
    }
  }

  /** The text with which all the {@link #MARKS} of a project's commands begin. */
  public static String markOf(Path project) {
    return Long.toHexString(Hash.of(project.toString())) + ":";
  }

  /** Whether this process was started by a command of a build in the project. */
  public static boolean isWithinBuildOf(Path project) {
    String marks = System.getenv(MARKS);
    return marks != null && marks.contains(markOf(project));
  }
}
