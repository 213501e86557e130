package jbuild.noop;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import jbuild.environment.Environment;
import jbuild.store.Bytes;
import jbuild.variables.VariableCommands;
import jbuild.variables.Variables;

/**
 * What a build's being current rests on, other than files.
 *
 * @param environment the variables that were looked at, each after "=", or empty if it was unset
 * @param answers by the commands of variables, what they printed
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

  /** Writes it. */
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
   * Whether this process finds the same. It runs the commands in their order and stops at the first
   * new answer, since a later one may need files that this outdates.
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
