package jbuild.noop;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import jbuild.environment.Environment;
import jbuild.text.Bytes;
import jbuild.variables.VariableCommands;
import jbuild.variables.Variables;

/**
 * What must stay the same, apart from files, for a build to have nothing to do.
 *
 * @param environment the environment variables that were read: each value after "=", or empty if it
 *     was unset
 * @param answers what each variable's command printed, by the command
 */
public record NoOpConditions(Map<String, String> environment, Map<String, String> answers) {
  public static NoOpConditions of(Variables variables) {
    Map<String, String> environment = new HashMap<>();
    for (String name : Environment.consulted()) {
      environment.put(name, valueOf(name));
    }
    return new NoOpConditions(environment, variables.printed());
  }

  private static String valueOf(String name) {
    String value = Environment.get(name);
    return value == null ? "" : "=" + value;
  }

  /** Encodes the conditions, for {@link #read}. */
  public void write(Bytes.Out out) {
    for (Map<String, String> map : List.of(environment, answers)) {
      out.number(map.size());
      map.forEach((name, value) -> out.text(name).text(value));
    }
  }

  public static NoOpConditions read(Bytes.In in) {
    return new NoOpConditions(readMap(in), readMap(in));
  }

  private static Map<String, String> readMap(Bytes.In in) {
    Map<String, String> map = new LinkedHashMap<>();
    for (int left = in.count(); left > 0; left--) {
      map.put(in.text(), in.text());
    }
    return map;
  }

  /**
   * Whether the conditions hold in this process. It runs the commands in their order and stops at
   * the first whose output differs, since a later one may need files that are then out of date.
   */
  public boolean holds(Path root, VariableCommands commands) throws InterruptedException {
    for (Map.Entry<String, String> variable : environment.entrySet()) {
      if (!valueOf(variable.getKey()).equals(variable.getValue())) {
        return false;
      }
    }
    for (Map.Entry<String, String> answer : answers.entrySet()) {
      if (!commands.prints(answer.getKey(), answer.getValue(), root)) {
        return false;
      }
    }
    return true;
  }
}
