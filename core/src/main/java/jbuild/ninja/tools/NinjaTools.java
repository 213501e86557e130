package jbuild.ninja.tools;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import jbuild.errors.BadRequest;
import jbuild.files.BuildFolder;
import jbuild.files.Names;
import jbuild.jvm.HeapLimits;
import jbuild.ninja.syntax.Manifest;
import jbuild.text.Decoder;
import org.jspecify.annotations.Nullable;

/** Runs one of Ninja's tools by its name. */
public final class NinjaTools {
  /** The tools that there are, each with the letters of its flags. */
  private static final Map<String, String> FLAGS =
      new TreeMap<>(
          Map.ofEntries(
              Map.entry("clean", "gr"),
              Map.entry("cleandead", ""),
              Map.entry("commands", "s"),
              Map.entry("compdb", "x"),
              Map.entry("compdb-targets", "x"),
              Map.entry("deps", ""),
              Map.entry("graph", ""),
              Map.entry("inputs", "0Ed"),
              Map.entry("query", ""),
              Map.entry("recompact", ""),
              Map.entry("restat", ""),
              Map.entry("rules", "d"),
              Map.entry("targets", "")));

  /** Removes a file or an empty folder. */
  @FunctionalInterface
  public interface Remover {
    /** Removes it, or throws. */
    void remove(Path file) throws IOException;
  }

  /** How the tools that remove files go about it. */
  public record Options(boolean dryRun, boolean verbose, boolean quiet, Remover remover) {}

  private NinjaTools() {}

  /** Ninja's words for a target that no build statement has. Other programs look for them. */
  public static String unknownTarget(String target, @Nullable String nearest) {
    return "unknown target '"
        + target
        + "'"
        + (nearest == null ? "" : ", did you mean '" + nearest + "'?");
  }

  /**
   * Runs a tool on the Ninja file in a folder.
   *
   * @param words the tool's name, and what follows it
   * @throws BadRequest if there is no such tool, or it fails
   */
  public static void run(
      Path folder, String file, List<String> words, Options options, PrintStream out)
      throws IOException {
    String tool = words.get(0);
    String flags = FLAGS.get(tool);
    if (tool.equals("list")) {
      out.print(
          "ninja subtools:\n"
              + FLAGS.keySet().stream()
                  .map(name -> "  " + name + "\n")
                  .collect(Collectors.joining()));
      return;
    } else if (flags == null) {
      throw new BadRequest(
          "jbuild has no tool '" + tool + "'. It has " + String.join(", ", FLAGS.keySet()) + ".");
    }
    ToolArguments arguments = ToolArguments.of(tool, flags, words.subList(1, words.size()));
    Names names = new Names(folder);
    PathGraph graph =
        new PathGraph(
            Manifest.read(
                names.of(file),
                names,
                BuildFolder.TOP,
                name -> Decoder.read(names.path(name), name, HeapLimits.TEXT)));
    GraphTools describing = new GraphTools(graph, out);
    switch (tool) {
      case "clean" -> new CleanTools(graph, folder, options, out).clean(arguments);
      case "cleandead" ->
          new CleanTools(graph, folder, options, out)
              .cleanDead(new LogTools(graph, folder).commands);
      case "commands" -> describing.commands(arguments);
      case "compdb" -> new CompileDatabaseTools(graph, folder, out).ofRules(arguments);
      case "compdb-targets" -> new CompileDatabaseTools(graph, folder, out).ofTargets(arguments);
      case "deps" -> new LogTools(graph, folder).deps(arguments, out);
      case "graph" -> describing.dot(arguments);
      case "inputs" -> describing.inputs(arguments);
      case "query" -> describing.query(arguments);
      case "rules" -> describing.rules(arguments);
      case "targets" -> describing.targets(arguments);
      default -> rewriteLogs(tool, new LogTools(graph, folder), arguments, options);
    }
  }

  private static void rewriteLogs(
      String tool, LogTools logs, ToolArguments arguments, Options options) throws IOException {
    if (!options.dryRun() && tool.equals("restat")) {
      logs.restat(arguments);
    } else if (!options.dryRun()) {
      logs.recompact();
    }
  }
}
