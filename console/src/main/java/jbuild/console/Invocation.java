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
import jbuild.event.Event;
import jbuild.event.Listener;
import jbuild.files.AtomicFile;
import jbuild.files.Lookout;
import jbuild.jobs.CompileCommand;
import jbuild.jobs.Outline;
import jbuild.print.Amounts;
import jbuild.report.CompileDatabase;
import jbuild.report.ProfilePage;
import jbuild.report.Reasons;
import jbuild.report.RuleList;
import jbuild.report.Timeline;
import jbuild.rules.CommandAnswers;
import jbuild.rules.Rule;
import jbuild.serve.Server;
import jbuild.session.Call;
import jbuild.session.Request;
import jbuild.session.Session;
import jbuild.session.Site;
import jbuild.session.Verdict;
import jbuild.session.Witness;
import jbuild.text.BadRequest;
import jbuild.text.Causes;
import jbuild.watcher.Controls;
import jbuild.watcher.Watch;
import org.jspecify.annotations.Nullable;

/** Does what one command line asks for. */
final class Invocation {
  private final Call call;
  private final Options options;
  private final CommandAnswers answers;
  private final PrintStream out;
  private final PrintStream err;
  private final Controls controls = new Controls();
  private final Timeline timeline = new Timeline();
  private final Thread thread = Thread.currentThread();
  private volatile boolean quit;
  private boolean profileLost;

  Invocation(Call call, Options options, CommandAnswers answers, PrintStream out, PrintStream err) {
    this.call = call;
    this.options = options;
    this.answers = answers;
    this.out = out;
    this.err = err;
  }

  Verdict run() {
    try (Display display = new Display(options, out, err, controls, this::quit)) {
      try {
        Verdict verdict = run(display);
        return profileLost && verdict == Verdict.BUILT ? Verdict.FAILED : verdict;
      } catch (BadRequest e) {
        return fail(display, requireNonNull(e.getMessage()), Verdict.BAD_REQUEST);
      } catch (IOException e) {
        return Thread.interrupted() ? stopped() : fail(display, Causes.of(e), Verdict.FAILED);
      }
    }
  }

  private void quit() {
    quit = true;
    thread.interrupt();
  }

  private Verdict stopped() {
    return quit ? Verdict.BUILT : Verdict.INTERRUPTED;
  }

  private static Verdict fail(Display display, String message, Verdict verdict) {
    display.giveUp(message);
    return verdict;
  }

  private Verdict run(Display display) throws IOException {
    if (options.init != null) {
      (options.json ? err : out).print(options.init.writeInto(options.folder));
      return Verdict.BUILT;
    }
    options.doubts.forEach(doubt -> display.on(new Event.Warning(doubt)));
    Request request = options.request();
    Site site = Site.of(request).with(answers);
    if (options.list) {
      Collection<Rule> rules = Session.rules(site, request);
      out.print(
          options.json
              ? RuleList.json(rules)
              : options.quiet ? RuleList.names(rules) : RuleList.text(rules, display.palette()));
      return Verdict.BUILT;
    }
    if (options.lint && site.isNinja()) {
      throw new BadRequest("--lint is for jbuild.toml and Build.java, and not for a Ninja file.");
    }
    if (options.why != null || options.graph != null || options.compdb) {
      return explain(site, request, display);
    }
    Listener listener = options.profile == null ? display : timeline.and(display);
    if (options.serve != null) {
      try (Server server =
          new Server(
              site, options.serve, Objects.requireNonNullElse(options.port, Server.USUAL_PORT))) {
        listener.on(new Event.Serving(server.url()));
        Listener noticing =
            event -> {
              if (event instanceof Event.RoundFinished round && round.ok() && !server.hasFolder()) {
                display.on(
                    new Event.Warning(
                        "there is no folder "
                            + options.serve
                            + " to serve, and no rule has made it."));
              }
            };
        return watch(site, request, noticing.and(server).and(listener), display);
      }
    }
    if (options.watch) {
      return watch(site, request, listener, display);
    }
    Witness witness = new Witness();
    try (Session session = new Session(site, request, witness.and(listener), witness)) {
      Verdict verdict = options.clean ? session.clean() : session.build();
      writeProfile(site, session, display);
      String manner = Manner.of(options);
      if (manner != null && verdict == Verdict.BUILT) {
        session.seal(call, manner, witness);
      }
      return verdict == Verdict.BUILT ? session.awaitServices() : verdict;
    }
  }

  private Verdict watch(Site site, Request request, Listener listener, Display display)
      throws IOException {
    Watch.run(
        site,
        request,
        options.pollInterval(),
        listener,
        controls,
        Manner::read,
        session -> writeProfile(site, session, display));
    return stopped();
  }

  /** Looks into a dry run, of which only warnings and errors are shown. */
  private Verdict explain(Site site, Request request, Display display) throws IOException {
    Listener problems =
        event -> {
          if (event instanceof Event.Trouble || event instanceof Event.Warning) {
            display.on(event);
          }
        };
    try (Session session = new Session(site, request, problems, Lookout.NONE)) {
      if (options.compdb) {
        return writeCompileCommands(site, session.compileCommands());
      }
      Verdict verdict = session.build();
      Outline outline = session.outline();
      if (verdict == Verdict.BAD_REQUEST && outline.entries().isEmpty()) {
        return verdict;
      }
      if (options.graph != null) {
        out.print(options.graph.of(outline));
      } else {
        Reasons reasons = new Reasons(outline);
        out.print(options.json ? reasons.json() : reasons.text(display.palette(), options.verbose));
      }
      return verdict;
    }
  }

  private Verdict writeCompileCommands(Site site, @Nullable List<CompileCommand> commands)
      throws IOException {
    if (commands == null) {
      return Verdict.BAD_REQUEST;
    }
    AtomicFile.replace(
        site.names().path(CompileDatabase.FILE),
        path -> Files.writeString(path, CompileDatabase.of(commands)));
    if (!options.quiet && !options.json) {
      out.print(
          "wrote  "
              + CompileDatabase.FILE
              + " ("
              + Amounts.count(commands.size(), "command")
              + ")\n");
    }
    return Verdict.BUILT;
  }

  private void writeProfile(Site site, Session session, Display display) {
    if (options.profile == null) {
      return;
    }
    String project = String.valueOf(site.names().root().getFileName());
    String text =
        options.profile.endsWith(".json")
            ? timeline.trace()
            : ProfilePage.of(project, timeline, session.outline());
    // Not a channel, which the interrupt that ends a watch would close.
    try (OutputStream file =
        new FileOutputStream(options.folder.resolve(options.profile).toFile())) {
      file.write(text.getBytes(UTF_8));
    } catch (IOException e) {
      profileLost = true;
      display.on(new Event.Trouble("cannot write the profile: " + Causes.of(e)));
    }
  }
}
