package jbuild.variables;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import jbuild.errors.Place;
import jbuild.shell.CommandTemplate;
import jbuild.text.Template;
import org.jspecify.annotations.Nullable;

/** The declaration of a variable, which says how it gets its value. */
public sealed interface Variable {
  /** Where it is declared. */
  Place place();

  /** Whether its value is several words. */
  boolean list();

  /** Every text in it that may use other variables. */
  List<Template> templates();

  /** A value that is written out in the build file: a text, or a list of them. */
  record Literal(Place place, List<Template> templates, boolean list) implements Variable {}

  /** A value that is taken from an environment variable. */
  record Inherited(Place place, String name, @Nullable Literal fallback, boolean split)
      implements Variable {
    @Override
    public boolean list() {
      return split || (fallback != null && fallback.list);
    }

    @Override
    public List<Template> templates() {
      return fallback == null ? List.of() : fallback.templates;
    }
  }

  /** A value that a command prints. */
  record FromCommand(Place place, CommandTemplate command, List<Template> needs, boolean list)
      implements Variable {
    @Override
    public List<Template> templates() {
      return Stream.concat(Stream.of(command.template()), needs.stream()).toList();
    }
  }

  /**
   * One of several values, chosen by the value of another variable. The case "default" takes the
   * rest.
   */
  record Choice(Place place, String by, Map<String, Literal> cases) implements Variable {
    @Override
    public boolean list() {
      return cases.values().stream().anyMatch(Literal::list);
    }

    @Override
    public List<Template> templates() {
      List<Template> all = new ArrayList<>(List.of(Template.parse("{{" + by + "}}", place)));
      cases.values().forEach(value -> all.addAll(value.templates));
      return all;
    }
  }
}
