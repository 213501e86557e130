package jbuild.ninja.tools;

import java.io.PrintStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import jbuild.errors.BadRequest;
import jbuild.ninja.syntax.BuildEdge;

/** The tools that describe the Ninja file: commands, graph, inputs, query, rules and targets. */
record GraphTools(PathGraph graph, PrintStream out) {
  void commands(ToolArguments arguments) {
    List<String> targets = graph.targets(arguments.words());
    Stream<BuildEdge> edges =
        arguments.has('s')
            ? targets.stream()
                .map(graph::maker)
                .filter(edge -> edge != null && !edge.isPhony())
                .distinct()
            : graph.edgesFor(targets).stream();
    edges.forEach(edge -> out.print(edge.text("command") + "\n"));
  }

  void inputs(ToolArguments arguments) {
    List<String> targets = graph.targets(arguments.words());
    List<String> direct =
        targets.stream()
            .map(graph::maker)
            .filter(Objects::nonNull)
            .flatMap(edge -> PathGraph.inputsOf(edge).stream())
            .toList();
    List<String> inputs = new ArrayList<>();
    graph.walk(
        direct,
        path -> {},
        path -> {
          BuildEdge maker = graph.maker(path);
          if (maker == null || !maker.isPhony()) {
            inputs.add(arguments.has('E') ? path : BuildEdge.quote(path));
          }
        });
    (arguments.has('d') ? inputs.stream() : inputs.stream().sorted())
        .forEach(path -> out.print(path + (arguments.has('0') ? "\0" : "\n")));
  }

  void query(ToolArguments arguments) {
    if (arguments.words().isEmpty()) {
      throw new BadRequest("expected a target to query");
    }
    for (String path : graph.targets(arguments.words())) {
      out.print(path + ":\n");
      BuildEdge maker = graph.maker(path);
      if (maker != null) {
        List<String> inputs = maker.paths().inputs();
        out.print("  input: " + maker.ruleName() + "\n");
        list("", maker.explicitInputs());
        list("| ", inputs.subList(maker.explicitInputs().size(), inputs.size()));
        list("|| ", maker.paths().orderOnly());
        out.print(maker.paths().validations().isEmpty() ? "" : "  validations:\n");
        list("", maker.paths().validations());
      }
      out.print("  outputs:\n");
      graph.users(path).forEach(user -> list("", user.paths().outputs()));
      List<String> validated =
          graph.manifest.edges().stream()
              .filter(edge -> edge.paths().validations().contains(path))
              .flatMap(edge -> edge.paths().outputs().stream())
              .toList();
      out.print(validated.isEmpty() ? "" : "  validation for:\n");
      list("", validated);
    }
  }

  private void list(String mark, List<String> paths) {
    paths.forEach(path -> out.print("    " + mark + path + "\n"));
  }

  void rules(ToolArguments arguments) {
    graph
        .manifest
        .descriptions()
        .forEach(
            (name, description) ->
                out.print(
                    name
                        + (arguments.has('d') && !description.isEmpty() ? ": " + description : "")
                        + "\n"));
  }

  void targets(ToolArguments arguments) {
    List<String> words = arguments.words();
    String value = words.size() > 1 ? words.get(1) : "";
    List<BuildEdge> edges = graph.manifest.edges();
    switch (words.isEmpty() ? "depth" : words.get(0)) {
      case "all" ->
          edges.forEach(
              edge ->
                  edge.paths()
                      .outputs()
                      .forEach(path -> out.print(path + ": " + edge.ruleName() + "\n")));
      case "rule" ->
          (value.isEmpty()
                  ? edges.stream()
                      .flatMap(edge -> PathGraph.inputsOf(edge).stream())
                      .filter(path -> graph.maker(path) == null)
                  : edges.stream()
                      .filter(edge -> edge.ruleName().equals(value))
                      .flatMap(edge -> edge.paths().outputs().stream())
                      .sorted())
              .forEach(path -> out.print(path + "\n"));
      case "depth" ->
          tree(
              graph.roots(),
              value.matches("\\d{1,9}") ? Integer.parseInt(value) : 1,
              new ArrayList<>());
      default ->
          throw new BadRequest(
              "unknown target tool mode '" + words.get(0) + "'. There are all, rule and depth.");
    }
  }

  /** Prints paths and their inputs to a depth, which with 0 has no end. */
  private void tree(List<String> paths, int depth, List<String> above) {
    for (String path : paths) {
      BuildEdge maker = graph.maker(path);
      out.print(
          "  ".repeat(above.size()) + path + (maker == null ? "" : ": " + maker.ruleName()) + "\n");
      if (maker != null && depth != 1 && !above.contains(path)) {
        above.add(path);
        tree(PathGraph.inputsOf(maker), depth - 1, above);
        above.remove(above.size() - 1);
      }
    }
  }

  void dot(ToolArguments arguments) {
    List<String> targets = graph.targets(arguments.words());
    Map<Object, String> ids = new HashMap<>();
    Function<Object, String> id =
        item -> ids.computeIfAbsent(item, unused -> "\"n" + ids.size() + "\"");
    Set<BuildEdge> drawn = new HashSet<>();
    out.print(
        "digraph ninja {\nrankdir=\"LR\"\nnode [fontsize=10, shape=box, height=0.25]\nedge [fontsize=10]\n");
    graph.walk(
        targets,
        path -> {
          out.print(
              id.apply(path)
                  + " [label=\""
                  + path.replace('\\', '/').replace("\"", "\\\"")
                  + "\"]\n");
          Stream.ofNullable(graph.maker(path)).filter(drawn::add).forEach(edge -> draw(edge, id));
        },
        path -> {});
    out.print("}\n");
  }

  private void draw(BuildEdge edge, Function<Object, String> id) {
    List<String> inputs = PathGraph.inputsOf(edge);
    List<String> outputs = edge.paths().outputs();
    if (inputs.size() == 1 && outputs.size() == 1) {
      out.print(
          id.apply(inputs.get(0))
              + " -> "
              + id.apply(outputs.get(0))
              + " [label=\" "
              + edge.ruleName()
              + "\"]\n");
      return;
    }
    out.print(id.apply(edge) + " [label=\"" + edge.ruleName() + "\", shape=ellipse]\n");
    outputs.forEach(path -> out.print(id.apply(edge) + " -> " + id.apply(path) + "\n"));
    for (int i = 0; i < inputs.size(); i++) {
      out.print(
          id.apply(inputs.get(i))
              + " -> "
              + id.apply(edge)
              + " [arrowhead=none"
              + (i < edge.paths().inputs().size() ? "" : " style=dotted")
              + "]\n");
    }
  }
}
