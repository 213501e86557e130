package jbuild.ninja.tools;

import java.io.PrintStream;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import jbuild.errors.BadRequest;
import jbuild.ninja.syntax.BuildEdge;

/** The tools compdb and compdb-targets, which print commands as JSON. */
record CompileDatabaseTools(PathGraph graph, Path folder, PrintStream out) {
  private static final Pattern SPECIAL = Pattern.compile("[\"\\\\\\p{Cntrl}]");

  void ofRules(ToolArguments arguments) {
    print(
        graph.manifest.edges().stream()
            .filter(
                edge -> arguments.words().isEmpty() || arguments.words().contains(edge.ruleName())),
        arguments);
  }

  void ofTargets(ToolArguments arguments) {
    List<String> targets = arguments.words().stream().map(graph::target).toList();
    if (targets.isEmpty()) {
      throw new BadRequest("compdb-targets expects the name of at least one target");
    }
    for (String target : targets) {
      if (graph.maker(target) == null) {
        throw new BadRequest(
            "'" + target + "' is not a target (i.e. it is not an output of any `build` statement)");
      }
    }
    print(graph.edgesFor(targets).stream(), arguments);
  }

  private void print(Stream<BuildEdge> edges, ToolArguments arguments) {
    out.print(
        edges
            .filter(edge -> !PathGraph.inputsOf(edge).isEmpty())
            .map(
                edge ->
                    "\n  {\n    \"directory\": %s,\n    \"command\": %s,\n    \"file\": %s,\n    \"output\": %s\n  }"
                        .formatted(
                            json(folder.toString()),
                            json(
                                arguments.has('x')
                                    ? edge.commandWithoutResponseFile()
                                    : edge.text("command")),
                            json(PathGraph.inputsOf(edge).get(0)),
                            json(edge.paths().outputs().get(0))))
            .collect(Collectors.joining(",", "[", "\n]\n")));
  }

  private static String json(String text) {
    return '"'
        + SPECIAL
            .matcher(text)
            .replaceAll(
                special ->
                    Matcher.quoteReplacement(
                        switch (special.group()) {
                          case "\"", "\\" -> "\\" + special.group();
                          case "\n" -> "\\n";
                          case "\t" -> "\\t";
                          default -> "\\u%04x".formatted((int) special.group().charAt(0));
                        }))
        + '"';
  }
}
