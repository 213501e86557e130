package jbuild.ninja;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeoutException;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import jbuild.errors.Abandoned;
import jbuild.errors.Failure;
import jbuild.files.Disk;
import jbuild.graph.RunRecord;
import jbuild.graph.WorkerContext;
import jbuild.history.JobTranscript;
import jbuild.keys.Keys;
import jbuild.ninja.syntax.BuildEdge;
import jbuild.outputs.JobOutputs;
import jbuild.plan.CurrentPlan;
import jbuild.process.ExitCodes;
import jbuild.process.FullOutput;
import jbuild.process.ProcessLaunch;
import jbuild.run.JobAttempt;
import jbuild.shell.ShellCommand;
import jbuild.track.InputTracker;

/**
 * One attempt at a Ninja edge: runs its command, and reads its depfile or MSVC's list of headers.
 */
final class EdgeAttempt implements JobAttempt {
  private static final Pattern SOURCE_ECHO =
      Pattern.compile("(?i)\\S+\\.(c|cc|cpp|cxx|c\\+\\+)\\R?");

  /** The files that the command has said that it read. */
  private final List<String> found = new ArrayList<>();

  private final BuildEdge edge;
  private final EdgeOutputs outputs;
  private final InputTracker tracker;
  private final JobTranscript transcript;
  private final Disk disk;
  private final CurrentPlan currentPlan;
  private final EdgeComputation.Shared shared;
  private final EdgeOptions options;

  EdgeAttempt(
      BuildEdge edge,
      EdgeOutputs outputs,
      InputTracker tracker,
      JobTranscript transcript,
      EdgeComputation.Shared shared) {
    this.edge = edge;
    this.outputs = outputs;
    this.tracker = tracker;
    this.transcript = transcript;
    this.shared = shared;
    this.disk = shared.tree().disk();
    this.currentPlan = shared.launcher().currentPlan();
    this.options = shared.launcher().options();
  }

  @Override
  public JobOutputs outputs() {
    return outputs;
  }

  @Override
  public void execute() throws IOException, InterruptedException, TimeoutException {
    ShellCommand command = tracker.spec().commands().get(0);
    int exit = runCommand(command);
    String depfile = tracker.spec().depfile();
    if (depfile != null && Files.exists(disk.names().path(depfile))) {
      found.addAll(tracker.listedInDepfile(exit == 0));
    }
    if (edge.has("deps") && !options.keepsDepfiles()) {
      outputs.deleteScratchFile("depfile");
    }
    if (exit != 0) {
      throw new Failure(
          ExitCodes.describe(exit, command, "Give its rule rspfile and rspfile_content."));
    }
    deleteResponseFile();
  }

  private void deleteResponseFile() throws IOException {
    if (!options.keepsResponseFiles()) {
      outputs.deleteScratchFile("rspfile");
    }
  }

  /**
   * Leaves what a run would have left beside its outputs, from the inputs that came with the cached
   * result.
   */
  @Override
  public void restored() throws IOException {
    Set<String> declared = tracker.spec().inputs().keySet();
    tracker
        .worker()
        .onEngineThread(() -> shared.engine().dependencies(Keys.job(tracker.spec().job())))
        .stream()
        .map(RunRecord.Dependency::key)
        .filter(key -> key.kind() == Keys.SEEN && !declared.contains(key.name()))
        .forEach(key -> found.add(key.name()));
    String depfile = tracker.spec().depfile();
    if (depfile != null && (!edge.has("deps") || options.keepsDepfiles())) {
      String inputs =
          Stream.concat(
                  edge.explicitInputs().stream(), found.stream().map(shared.manifest()::pathOf))
              .map(path -> " " + escape(path))
              .collect(Collectors.joining());
      outputs.replace(
          depfile,
          path ->
              Files.writeString(path, escape(edge.paths().outputs().get(0)) + ":" + inputs + "\n"));
    }
    deleteResponseFile();
    needGenerated();
  }

  private static String escape(String path) {
    return path.replace(" ", "\\ ").replace("#", "\\#").replace("$", "$$");
  }

  private int runCommand(ShellCommand command)
      throws IOException, InterruptedException, TimeoutException {

    transcript.ran(command.text());
    ProcessLaunch launch =
        new ProcessLaunch(disk.names().root(), disk.names().path(tracker.spec().folder()));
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
        found.add(
            disk.resolve(
                tracker.spec().job().buildFolder().path(line.substring(prefix.length()).strip())));
      } else if (!(found.isEmpty() && SOURCE_ECHO.matcher(line).matches())) {
        transcript.stream().write(line.getBytes(UTF_8));
      }
    }
    return exit;
  }

  @Override
  public void learnInputs(boolean succeeded) {
    WorkerContext worker = tracker.worker();
    if (worker.cancelled()) {
      throw new Abandoned();
    }
    Set<String> sources = tracker.learn(found, succeeded ? List.of() : tracker.lastLearnt());
    found.removeIf(sources::contains);
    needGenerated();
  }

  private void needGenerated() {
    WorkerContext worker = tracker.worker();
    List<String> generated =
        found.isEmpty()
            ? List.of()
            : worker.onEngineThread(
                () ->
                    found.stream()
                        .filter(
                            name ->
                                !outputs.names().contains(name)
                                    && !currentPlan.plan().makers(name).isEmpty())
                        .toList());
    worker.need(generated.stream().map(Keys::remade).toList());
  }

  /**
   * Returns the last run's value. An edge's outputs are not compared, so any two of its runs count
   * as giving the same result.
   */
  @Override
  public long result() {
    RunRecord last = tracker.worker().previous();
    return last == null ? 0 : last.value();
  }

  /**
   * A generator may change inputs in its build folder: CMake and Meson rewrite their own caches.
   */
  @Override
  public boolean mayChange(String input) {
    return edge.has("generator") && tracker.spec().job().buildFolder().holds(input);
  }

  /**
   * Returns a new value. As in Ninja, an edge that leaves an output or its depfile missing also
   * runs again in every round.
   */
  @Override
  public long value(long result) {
    String depfile = edge.has("deps") ? null : tracker.spec().depfile();
    if (Stream.concat(outputs.names().stream(), Stream.ofNullable(depfile))
        .anyMatch(name -> !disk.stamp(name).present())) {
      tracker.worker().need(List.of(Keys.ALWAYS));
    }
    shared.updater().noteRun(edge);
    return Keys.unknownValue();
  }
}
