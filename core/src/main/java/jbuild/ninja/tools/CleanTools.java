package jbuild.ninja.tools;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import jbuild.errors.BadRequest;
import jbuild.errors.IoErrors;
import jbuild.jvm.HeapLimits;
import jbuild.ninja.log.BuildLog;
import jbuild.ninja.syntax.BuildEdge;
import jbuild.ninja.syntax.Dyndep;
import jbuild.text.Decoder;

/**
 * The tools clean and cleandead. As in Ninja, they remove what the Ninja file or the log names as
 * an output, whoever wrote it.
 */
final class CleanTools {
  private final PathGraph graph;
  private final Path folder;
  private final NinjaTools.Options options;
  private final PrintStream out;
  private final boolean verbose;
  private final Set<String> seen = new HashSet<>();
  private final List<String> errors = new ArrayList<>();
  private int removed;

  CleanTools(PathGraph graph, Path folder, NinjaTools.Options options, PrintStream out) {
    this.graph = graph;
    this.folder = folder;
    this.options = options;
    this.out = out;
    this.verbose = !options.quiet() && (options.verbose() || options.dryRun());
  }

  void clean(ToolArguments arguments) {
    List<String> words = arguments.words();
    if (arguments.has('r') && words.isEmpty()) {
      throw new BadRequest("expected a rule to clean");
    }
    List<String> targets =
        arguments.has('r') ? List.of() : words.stream().map(graph::target).toList();
    begin();
    if (words.isEmpty()) {
      graph.manifest.edges().stream()
          .filter(edge -> arguments.has('g') || !edge.has("generator"))
          .forEach(this::remove);
    }
    for (String target : targets) {
      out.print(verbose ? "Target " + target + "\n" : "");
      graph.walk(
          List.of(target),
          path -> Stream.ofNullable(graph.maker(path)).forEach(this::remove),
          path -> {});
    }
    for (String rule : arguments.has('r') ? words : List.<String>of()) {
      List<BuildEdge> edges =
          graph.manifest.edges().stream().filter(edge -> edge.ruleName().equals(rule)).toList();
      if (edges.isEmpty() && !graph.manifest.descriptions().containsKey(rule)) {
        errors.add("unknown rule '" + rule + "'");
      }
      out.print(verbose ? "Rule " + rule + "\n" : "");
      edges.forEach(this::remove);
    }
    end();
  }

  /** Removes the logged outputs that the Ninja file no longer knows, under any path. */
  void cleanDead(BuildLog log) {
    Set<String> added = new HashSet<>();
    graph.manifest.edges().forEach(edge -> added.addAll(addedOutputs(edge)));
    begin();
    log.entries().keySet().stream()
        .filter(
            path -> {
              String name = graph.manifest.nameOf(path);
              return graph.manifest.maker(name) == null
                  && !graph.manifest.uses(name)
                  && !added.contains(name);
            })
        .forEach(this::remove);
    end();
  }

  private void begin() {
    out.print(options.quiet() ? "" : verbose ? "Cleaning...\n" : "Cleaning... ");
  }

  private void end() {
    out.print(options.quiet() ? "" : removed + " files.\n");
    if (!errors.isEmpty()) {
      throw new BadRequest(String.join("\n", errors));
    }
  }

  /** The outputs that an edge's dyndep file names, if that is there. */
  private List<String> addedOutputs(BuildEdge edge) {
    String file = graph.manifest.nameOf(edge.path("dyndep"));
    try {
      return edge.has("dyndep")
          ? Dyndep.read(
                  file, Decoder.read(folder.resolve(file), file, HeapLimits.TEXT), graph.manifest)
              .getOrDefault(edge.id(), Dyndep.NOTHING)
              .outputs()
          : List.of();
    } catch (BadRequest e) {
      return List.of();
    }
  }

  private void remove(BuildEdge edge) {
    if (!edge.isPhony()) {
      addedOutputs(edge).forEach(this::remove);
      edge.paths().outputs().forEach(this::remove);
      Stream.of("depfile", "rspfile").filter(edge::has).map(edge::path).forEach(this::remove);
    }
  }

  private void remove(String path) {
    Path file = folder.resolve(path);
    if (seen.add(graph.manifest.nameOf(path)) && Files.exists(file, NOFOLLOW_LINKS)) {
      try {
        if (!options.dryRun()) {
          options.remover().remove(file);
        }
        removed++;
        out.print(verbose ? "Remove " + path + "\n" : "");
      } catch (IOException e) {
        errors.add("cannot remove " + IoErrors.of(e));
      }
    }
  }
}
