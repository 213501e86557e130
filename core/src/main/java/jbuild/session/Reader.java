package jbuild.session;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import jbuild.api.BuildFile;
import jbuild.buildfile.TomlReader;
import jbuild.code.Program;
import jbuild.code.VariableReads;
import jbuild.files.Glob;
import jbuild.files.Names;
import jbuild.jvm.Heap;
import jbuild.ninja.Manifest;
import jbuild.rules.Definition;
import jbuild.rules.Rule;
import jbuild.rules.Shapes;
import jbuild.rules.TypedPaths;
import jbuild.rules.Variable;
import jbuild.rules.Variables;
import jbuild.script.JavaBuild;
import jbuild.text.BadRequest;
import jbuild.text.Causes;
import jbuild.text.Decoder;
import jbuild.text.Place;
import jbuild.text.Spelling;
import jbuild.text.Template;
import org.jspecify.annotations.Nullable;

/** Reads a project's build files, once. */
final class Reader {
  private final Site site;
  private final Names names;
  private final Request request;
  private final Premises premises;
  private final boolean keep;
  private final Map<String, Variable> declared = new LinkedHashMap<>();
  private final Variables variables;
  private @Nullable Program program;
  private @Nullable Manifest manifest;

  Reader(Site site, Request request, Premises premises, boolean keep) {
    this.site = site;
    this.names = site.names();
    this.request = request;
    this.premises = premises;
    this.keep = keep;
    this.variables =
        new Variables(declared, request.variables(), request.args(), names.root(), site.answers());
  }

  Reading read() {
    Set<String> prunable = new HashSet<>(site.buildFiles());
    List<String> present = site.buildFiles().stream().filter(this::isPresent).toList();
    Definition definition = Definition.EMPTY;
    try {
      for (String file : present) {
        int before = definition.rules().size();
        definition = read(file, definition);
        declared.putAll(definition.variables());
        if (definition.rules().size() == before) {
          prunable.remove(file);
        }
      }
      if (definition.rules().isEmpty()) {
        throw present.isEmpty()
            ? new BadRequest(
                "there is no " + String.join(" and no ", site.buildFiles()) + " any more.")
            : new Place(present.get(0), 0, 0)
                .error(
                    site.isNinja()
                        ? "there is no build statement in it."
                        : "there is no rule and no task in it.");
      }
      definition.check();
      checkOverrides(definition);
      addNeedsOfPatterns(definition);
      return new Reading(definition, variables, prunable, program, manifest);
    } catch (RuntimeException e) {
      new Reading(definition, variables, prunable, program, manifest).close();
      throw e;
    }
  }

  private boolean isPresent(String file) {
    return site.embedded() != null || premises.add(file).stamp().present();
  }

  private Definition read(String file, Definition soFar) {
    BuildFile embedded = site.embedded();
    if (site.isNinja()) {
      manifest = Manifest.read(file, names, this::text);
      return manifest.definition();
    }
    if (embedded == null && !file.endsWith(".java")) {
      return TomlReader.read(text(file, Heap.TOML), file);
    }
    soFar.checkVariables();
    JavaBuild.Ground ground = new JavaBuild.Ground(names, soFar, declared, variables, this::text);
    if (embedded != null) {
      program = Program.around(embedded.getClass(), premises.disk());
      return JavaBuild.read(program, embedded, ground);
    }
    List<String> files = new ArrayList<>(List.of(file));
    files.addAll(premises.add(Glob.parse(JavaBuild.HELPERS, names).get(0)));
    Map<Path, Long> jars = new TreeMap<>();
    for (String jar : premises.add(Glob.parse(JavaBuild.JARS, names).get(0))) {
      jars.put(names.path(jar), premises.add(jar).value());
    }
    Map<String, String> sources = new LinkedHashMap<>();
    files.forEach(source -> sources.put(source, text(source, Heap.SOURCE)));
    try {
      Path cache = site.stateFolder().resolve(Names.last(file) + ".classes");
      program = Program.compile(sources, jars, cache, keep);
    } catch (IOException e) {
      throw new Place(file, 0, 0).error("cannot compile it: " + Causes.of(e) + ".");
    }
    return JavaBuild.read(program, files, ground);
  }

  private String text(String file) {
    return text(file, Heap.TEXT);
  }

  private String text(String file, Heap limit) {
    premises.add(file);
    return Decoder.read(names.path(file), file, limit);
  }

  private void checkOverrides(Definition definition) {
    Set<String> known = new HashSet<>(definition.variables().keySet());
    for (String name : request.variables().keySet()) {
      if (!known.contains(name) && program != null) {
        VariableReads reads = VariableReads.of(program);
        known.addAll(reads.any() ? request.variables().keySet() : reads.names());
      }
      if (!known.contains(name)) {
        throw new BadRequest(
            "%s=%s sets a variable that nothing declares or reads.%s"
                .formatted(name, request.variables().get(name), Spelling.suggest(name, known)));
      }
    }
  }

  /** A variable in a from or a to decides which jobs there are, so its needs are premises. */
  private void addNeedsOfPatterns(Definition definition) {
    List<Template> patterns =
        new ArrayList<>(Objects.requireNonNullElse(definition.defaults(), List.of()));
    Deque<String> todo = new ArrayDeque<>();
    for (Rule rule : definition.rules().values()) {
      patterns.addAll(rule.paths().from());
      patterns.addAll(rule.paths().to());
      todo.addAll(rule.origin().variables().keySet());
    }
    todo.addAll(Variables.namesIn(patterns));
    Set<String> seen = new HashSet<>();
    for (String name = todo.poll(); name != null; name = todo.poll()) {
      Variable variable = seen.add(name) ? variables.source(name) : null;
      if (variable != null) {
        todo.addAll(Variables.namesIn(variable.templates()));
      }
      if (variable instanceof Variable.Asked asked) {
        Shapes.Entry.of(asked.needs(), new TypedPaths(variables)::inputs).forEach(this::addPremise);
      }
    }
  }

  private void addPremise(Shapes.Entry need) {
    for (Glob glob : Shapes.globs(need.text(), need.place(), names)) {
      String literal = glob.literal();
      if (literal == null || premises.add(literal).stamp().isFolder()) {
        premises.add(literal == null ? glob : glob.contents());
      }
    }
  }
}
