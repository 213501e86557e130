package jbuild.console.ninja;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import jbuild.errors.BadRequest;
import jbuild.errors.IoErrors;
import jbuild.files.DiskObserver;
import jbuild.load.ProjectLocation;
import jbuild.ninja.tools.NinjaTools;
import jbuild.noop.CommandWords;
import jbuild.noop.NoOpCheck;
import jbuild.print.Printable;
import jbuild.session.Request;
import jbuild.session.RoundResult;
import jbuild.session.Session;
import jbuild.variables.VariableCommands;

/** Carries out a command line of Ninja's. */
public final class NinjaProgram {
  /** The version of Ninja whose format and behaviour jbuild has. */
  private static final String VERSION = "1.13.2.jbuild";

  private static final String USUAL_FILE = "build.ninja";

  private final PrintStream out;
  private final PrintStream err;
  private final Function<List<String>, Request> parser;

  /** Takes the streams, and what turns a command line of jbuild's own into a request. */
  public NinjaProgram(PrintStream out, PrintStream err, Function<List<String>, Request> parser) {
    this.out = out;
    this.err = err;
    this.parser = parser;
  }

  /** Returns the exit code. */
  public int run(List<String> arguments) {
    try {
      NinjaCommandLine line = new NinjaCommandLine(arguments);
      if (line.version || line.help) {
        (line.version ? out : err).print(line.version ? VERSION + "\n" : NinjaCommandLine.USAGE);
        return line.version ? 0 : 1;
      }
      if (line.folder != null && line.tool.isEmpty() && !line.quiet) {
        out.print("ninja: Entering directory `" + line.folder + "'\n");
      }
      Path folder = Path.of(Objects.requireNonNullElse(line.folder, "")).toRealPath();
      String file = Objects.requireNonNullElse(line.file, USUAL_FILE);
      if (!Files.exists(folder.resolve(file)) && !line.tool.equals(List.of("list"))) {
        throw new BadRequest("loading '" + file + "': No such file or directory");
      } else if (line.tool.isEmpty()) {
        return build(line, folder, file);
      }
      NinjaTools.run(
          folder,
          file,
          line.tool,
          new NinjaTools.Options(line.dryRun, line.verbose, line.quiet, Files::delete),
          out);
      return 0;
    } catch (BadRequest e) {
      return fail(requireNonNull(e.getMessage()));
    } catch (IOException e) {
      return Thread.interrupted() ? RoundResult.INTERRUPTED.exitCode() : fail(IoErrors.of(e));
    }
  }

  private int fail(String message) {
    out.flush();
    err.print("ninja: error: " + Printable.text(message) + "\n");
    return 1;
  }

  private int build(NinjaCommandLine line, Path folder, String file) throws IOException {
    if (!file.endsWith(".ninja")) {
      throw new BadRequest(
          "jbuild takes a file for Ninja's only if its name ends in .ninja, and '"
              + file
              + "' does not.");
    }
    NinjaOutput output = new NinjaOutput(line, out, err);
    List<String> flags = ownFlags(line, folder, file);
    // jbuild's own command line would take some targets for flags or variables.
    boolean plain =
        !line.dryRun
            && line.targets.stream()
                .noneMatch(target -> target.startsWith("-") || target.contains("="));
    CommandWords call =
        new CommandWords(
            folder.toString(), Stream.concat(flags.stream(), line.targets.stream()).toList());
    if (plain && NoOpCheck.outputModeIfCurrent(call, folder, new VariableCommands()) != null) {
      return output.conclude(RoundResult.BUILT);
    }
    Request request = request(parser.apply(flags), line);
    ProjectLocation location = ProjectLocation.of(folder, request.file());

    PendingJobs pending = new PendingJobs(output);
    try (Session session = new Session(location, request, output.and(pending), DiskObserver.NONE)) {
      pending.follow(session);
      return output.conclude(session.build());
    }
  }

  /** The flags with which jbuild itself would be asked the same, so that a watch can answer. */
  private static List<String> ownFlags(NinjaCommandLine line, Path folder, String file) {
    List<String> flags = new ArrayList<>(List.of("-C", folder.toString()));
    // Without -f, a project that includes this folder is found.
    if (!file.equals(USUAL_FILE)
        || Stream.of("jbuild.toml", "Build.java").map(folder::resolve).anyMatch(Files::exists)) {
      flags.addAll(List.of("-f", file));
    }
    String cache = System.getenv().getOrDefault("JBUILD_CACHE", "");
    if (!cache.isEmpty()) {
      flags.add("--cache=" + cache);
    }
    if (line.dryRun) {
      flags.add("-n");
    }
    return flags;
  }

  private static Request request(Request own, NinjaCommandLine line) {
    Set<Request.Option> options = new HashSet<>(own.options());
    if (line.jobs != null) {
      options.remove(Request.Option.INHERIT_SLOTS);
    }
    if (line.modes.contains("keepdepfile")) {
      options.add(Request.Option.KEEP_DEPFILES);
    }
    if (line.modes.contains("keeprsp")) {
      options.add(Request.Option.KEEP_RESPONSE_FILES);
    }
    // Ninja runs a few more jobs than there are processors.
    int jobs = Objects.requireNonNullElse(line.jobs, own.jobs() + (own.jobs() > 2 ? 2 : 1));
    return new Request(
        own.folder(),
        own.file(),
        line.targets,
        Map.of(),
        List.of(),
        jobs,
        own.sharing(),
        options,
        new Request.Limits(line.failures, line.load));
  }
}
