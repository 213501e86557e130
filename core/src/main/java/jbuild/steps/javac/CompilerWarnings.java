package jbuild.steps.javac;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Works out what a whole compilation would print. If some sources give the same messages before and
 * after an edit, but for the numbers of their lines, so does the module, with its notes and counts.
 */
final class CompilerWarnings {
  private static final Pattern PLACE = Pattern.compile("^(.+?\\.java):\\d+:");

  private CompilerWarnings() {}

  /**
   * Returns the module's messages after an edit, or null if only a whole compilation can tell.
   *
   * @param whole the module's messages before the edit
   * @param before what a part of the module printed before the edit
   * @param after what that part prints now
   * @param affected the names of the sources in that part whose messages may have changed
   */
  static @Nullable String afterEdit(
      String whole, String before, String after, Set<String> affected) {
    String[] old = before.split("\n", -1);
    String[] fresh = after.split("\n", -1);
    if (old.length != fresh.length) {
      return null;
    }
    Map<String, String> moved = new HashMap<>();
    for (int i = 0; i < old.length; i++) {
      String other = moved.put(old[i], fresh[i]);
      if (!withoutNumber(old[i]).equals(withoutNumber(fresh[i]))
          || (other != null && !other.equals(fresh[i]))) {
        return null;
      }
    }
    String[] lines = whole.split("\n", -1);
    for (int i = 0; i < lines.length; i++) {
      Matcher place = PLACE.matcher(lines[i]);
      if (place.lookingAt() && affected.contains(place.group(1))) {
        String line = moved.get(lines[i]);
        if (line == null) {
          return null;
        }
        lines[i] = line;
      }
    }
    return String.join("\n", lines);
  }

  private static String withoutNumber(String line) {
    return PLACE.matcher(line).replaceFirst("$1:");
  }
}
