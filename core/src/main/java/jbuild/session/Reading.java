package jbuild.session;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import jbuild.buildfile.TomlReader;
import jbuild.files.Glob;
import jbuild.files.Names;
import jbuild.rules.Definition;
import jbuild.rules.Rule;
import jbuild.rules.Shapes;
import jbuild.rules.Variable;
import jbuild.rules.Variables;
import jbuild.text.BadRequest;
import jbuild.text.Causes;
import jbuild.text.Place;
import jbuild.text.Spelling;
import jbuild.text.Template;

/**
 * What the build files said at one time.
 *
 * @param prunable the build files that can be trusted to have all their rules
 */
record Reading(Definition definition, Variables variables, Set<String> prunable) {

  /**
   * Reads the build files, and notes in the premises every file that it rests on, also on failure.
   *
   * @throws BadRequest at the first mistake
   */
  static Reading of(Site site, Request request, Premises premises) {
    String file = site.buildFiles().get(0);
    premises.add(file);
    Definition definition;
    try {
      definition = TomlReader.read(Files.readAllBytes(site.names().path(file)), file);
    } catch (IOException e) {
      throw new BadRequest("cannot read " + Causes.of(e) + ".");
    }
    if (definition.rules().isEmpty()) {
      throw new Place(file, 0, 0).error("there is no [rule.NAME] and no [task.NAME] in it.");
    }
    definition.check();
    Set<String> known = definition.variables().keySet();
    for (String name : request.variables().keySet()) {
      if (!known.contains(name)) {
        throw new BadRequest(
            "%s=%s sets a variable that %s does not have.%s"
                .formatted(
                    name, request.variables().get(name), file, Spelling.suggest(name, known)));
      }
    }
    Variables variables =
        new Variables(
            definition.variables(), request.variables(), request.args(), site.names().root());
    addNeedsOfPatterns(definition, variables, site.names(), premises);
    return new Reading(definition, variables, Set.of(file));
  }

  /** A variable in a from or a to decides which jobs there are, so its needs are premises. */
  private static void addNeedsOfPatterns(
      Definition definition, Variables variables, Names names, Premises premises) {
    List<Template> patterns =
        new ArrayList<>(Objects.requireNonNullElse(definition.defaults(), List.of()));
    for (Rule rule : definition.rules().values()) {
      patterns.addAll(rule.paths().from());
      patterns.addAll(rule.paths().to());
    }
    Set<String> seen = new HashSet<>();
    Deque<String> todo = new ArrayDeque<>(Variables.namesIn(patterns));
    for (String name = todo.poll(); name != null; name = todo.poll()) {
      Variable variable = seen.add(name) ? variables.source(name) : null;
      if (variable != null) {
        todo.addAll(Variables.namesIn(variable.templates()));
      }
      if (variable instanceof Variable.Asked asked) {
        for (Shapes.Entry need : Shapes.Entry.of(asked.needs(), variables::expand)) {
          for (Glob glob : Shapes.globs(need.text(), need.place(), names)) {
            String literal = glob.literal();
            if (literal == null || premises.add(literal).stamp().isFolder()) {
              premises.add(literal == null ? glob : glob.contents());
            }
          }
        }
      }
    }
  }
}
