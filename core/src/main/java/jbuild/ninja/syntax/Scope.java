package jbuild.ninja.syntax;

import java.util.HashMap;
import java.util.Map;
import jbuild.errors.Place;
import org.jspecify.annotations.Nullable;

/** The variables and rules of a file. A subninja sees its parent's, and may hide them. */
final class Scope {
  /** How to run commands of one kind. Its variables are filled in for each edge. */
  record Recipe(String name, Place place, Map<String, NinjaString> variables) {}

  final Map<String, String> variables = new HashMap<>();
  final Map<String, Recipe> rules = new HashMap<>();
  private final @Nullable Scope parent;

  Scope(@Nullable Scope parent) {
    this.parent = parent;
  }

  String value(String name) {
    String value = variables.get(name);
    return value != null ? value : parent == null ? "" : parent.value(name);
  }

  @Nullable Recipe rule(String name) {
    Recipe rule = rules.get(name);
    return rule != null || parent == null ? rule : parent.rule(name);
  }
}
