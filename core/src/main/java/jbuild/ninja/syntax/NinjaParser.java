package jbuild.ninja.syntax;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import jbuild.errors.BadRequest;
import jbuild.errors.Place;
import jbuild.errors.Spelling;
import jbuild.jvm.HeapLimits;

/** Reads the statements of a Ninja file and of those that it includes. */
final class NinjaParser {
  private static final int NEWEST_MINOR_VERSION = 13;
  private static final int DEEPEST_INCLUDE = 100;
  private static final List<String> RULE_VARIABLES =
      List.of(
          "command",
          "depfile",
          "deps",
          "description",
          "dyndep",
          "generator",
          "msvc_deps_prefix",
          "pool",
          "restat",
          "rspfile",
          "rspfile_content");

  private final UnaryOperator<String> read;
  private final Manifest manifest;
  private final Deque<String> open = new ArrayDeque<>();

  NinjaParser(Manifest manifest, UnaryOperator<String> read) {
    this.manifest = manifest;
    this.read = read;
  }

  Manifest parse(String file) {
    Scope top = new Scope(null);
    top.rules.put(
        BuildEdge.PHONY, new Scope.NinjaRule(BuildEdge.PHONY, new Place(file, 0, 0), Map.of()));
    parse(file, read.apply(file), top);
    manifest.buildFolder = top.value("builddir");
    top.rules.forEach(
        (name, rule) ->
            manifest.descriptions.put(
                name,
                rule.variables()
                    .getOrDefault("description", new NinjaString(List.of("")))
                    .source()));
    return manifest;
  }

  private void parse(String file, String text, Scope scope) {
    manifest.files.add(file);
    open.push(file);
    NinjaLexer in = new NinjaLexer(file, text);
    while (in.nextStatement()) {
      Place place = in.place();
      String word = in.name();
      switch (word) {
        case "build" -> edge(in, scope, place);
        case "rule" -> rule(in, scope, place);
        case "pool" -> pool(in, scope, place);
        case "default" -> defaults(in, scope, place);
        case "include" -> include(in, scope, scope, place);
        case "subninja" -> include(in, scope, new Scope(scope), place);
        default -> variable(word, in.value().fill(scope::value, place), scope, place);
      }
    }
    open.pop();
  }

  private static void variable(String name, String value, Scope scope, Place place) {
    Matcher version =
        name.equals("ninja_required_version")
            ? Pattern.compile("(\\d{1,9})(?:\\.(\\d{1,9}))?").matcher(value)
            : null;
    if (version != null && version.lookingAt()) {
      int major = Integer.parseInt(version.group(1));
      if (major > 1
          || (major == 1
              && version.group(2) != null
              && Integer.parseInt(version.group(2)) > NEWEST_MINOR_VERSION)) {
        throw place.error(
            "this file needs Ninja "
                + value
                + ", and jbuild reads the format of 1."
                + NEWEST_MINOR_VERSION
                + ".");
      }
    }
    scope.variables.put(name, value);
  }

  private void include(NinjaLexer in, Scope scope, Scope inner, Place place) {
    List<String> paths = fill(in.paths(), scope::value, place);
    in.endLine();
    if (paths.size() != 1) {
      throw place.error("one file must be named here.");
    }
    String file = manifest.nameOf(paths.get(0));
    if (open.contains(file) || open.size() > DEEPEST_INCLUDE) {
      throw place.error(
          open.contains(file)
              ? file + " includes itself."
              : "files may include others " + DEEPEST_INCLUDE + " deep.");
    }
    String text;
    try {
      text = read.apply(file);
    } catch (BadRequest e) {
      throw place.error(requireNonNull(e.getMessage()));
    }
    parse(file, text, inner);
  }

  private static void rule(NinjaLexer in, Scope scope, Place place) {
    String name = in.name();
    in.endLine();
    Map<String, NinjaString> variables = new HashMap<>();
    while (in.nextBinding()) {
      Place at = in.place();
      String key = in.name();
      if (!RULE_VARIABLES.contains(key)) {
        throw at.error(
            "a rule has no variable \"" + key + "\"." + Spelling.suggest(key, RULE_VARIABLES));
      }
      variables.put(key, in.value());
    }
    Predicate<String> given = key -> variables.containsKey(key) && !variables.get(key).isEmpty();
    if (!given.test("command")) {
      throw place.error("rule \"" + name + "\" has no command.");
    }
    if (given.test("rspfile") != given.test("rspfile_content")) {
      throw place.error(
          "rule \"" + name + "\" needs both rspfile and rspfile_content, or neither.");
    }
    if (name.equals(BuildEdge.PHONY)
        || scope.rules.put(name, new Scope.NinjaRule(name, place, variables)) != null) {
      throw place.error("there is a rule \"" + name + "\" already.");
    }
  }

  private void pool(NinjaLexer in, Scope scope, Place place) {
    String name = in.name();
    in.endLine();
    String depth = "";
    while (in.nextBinding()) {
      if (!in.name().equals("depth")) {
        throw in.place().error("a pool has only the variable depth.");
      }
      depth = in.value().fill(scope::value, place).strip();
    }
    if (!depth.matches("\\d{1,9}")) {
      throw place.error("pool \"" + name + "\" needs a depth, which is a whole number.");
    }
    if (manifest.pools.put(name, Integer.parseInt(depth)) != null) {
      throw place.error("there is a pool \"" + name + "\" already.");
    }
  }

