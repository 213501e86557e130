package jbuild.frontmatter;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Looks up and shows the fields of front matter. A value is a map, a list, a truth value, or a text
 * as it was written, so that a version 1.10 stays one. Those are also the kinds that an oracle can
 * store.
 */
public final class Fields {
  private static final String FALSE_WORD = "(a word for false)";

  private Fields() {}

  /**
   * Returns the key that equals a name, or else the first that differs from it only in case, or
   * null.
   */
  public static @Nullable String keyFor(Map<?, ?> fields, String name) {
    if (fields.containsKey(name)) {
      return name;
    }
    for (Object key : fields.keySet()) {
      if (key instanceof String text && text.equalsIgnoreCase(name)) {
        return text;
      }
    }
    return null;
  }

  /** Returns a field's value, matching its name as {@link #keyFor} does. */
  public static @Nullable Object get(Map<?, ?> fields, String name) {
    String key = keyFor(fields, name);
    return key == null ? null : fields.get(key);
  }

  /** A value such as YAML's {@code no}, which is shown as it was written but counts as false. */
  static Object falseWord(String written) {
    return Map.of(FALSE_WORD, written);
  }

  public static boolean isFalseWord(Object value) {
    return value instanceof Map<?, ?> map && map.containsKey(FALSE_WORD);
  }

  /** A value as a page shows it. */
  public static String text(Object value) {
    return String.valueOf(isFalseWord(value) ? ((Map<?, ?>) value).get(FALSE_WORD) : value);
  }
}
