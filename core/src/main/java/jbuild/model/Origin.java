package jbuild.model;

import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import jbuild.errors.BadRequest;
import jbuild.text.Bytes;
import jbuild.variables.Variables;

/**
 * The build file and the variables' values under which an output was made. A build prunes only the
 * outputs of its own origins, so that variants can live side by side.
 *
 * @param file the build file that holds the rule or, for an included rule, the project's own build
 *     file through which it is included
 * @param variables the values that decided which files the rule makes
 */
public record Origin(String file, SortedMap<String, String> variables) {
  /** Returns the origin of a rule in a folder that a build file with this origin includes. */
  public Origin including(Origin own) {
    SortedMap<String, String> both = new TreeMap<>(variables);
    both.putAll(own.variables);
    return new Origin(file, both);
  }

  /** Encodes it. The ownership table stores this form, so it must not change. */
  public void write(Bytes.Out out) {
    out.text(file).number(variables.size());
    variables.forEach((name, value) -> out.text(name).text(value));
  }

  /** Reads what {@link #write} wrote. */
  public static Origin read(Bytes.In in) {
    Origin origin = new Origin(in.text(), new TreeMap<>());
    for (int left = in.count(); left > 0; left--) {
      origin.variables.put(in.text(), in.text());
    }
    return origin;
  }

  /** Joins a variable's words into the text that an origin stores. */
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

  /**
   * Whether each of its variables that still exists and is {@code relevant} has the same value now.
   */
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
