package jbuild.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import jbuild.errors.BadRequest;
import jbuild.errors.IoErrors;
import jbuild.event.Event;
import jbuild.event.Listener;
import jbuild.files.AtomicFile;
import jbuild.files.DiskObserver;
import jbuild.load.ProjectLocation;
import jbuild.model.Rule;
import jbuild.print.Amounts;
import jbuild.query.GraphView;
import jbuild.report.CompileDatabase;
import jbuild.report.GraphFormat;
import jbuild.report.ProfilePage;
import jbuild.report.RuleList;
import jbuild.report.Timeline;
import jbuild.report.WhyReport;
import jbuild.run.CompileCommand;
import jbuild.serve.DevServer;
import jbuild.session.Request;
import jbuild.session.RoundResult;
import jbuild.session.Session;
import jbuild.variables.VariableCommands;
import jbuild.watcher.WatchControls;
import jbuild.watcher.WatchLoop;
import org.jspecify.annotations.Nullable;

/** Carries out one parsed command line: a build, a watch, or a tool such as {@code --list}. */
final class Invocation {

  private final ParsedOptions options;
  private final VariableCommands variableCommands;
  private final PrintStream out;
  private final PrintStream err;
  private final WatchControls controls = new WatchControls();
  private final Timeline timeline = new Timeline();
  private final Thread thread = Thread.currentThread();
  private volatile boolean quit;
  private boolean profileLost;

  Invocation(
      ParsedOptions options, VariableCommands variableCommands, PrintStream out, PrintStream err) {

    this.options = options;
    this.variableCommands = variableCommands;
    this.out = out;
    this.err = err;
  }

  RoundResult run() {
    try (Display display = new Display(options, out, err, controls, this::quit)) {
      try {
        RoundResult roundResult = run(display);
        return profileLost && roundResult == RoundResult.BUILT ? RoundResult.FAILED : roundResult;
      } catch (BadRequest e) {
        return fail(display, requireNonNull(e.getMessage()), RoundResult.BAD_REQUEST);
      } catch (IOException e) {
        return Thread.interrupted() ? stopped() : fail(display, IoErrors.of(e), RoundResult.FAILED);
      }
    }
  }

  private void quit() {
    quit = true;
    thread.interrupt();
  }

  private RoundResult stopped() {
    return quit ? RoundResult.BUILT : RoundResult.INTERRUPTED;
  }

  private static RoundResult fail(Display display, String message, RoundResult roundResult) {
    display.fatalError(message);
    return roundResult;
  }

  private RoundResult run(Display display) throws IOException {
    StarterProject starter = options.get(Flags.INIT);
    if (starter != null) {
      (options.has(Flags.JSON) ? err : out).print(starter.writeInto(options.folder()));
      return RoundResult.BUILT;
    }
    options.hints.forEach(display::warn);
    Request request = options.request();
    ProjectLocation location =
        options.has(Flags.EXEC)
            ? ProjectLocation.ofCommand(request.folder(), options.getAll(Flags.EXEC))
            : ProjectLocation.of(request.folder(), request.file()).with(variableCommands);
    if (options.has(Flags.LIST)) {
      Collection<Rule> rules = Session.rules(location, request);
      out.print(
          options.has(Flags.JSON)
              ? RuleList.json(rules)
              : options.has(Flags.QUIET)
                  ? RuleList.names(rules)
                  : RuleList.text(rules, display.palette()));
      return RoundResult.BUILT;
    }
    if (options.has(Flags.LINT) && location.isNinja()) {
      throw new BadRequest("--lint is for jbuild.toml and Build.java, and not for a Ninja file.");
    }
    if (options.has(Flags.WHY) || options.has(Flags.GRAPH) || options.has(Flags.COMPDB)) {
      return explain(location, request, display);
    }
    Listener listener = options.has(Flags.PROFILE) ? timeline.and(display) : display;
    String served = options.get(Flags.SERVE);
    if (served != null) {
      return serve(served, location, request, listener, display);
    }
    if (options.has(Flags.WATCH)) {
      return watch(location, request, listener, display);
    }

    try (Session session = new Session(location, request, listener, DiskObserver.NONE)) {
      RoundResult roundResult = options.has(Flags.CLEAN) ? session.clean() : session.build();
      writeProfile(location, session, display);

      return roundResult == RoundResult.BUILT ? session.awaitServices() : roundResult;
    }
  }

