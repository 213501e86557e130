package jbuild.model;

import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.function.Predicate;
import jbuild.errors.BadRequest;
import jbuild.variables.Variables;

/**
 * Whose an output is. A build prunes only the outputs of its own origins.
 *
 * @param file the build file that holds the rule
 * @param variables the values that decided which files the rule makes
 */
public record Origin(String file, SortedMap<String, String> variables) {
  /** A value as an origin keeps it. */
  public static String text(List<String> value) {
    return String.join("\0", value);
  }

  // Written out: the generated methods are slow in a cold JVM.
  @Override
  public boolean equals(Object other) {
    return other instanceof Origin origin
        && file.equals(origin.file)
        && variables.equals(origin.variables);
  }

  @Override
  public int hashCode() {
    return file.hashCode() * 31 + variables.hashCode();
  }

  /** Whether those of its variables that still exist, and that pass the test, have its values. */
  public boolean agreesWith(Variables now, Predicate<String> relevant) {
    for (Map.Entry<String, String> variable : variables.entrySet()) {
      String name = variable.getKey();
      try {
        if (relevant.test(name)
            && now.has(name)
            && !text(now.value(name)).equals(variable.getValue())) {
          return false;
        }
      } catch (BadRequest e) {
        return false;
      }
    }
    return true;
  }
}
