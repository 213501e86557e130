package jbuild.environment;

import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import jbuild.text.Hash;
import org.jspecify.annotations.Nullable;

/** The environment that commands inherit. */
public final class Environment {
  /**
   * Holds a mark for each command that a process descends from, with its project. It finds the
   * processes that have left their parent, and tells a jbuild that another one started it.
   */
  public static final String MARKS = "JBUILD_MARKS";

  /**
   * The launcher starts Java in a UTF-8 locale, since it could not name all files otherwise, and
   * leaves the user's own LC_ALL in this property: after "=", or empty if it was unset.
   */
  private static final @Nullable String USERS_LOCALE = System.getProperty("jbuild.locale");

  private static final Set<String> CONSULTED = ConcurrentHashMap.newKeySet();

  private Environment() {}

  /** The variables that this process has looked at. */
  public static Set<String> consulted() {
    return Set.copyOf(CONSULTED);
  }

  /** A variable as the user set it. */
  public static @Nullable String get(String name) {
    CONSULTED.add(name);
    if (USERS_LOCALE != null && name.equals("LC_ALL")) {
      return USERS_LOCALE.isEmpty() ? null : USERS_LOCALE.substring(1);
    }
    return System.getenv(name);
  }

  /** Whether a text can name a variable. */
  public static boolean isName(String text) {
    return !text.isEmpty() && !text.contains("=") && !text.contains("\0");
  }

  public static void restoreLocale(Map<String, String> environment) {
    String locale = get("LC_ALL");
    if (locale == null) {
      environment.remove("LC_ALL");
    } else if (USERS_LOCALE != null) {
      environment.put("LC_ALL", locale);
    }
  }

  public static String markOf(Path project) {
    return Long.toHexString(Hash.of(project.toString())) + ":";
  }

  /** Whether this process was started by a command of a build in the project. */
  public static boolean isWithinBuildOf(Path project) {
    String marks = System.getenv(MARKS);
    return marks != null && marks.contains(markOf(project));
  }
}
