package jbuild.ninja.tools;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import jbuild.files.Stamp;
import jbuild.ninja.log.BuildLog;
import jbuild.ninja.log.DepsLog;
import jbuild.ninja.syntax.BuildEdge;

/** The tools that show or rewrite Ninja's logs: deps, recompact and restat. */
final class LogTools {
  final BuildLog commands;
  private final DepsLog deps;
  private final PathGraph graph;
  private final Path folder;

  LogTools(PathGraph graph, Path folder) {
    this.graph = graph;
    this.folder = folder;
    commands = new BuildLog(folder.resolve(graph.manifest.logFolder()));
    deps = new DepsLog(folder.resolve(graph.manifest.logFolder()));
    commands.refresh();
    deps.refresh();
  }

  private boolean hasDeps(String output) {
    BuildEdge maker = graph.maker(output);
    return maker != null && maker.has("deps");
  }

  private long timeOf(String path) {
    return Stamp.of(folder.resolve(path)).modified();
  }

  void deps(ToolArguments arguments, PrintStream out) {
    for (String output :
        arguments.words().isEmpty()
            ? deps.outputs().stream().filter(this::hasDeps).toList()
            : graph.targets(arguments.words())) {
      DepsLog.Entry entry = deps.get(output);
      if (entry == null) {
        out.print(output + ": deps not found\n");
        continue;
      }
      long time = timeOf(output);
      out.print(
          output
              + ": #deps "
              + entry.inputs().size()
              + ", deps mtime "
              + entry.time()
              + (time == 0 || time > entry.time() ? " (STALE)\n" : " (VALID)\n"));
      entry.inputs().forEach(input -> out.print("    " + input + "\n"));
      out.print("\n");
    }
  }

  /**
   * An output that no edge makes any more keeps its entry while it exists, so that cleandead can
   * find it.
   */
  void recompact() throws IOException {
    commands.rewrite(path -> graph.maker(path) != null || timeOf(path) != 0);
    deps.rewrite(this::hasDeps);
  }

  void restat(ToolArguments arguments) throws IOException {
    new LinkedHashMap<>(commands.entries())
        .forEach(
            (path, entry) -> {
              if (arguments.words().isEmpty() || arguments.words().contains(path)) {
                commands.put(
                    path,
                    new BuildLog.Entry(
                        entry.start(), entry.end(), timeOf(path), entry.hash(), entry.byJbuild()));
              }
            });
    commands.rewrite(path -> true);
  }
}