  private void defaults(NinjaLexer in, Scope scope, Place place) {
    List<String> targets = named(fill(in.paths(), scope::value, place));
    if (targets.isEmpty()) {
      throw in.unexpected("a target");
    }
    in.endLine();
    for (String target : targets) {
      if (manifest.maker(target) == null && !isInput(target)) {
        throw place.error(
            "no build statement above makes \""
                + target
                + "\"."
                + Spelling.suggest(target, manifest.makers.keySet()));
      }
    }
    manifest.defaults.addAll(targets);
  }

  private boolean isInput(String name) {
    return manifest.edges.stream()
        .anyMatch(
            edge ->
                edge.files().inputs().contains(name) || edge.files().orderOnly().contains(name));
  }

  private void edge(NinjaLexer in, Scope scope, Place place) {
    List<NinjaString> outputs = in.paths();
    List<NinjaString> implicitOutputs = in.pathsAfter("|");
    if (outputs.isEmpty() && implicitOutputs.isEmpty()) {
      throw in.unexpected("an output");
    }
    in.expect(":");
    String name = in.name();
    Scope.NinjaRule rule = scope.rule(name);
    if (rule == null) {
      throw place.error(
          "there is no rule \""
              + name
              + "\" above."
              + Spelling.suggest(name, scope.rules.keySet()));
    }
    List<List<NinjaString>> inputs =
        List.of(in.paths(), in.pathsAfter("|"), in.pathsAfter("||"), in.pathsAfter("|@"));
    in.endLine();
    Map<String, String> bindings = new HashMap<>();
    while (in.nextBinding()) {
      bindings.put(in.name().intern(), in.value().fill(scope::value, place));
    }
    UnaryOperator<String> values =
        variable -> bindings.containsKey(variable) ? bindings.get(variable) : scope.value(variable);
    List<String> out = fill(outputs, values, place);
    List<String> explicit = fill(inputs.get(0), values, place);
    BuildEdge.Files paths =
        new BuildEdge.Files(
            join(out, fill(implicitOutputs, values, place)),
            join(explicit, fill(inputs.get(1), values, place)),
            fill(inputs.get(2), values, place),
            fill(inputs.get(3), values, place));
    List<String> made = named(paths.outputs());
    List<String> used = named(paths.inputs());
    if (name.equals(BuildEdge.PHONY)) {
      // An alias may give a file's absolute path for its relative one, and here both have one name.
      used = used.stream().filter(input -> !made.contains(input)).toList();
      if (used.isEmpty() && !explicit.isEmpty() && !explicit.equals(out)) {
        return;
      }
    }
    BuildEdge.Files files =
        new BuildEdge.Files(made, used, named(paths.orderOnly()), named(paths.validations()));
    add(
        new BuildEdge(
            rule,
            scope,
            Map.copyOf(bindings),
            place,
            explicit,
            out,
            files,
            paths.equals(files) ? files : paths));
  }

  private void add(BuildEdge edge) {
    String pool = edge.text("pool");
    if (!pool.isEmpty() && !manifest.pools.containsKey(pool)) {
      throw edge.place()
          .error(
              "there is no pool \""
                  + pool
                  + "\" above."
                  + Spelling.suggest(pool, manifest.pools.keySet()));
    }
    String dyndep = edge.has("dyndep") ? manifest.nameOf(edge.path("dyndep")) : null;
    if (dyndep != null
        && !edge.files().inputs().contains(dyndep)
        && !edge.files().orderOnly().contains(dyndep)) {
      throw edge.place().error("its dyndep file, " + dyndep + ", must be among its inputs.");
    }
    if (!List.of("", "gcc", "msvc").contains(edge.text("deps"))) {
      throw edge.place().error("deps must be gcc or msvc, but is \"" + edge.text("deps") + "\".");
    }
    for (String output : edge.files().outputs()) {
      BuildEdge other = manifest.makers.put(output, edge);
      if (other != null) {
        throw edge.place()
            .error(
                "two build statements make "
                    + output
                    + ": this one, and that at "
                    + other.place()
                    + ".");
      }
    }
    manifest.edges.add(edge);
    manifest.edgesByRule.computeIfAbsent(edge.ruleName(), name -> new ArrayList<>()).add(edge);
    if (manifest.edges.size() > HeapLimits.JOBS.most()) {
      throw edge.place().error("there are " + HeapLimits.JOBS.passed("build statements"));
    }
  }

  private static List<String> join(List<String> first, List<String> second) {
    return second.isEmpty() ? first : Stream.concat(first.stream(), second.stream()).toList();
  }

  /** The paths' names, once each. */
  private List<String> named(List<String> paths) {
    if (paths.size() == 1) {
      String name = manifest.nameOf(paths.get(0));
      return name.equals(paths.get(0)) ? paths : List.of(name);
    }
    return paths.isEmpty() ? paths : paths.stream().map(manifest::nameOf).distinct().toList();
  }

  /** Paths as Ninja hands them to commands: without "." and "..", where they can be taken out. */
  static List<String> fill(List<NinjaString> strings, UnaryOperator<String> values, Place place) {
    String[] paths = new String[strings.size()];
    for (int i = 0; i < paths.length; i++) {
      String path = strings.get(i).fill(values, place);
      if (path.isEmpty()) {
        throw place.error("one of its paths is empty. Is a variable misspelt?");
      }
      boolean normal =
          !path.contains("./")
              && !path.contains("//")
              && !path.endsWith("/")
              && !path.endsWith(".");
      String shortest = normal ? path : Path.of(path).normalize().toString();
      paths[i] = shortest.isEmpty() ? "." : shortest;
    }
    return List.of(paths);
  }
}
