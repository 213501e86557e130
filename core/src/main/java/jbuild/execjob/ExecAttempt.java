package jbuild.execjob;

import java.io.IOException;
import java.io.OutputStream;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeoutException;
import jbuild.errors.Failure;
import jbuild.event.Event;
import jbuild.files.Disk;
import jbuild.files.IgnoredFiles;
import jbuild.files.Stamp;
import jbuild.graph.Key;
import jbuild.graph.RunRecord;
import jbuild.history.JobTranscript;
import jbuild.keys.Keys;
import jbuild.outputs.JobOutputs;
import jbuild.process.ExitCodes;
import jbuild.process.LineStream;
import jbuild.process.ProcessLaunch;
import jbuild.process.TeeStream;
import jbuild.process.Tracer;
import jbuild.run.JobAttempt;
import jbuild.shell.ShellCommand;
import jbuild.track.InputTracker;
import jbuild.track.TraceFilter;
import org.jspecify.annotations.Nullable;

/** One run of the command. */
final class ExecAttempt implements JobAttempt {
  private final ExecJobs.Shared shared;
  private final JobOutputs outputs;
  private final InputTracker tracker;
  private final JobTranscript transcript;
  private final Disk disk;

  /** The files that are no inputs, but whose change must keep the command from being skipped. */
  private final Set<String> alsoUsed = new HashSet<>();

  private FolderInputs.@Nullable Run folder;
  private boolean usesFolder;

  ExecAttempt(
      ExecJobs.Shared shared, JobOutputs outputs, InputTracker tracker, JobTranscript transcript) {
    this.shared = shared;
    this.outputs = outputs;
    this.tracker = tracker;
    this.transcript = transcript;
    this.disk = tracker.stamps().disk();
  }

  @Override
  public JobOutputs outputs() {
    return outputs;
  }

  @Override
  public void execute() throws IOException, InterruptedException, TimeoutException {
    ShellCommand command = tracker.spec().commands().get(0);
    transcript.ran(command.text());
    Tracer tracer = tracker.tracer();
    FolderInputs.Run run =
        shared
            .folder()
            .begin(tracker.worker(), tracer == null || !formerKeys(Keys.FILE_SET).isEmpty());
    folder = run;
    List<RunningInputs> inputs =
        tracer == null ? List.of(run) : List.of(new TracedRunningInputs(disk, tracer), run);
    LineStream lines =
        new LineStream(
            line -> shared.listener().on(new Event.LiveOutput(tracker.spec().name(), line)));
    ProcessLaunch launch = launch(tracer, lines);
    Runnable stopMonitoring =
        shared.watching() ? shared.monitor().start(tracker.worker(), inputs) : () -> {};
    long began = Stamp.now();
    int exit;
    try {
      exit = launch.run(command);
    } finally {
      stopMonitoring.run();
      run.ended();
      lines.endLine();
    }
    TraceFilter seen = tracker.tracedAccesses();
    usesFolder =
        seen == null || (!ExitCodes.didNotStart(exit) && !DaemonClients.readSource(seen, disk));
    if (seen != null && usesFolder) {
      // What stood still during the run is more likely a setting than a daemon's state.
      seen.read.stream()
          .filter(name -> !shared.watching() && DaemonClients.mayBeState(name, disk.names()))
          .filter(name -> disk.stamp(name).isFile() && disk.stamp(name).changedBefore(began))
          .forEach(alsoUsed::add);
      seen.drop(name -> DaemonClients.mayBeState(name, disk.names()));
    }
    if (exit != 0) {
      throw new Failure(ExitCodes.describe(exit));
    }
  }

  /** Its output is shown as it comes, since a server never ends. */
  private ProcessLaunch launch(@Nullable Tracer tracer, OutputStream lines) {
    ProcessLaunch launch = new ProcessLaunch(disk.names().root(), disk.names().root());
    if (tracer != null) {
      launch.tracedBy(tracer);
    }
    if (transcript.ownsTerminal()) {
      return launch.inheritStreams();
    }
    OutputStream both = new TeeStream(() -> List.of(transcript.output(), lines));
    launch.output(both, both);
    return shared.watching() ? launch : launch.inheritInput();
  }

  /** The keys of some kinds that the last run which succeeded depended on. */
  private List<Key> formerKeys(Character... kinds) {
    RunRecord last = tracker.worker().previous();
    return last == null
        ? List.of()
        : last.dependencies().stream()
            .map(RunRecord.Dependency::key)
            .filter(key -> List.of(kinds).contains(key.kind()))
            .toList();
  }

  @Override
  public void learnInputs(boolean succeeded) {
    if (!succeeded) {
      // It may have stopped early, so what the last good run used still counts.
      tracker.learnFromDepfile(false);
      tracker.worker().need(formerKeys(Keys.ENTRIES, Keys.LINK, Keys.REWRITTEN));
    }
    TraceFilter seen = tracker.tracedAccesses();

    if (usesFolder && folder != null) {
      if (seen != null) {
        shared.notice(
            "the command has read no source in this folder. It may have a daemon do its work, so all the folder's files that git does not ignore count as its inputs.");
      }
      folder.depend(seen == null ? Set.of() : seen.written).forEach(tracker.stamps()::noteChanged);
    }
  }

  @Override
  public long result() {
    return 0;
  }

  @Override
  public boolean mayChange(String input) {
    return shared.monitor().ignores(input);
  }

  @Override
  public long value(long result) {
    if (!shared.watching()) {
      TraceFilter seen = tracker.tracedAccesses();
      Set<String> written = new HashSet<>(alsoUsed);
      if (seen != null) {
        written.addAll(seen.written);
        written.addAll(seen.scratch);
      }
      if (usesFolder && folder != null) {
        written.addAll(folder.changedFiles(IgnoredFiles.NONE));
      }
      shared.written().replace(written);
    }
    return result;
  }
}
