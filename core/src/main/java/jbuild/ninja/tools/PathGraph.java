package jbuild.ninja.tools;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import jbuild.errors.BadRequest;
import jbuild.errors.Spelling;
import jbuild.ninja.syntax.BuildEdge;
import jbuild.ninja.syntax.Manifest;
import org.jspecify.annotations.Nullable;

/** A Ninja file's edges by the paths that it writes, which is how Ninja's tools name files. */
final class PathGraph {
  final Manifest manifest;
  private final Map<String, BuildEdge> makers = new HashMap<>();
  private final Map<String, List<BuildEdge>> users = new HashMap<>();

  PathGraph(Manifest manifest) {
    this.manifest = manifest;
    for (BuildEdge edge : manifest.edges()) {
      edge.paths().outputs().forEach(path -> makers.put(path, edge));
      inputsOf(edge)
          .forEach(path -> users.computeIfAbsent(path, unused -> new ArrayList<>()).add(edge));
    }
  }

  /** An edge's explicit inputs, then the implicit ones, and then the order-only ones. */
  static List<String> inputsOf(BuildEdge edge) {
    return Stream.concat(edge.paths().inputs().stream(), edge.paths().orderOnly().stream())
        .toList();
  }

  @Nullable BuildEdge maker(String path) {
    return makers.get(path);
  }

  List<BuildEdge> users(String path) {
    return users.getOrDefault(path, List.of());
  }

  boolean has(String path) {
    return makers.containsKey(path) || users.containsKey(path);
  }

  /** The outputs that nothing uses. */
  List<String> roots() {
    return manifest.edges().stream()
        .flatMap(edge -> edge.paths().outputs().stream())
        .filter(path -> !users.containsKey(path))
        .toList();
  }

  /**
   * The paths that some words name, or else the default targets.
   *
   * @throws BadRequest if one is unknown
   */
  List<String> targets(List<String> words) {
    if (!words.isEmpty()) {
      return words.stream().map(this::target).toList();
    }
    return manifest.defaults().stream()
        .map(
            name -> {
              BuildEdge maker = manifest.maker(name);
              return maker == null
                  ? name
                  : maker.paths().outputs().stream()
                      .filter(path -> manifest.nameOf(path).equals(name))
                      .findFirst()
                      .orElseThrow();
            })
        .toList();
  }

  String target(String word) {
    String path =
        Path.of(word.endsWith("^") ? word.substring(0, word.length() - 1) : word)
            .normalize()
            .toString();
    if (!has(path) || (word.endsWith("^") && users(path).isEmpty())) {
      throw new BadRequest(
          NinjaTools.unknownTarget(path, Spelling.nearest(path, makers.keySet()).orElse(null)));
    }
    return word.endsWith("^") ? users(path).get(0).paths().outputs().get(0) : path;
  }

  /**
   * Walks down from some paths, and reaches each once.
   *
   * @param before is given a path before its inputs are reached
   * @param after is given it once they all have been
   */
  void walk(List<String> targets, Consumer<String> before, Consumer<String> after) {
    Set<String> seen = new HashSet<>();
    Deque<String> open = new ArrayDeque<>();
    Deque<Iterator<String>> rest = new ArrayDeque<>(List.of(targets.iterator()));
    while (!open.isEmpty() || rest.element().hasNext()) {
      if (!rest.element().hasNext()) {
        rest.pop();
        after.accept(open.pop());
        continue;
      }
      String path = rest.element().next();
      if (seen.add(path)) {
        before.accept(path);
        BuildEdge maker = maker(path);
        open.push(path);
        rest.push((maker == null ? List.<String>of() : inputsOf(maker)).iterator());
      }
    }
  }

  /** The edges with a command that some targets need, each after those that it needs itself. */
  Set<BuildEdge> edgesFor(List<String> targets) {
    Set<BuildEdge> edges = new LinkedHashSet<>();
    walk(
        targets,
        path -> {},
        path -> Stream.ofNullable(maker(path)).filter(edge -> !edge.isPhony()).forEach(edges::add));
    return edges;
  }
}
