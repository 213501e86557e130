package jbuild.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeoutException;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import jbuild.errors.Abandoned;
import jbuild.errors.Failure;
import jbuild.errors.IoErrors;
import jbuild.exec.ExitCodes;
import jbuild.exec.FullOutput;
import jbuild.exec.ProcessLaunch;
import jbuild.files.Names;
import jbuild.graph.RunRecord;
import jbuild.graph.Work;
import jbuild.graph.WorkerContext;
import jbuild.keys.Keys;
import jbuild.ninja.syntax.BuildEdge;
import jbuild.ninja.syntax.Dyndep;
import jbuild.shell.ShellCommand;
import org.jspecify.annotations.Nullable;

/** A Ninja edge on its thread. Its old outputs stay in place, and it need not make new ones. */
final class EdgeAttempt {
  private static final Pattern SOURCE_ECHO =
      Pattern.compile("(?i)\\S+\\.(c|cc|cpp|cxx|c\\+\\+)\\R?");

  private final Project project;
  private final Workshop workshop;
  private final Names names;
  private final JobSpec spec;
  private final BuildEdge edge;
  private final WorkerContext worker;
  private final JobTranscript transcript;
  private final List<String> outputs;

  /** A source that the command has removed, so that another run would be pointless. */
  private @Nullable String removedSource;

  EdgeAttempt(
      Project project,
      JobSpec spec,
      BuildEdge edge,
      Dyndep added,
      WorkerContext worker,
      JobTranscript transcript) {
    this.project = project;
    this.workshop = project.workshop();
    this.names = workshop.names();
    this.spec = spec;
    this.edge = edge;
    this.worker = worker;
    this.transcript = transcript;
    this.outputs = Stream.concat(spec.job().outputs().stream(), added.outputs().stream()).toList();
  }

  Work.Outcome perform() {
    for (int catchUps = 0; ; catchUps++) {
      InputTracker tracker = new InputTracker(project, spec, worker);
      List<String> found = new ArrayList<>();
      Failure failure = tryOnce(tracker, found);
      if (worker.cancelled()) {
        throw new Abandoned();
      }
      List<String> formerly = failure == null ? List.of() : tracker.lastLearnt();
      tracker.learn(found, formerly);
      List<String> generated =
          worker.onGraph(
              () ->
                  found.stream()
                      .filter(
                          name ->
                              !outputs.contains(name)
                                  && !project.latest().plan().makers(name).isEmpty())
                      .toList());
      worker.need(generated.stream().map(Keys::remade).toList());
      if (!tracker.readStaleOutput() || catchUps == AttemptLoop.MOST_CATCH_UPS) {
        return conclude(tracker, failure);
      }
      transcript.clear();
    }
  }

  private @Nullable Failure tryOnce(InputTracker tracker, List<String> found) {
    EdgeOutputs files = new EdgeOutputs(project, spec, edge, outputs);
    Failure failure = null;
    boolean succeeded = false;
    try {
      workshop.unstableInputs().beforeRun(Keys.job(spec.job()), worker);
      files.prepare();
      tracker.begin();
      int exit = runCommand(found);
      found.addAll(readDepfile(tracker, exit == 0));
      if (edge.has("deps")) {
        files.deleteScratchFile("depfile");
      }
      if (exit != 0) {
        throw new Failure(
            ExitCodes.describe(
                exit, spec.commands().get(0), "Give its rule rspfile and rspfile_content."));
      }
      files.deleteScratchFile("rspfile");
      succeeded = true;
    } catch (Failure e) {
      failure = e;
    } catch (IOException e) {
      failure = new Failure(IoErrors.of(e));
    } catch (InterruptedException | TimeoutException e) {
      throw new Abandoned();
    } finally {
      Failure unsettled = collect(files, tracker, succeeded);
      failure = failure == null ? unsettled : failure;
    }
    return failure;
  }

  private @Nullable Failure collect(EdgeOutputs files, InputTracker tracker, boolean succeeded) {
    SourceChanges sources =
        new SourceChanges(project, spec.job(), worker, tracker.stamps(), null, succeeded);
    sources.report();
    removedSource = sources.removedByCommand();
    try {
      files.collect(sources, worker);
      return null;
    } catch (IOException e) {
      return new Failure(IoErrors.of(e));
    }
  }

  private int runCommand(List<String> found)
      throws IOException, InterruptedException, TimeoutException {
    ShellCommand command = spec.commands().get(0);
    transcript.ran(command.text());
    ProcessLaunch launch = new ProcessLaunch(names.root(), names.root());
    if (!edge.text("deps").equals("msvc")) {
      return (transcript.ownsTerminal()
              ? launch.inheritStreams()
              : launch.output(transcript.output(), transcript.output()))
          .run(command);
    }
    FullOutput printed = new FullOutput();
    int exit = launch.output(printed, printed).run(command);
    String prefix =
        edge.has("msvc_deps_prefix") ? edge.text("msvc_deps_prefix") : "Note: including file: ";
    for (String line : printed.toString().split("(?<=\n)", -1)) {
      if (line.startsWith(prefix)) {
        found.add(workshop.disk().resolve(line.substring(prefix.length()).strip()));
      } else if (!(found.isEmpty() && SOURCE_ECHO.matcher(line).matches())) {
        transcript.stream().write(line.getBytes(UTF_8));
      }
    }
    return exit;
  }

  private List<String> readDepfile(InputTracker tracker, boolean succeeded) {
    String depfile = spec.surroundings().depfile();
    return depfile == null || !Files.exists(names.path(depfile))
        ? List.of()
        : tracker.listedInDepfile(succeeded);
  }

  private Work.Outcome conclude(InputTracker tracker, @Nullable Failure failure) {
    RunRecord last = worker.previous();
    String disturbed = tracker.disturbed(last == null ? 0 : last.value());
    // CMake and Meson rewrite their own caches, which are among their inputs.
    if (disturbed != null
        && edge.has("generator")
        && !disturbed.startsWith("/")
        && !disturbed.startsWith("../")) {
      disturbed = null;
    }
    workshop.unstableInputs().note(Keys.job(spec.job()), removedSource == null ? disturbed : null);
    if (failure != null) {
      throw failure;
    }
    String depfile = spec.surroundings().depfile();
    List<String> expected =
        depfile == null || edge.has("deps")
            ? outputs
            : Stream.concat(outputs.stream(), Stream.of(depfile)).toList();
    if (expected.stream().anyMatch(name -> !workshop.disk().stamp(name).present())) {
      worker.need(List.of(Keys.ALWAYS));
    }
    return new Work.Outcome(RuleJobComputation.unknown(), disturbed != null);
  }
}
