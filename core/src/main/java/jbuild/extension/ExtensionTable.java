package jbuild.extension;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.Map;
import jbuild.api.Context;
import jbuild.errors.BadRequest;
import jbuild.errors.Place;
import jbuild.text.Template;

/**
 * An extension's table, as a build file has it. Each key is also a variable, so that code which
 * asks for its value depends on just that key.
 *
 * @param values each key's text, or its default
 * @param project the folder of the outermost project
 */
public record ExtensionTable(
    Extension extension, Place place, Map<String, Template> values, Path project) {
  /** The name of the variable that holds a key's value. No build file can declare or use it. */
  public String variable(String key) {
    return "[" + extension.table() + "] " + key;
  }

  /** A key's text with its placeholders, for a rule's patterns. */
  public String written(String key) {
    return requireNonNull(values.get(key)).source();
  }

  /** A key's value. */
  public String text(Context context, String key) {
    return context.var(variable(key));
  }

  /**
   * The value of a key that is true or false.
   *
   * @throws BadRequest if a variable has made it neither
   */
  public boolean flag(Context context, String key) {
    String text = text(context, key);
    if (!text.equals("true") && !text.equals("false")) {
      throw wrong(key, "true or false, but is \"" + text + "\"");
    }
    return text.equals("true");
  }

  /**
   * The value of a key that is a whole number.
   *
   * @throws BadRequest if it is none, or is less than 1
   */
  public int count(Context context, String key) {
    String text = text(context, key);
    if (!text.matches("[1-9]\\d{0,8}")) {
      throw wrong(key, "a whole number, 1 or more, but is \"" + text + "\"");
    }
    return Integer.parseInt(text);
  }

  /** Returns the error that says what a key must be. */
  public BadRequest wrong(String key, String expected) {
    return requireNonNull(values.get(key))
        .place()
        .error("\"" + key + "\" of [" + extension.table() + "] must be " + expected + ".");
  }
}
