package jbuild.ninja.syntax;

import java.util.HashMap;
import java.util.Map;
import jbuild.errors.Place;
import org.jspecify.annotations.Nullable;

/** The variables and rules of a file. A subninja sees its parent's, and may hide them. */
final class Scope {
  /** A {@code rule} statement. Its variables are filled in for each edge that uses it. */
  record NinjaRule(String name, Place place, Map<String, NinjaString> variables) {}

  final Map<String, String> variables = new HashMap<>();
  final Map<String, NinjaRule> rules = new HashMap<>();
  final @Nullable Scope parent;

  Scope(@Nullable Scope parent) {
    this.parent = parent;
  }

  String value(String name) {
    String value = variables.get(name);
    return value != null ? value : parent == null ? "" : parent.value(name);
  }

  @Nullable NinjaRule rule(String name) {
    NinjaRule rule = rules.get(name);
    return rule != null || parent == null ? rule : parent.rule(name);
  }
}