  private RoundResult serve(
      String folder, ProjectLocation location, Request request, Listener listener, Display display)
      throws IOException {
    int port = Objects.requireNonNullElse(options.get(Flags.PORT), DevServer.DEFAULT_PORT);
    try (DevServer server = new DevServer(location, folder, port)) {
      listener.on(new Event.Serving(server.url()));
      Listener warnOfMissingFolder =
          event -> {
            if (event instanceof Event.RoundFinished round && round.ok() && !server.hasFolder()) {
              display.warn("there is no folder " + folder + " to serve, and no rule has made it.");
            }
          };
      return watch(location, request, warnOfMissingFolder.and(server).and(listener), display);
    }
  }

  private RoundResult watch(
      ProjectLocation location, Request request, Listener listener, Display display)
      throws IOException {
    WatchLoop.run(
        location,
        request,
        options.pollInterval(),
        listener,
        controls,
        new SecondJbuild(),
        session -> writeProfile(location, session, display));
    return stopped();
  }

  /**
   * Answers {@code --why}, {@code --graph} or {@code --compdb} from a dry run, of which only
   * warnings and errors are shown.
   */
  private RoundResult explain(ProjectLocation location, Request request, Display display)
      throws IOException {
    Listener problems =
        event -> {
          if (event instanceof Event.BuildError || event instanceof Event.Warning) {
            display.on(event);
          }
        };
    try (Session session = new Session(location, request, problems, DiskObserver.NONE)) {
      if (options.has(Flags.COMPDB)) {
        return writeCompileCommands(location, session.compileCommands());
      }
      RoundResult roundResult = session.build();
      GraphView graphView = session.graphView();
      if (roundResult == RoundResult.BAD_REQUEST && graphView.entries().isEmpty()) {
        return roundResult;
      }
      GraphFormat format = options.get(Flags.GRAPH);
      if (format != null) {
        out.print(format.of(graphView));
      } else {
        WhyReport reasons = new WhyReport(graphView);
        out.print(
            options.has(Flags.JSON)
                ? reasons.json()
                : reasons.text(display.palette(), options.has(Flags.VERBOSE)));
      }
      return roundResult;
    }
  }

  private RoundResult writeCompileCommands(
      ProjectLocation location, @Nullable List<CompileCommand> commands) throws IOException {
    if (commands == null) {
      return RoundResult.BAD_REQUEST;
    }
    AtomicFile.replace(
        location.names().path(CompileDatabase.FILE),
        path -> Files.writeString(path, CompileDatabase.of(commands)));
    if (!options.has(Flags.QUIET) && !options.has(Flags.JSON)) {
      out.print(
          "wrote  "
              + CompileDatabase.FILE
              + " ("
              + Amounts.count(commands.size(), "command")
              + ")\n");
    }
    return RoundResult.BUILT;
  }

  private void writeProfile(ProjectLocation location, Session session, Display display) {
    String profile = options.get(Flags.PROFILE);
    if (profile == null) {
      return;
    }
    String project = String.valueOf(location.names().root().getFileName());
    String text =
        profile.endsWith(".json")
            ? timeline.chromeJson()
            : ProfilePage.of(project, timeline, session.graphView());
    // Not a channel, which the interrupt that ends a watch would close.
    try (OutputStream file = new FileOutputStream(options.folder().resolve(profile).toFile())) {
      file.write(text.getBytes(UTF_8));
    } catch (IOException e) {
      profileLost = true;
      display.on(new Event.BuildError("cannot write the profile: " + IoErrors.of(e)));
    }
  }
}
