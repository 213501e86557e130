package jbuild.rulejobs;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import jbuild.action.JobContext;
import jbuild.action.Placeholders;
import jbuild.errors.Failure;
import jbuild.files.AtomicFile;
import jbuild.graph.Key;
import jbuild.graph.RunRecord;
import jbuild.history.JobTranscript;
import jbuild.jobserver.Jobserver;
import jbuild.keys.Keys;
import jbuild.model.RuleSetting;
import jbuild.outputs.RuleOutputs;
import jbuild.plan.Job;
import jbuild.plan.JobSpec;
import jbuild.plan.MarkdownPageMap;
import jbuild.process.ProcessLaunch;
import jbuild.process.Tracer;
import jbuild.shell.ShellCommand;
import jbuild.track.InputTracker;
import org.jspecify.annotations.Nullable;

/** The {@link JobContext} that an action is given for one attempt at a job. */
final class RunningJob extends DynamicDependencies implements JobContext {
  private final BuildView build;
  private final JobSpec spec;
  private final RuleOutputs outputs;
  private final InputTracker tracker;
  private final JobTranscript transcript;
  private final Jobserver jobserver;
  private final long startNanos = System.nanoTime();

  RunningJob(
      BuildView build,
      OracleAnswers answers,
      RuleOutputs outputs,
      InputTracker tracker,
      JobTranscript transcript,
      Jobserver jobserver) {
    super(
        build,
        answers,
        Keys.job(tracker.spec().job()),
        tracker.worker(),
        tracker.stamps(),
        transcript,
        tracker.spec().job());
    this.build = build;
    this.spec = tracker.spec();
    this.outputs = outputs;
    this.tracker = tracker;
    this.transcript = transcript;
    this.jobserver = jobserver;
    for (Source source : spec.sources()) {
      alreadyHas(Keys.file(source.name()), requireNonNull(spec.inputs().get(source.name())));
    }
  }

  @Override
  public Job job() {
    return spec.job();
  }

  @Override
  public List<Source> sources() {
    return spec.sources();
  }

  @Override
  public List<ShellCommand> commands() {
    return spec.commands();
  }

  @Override
  public Placeholders placeholders() {
    return new Placeholders(
        job(), sources().stream().map(Source::name).toList(), build.variables());
  }

  @Override
  public String folder() {
    return spec.folder();
  }

  @Override
  public ProcessLaunch launch(String commandLine) throws IOException {
    clearOutputs();
    ProcessLaunch launch = super.launch(commandLine);
    if (!folder().equals(".") && !build.disk().stamp(folder()).isFolder()) {
      throw new Failure("its cwd, " + folder() + ", is not a folder");
    }
    launch.onSignal(tracker::noteStopped).environment().putAll(spec.env());
    if (job().rule().get(RuleSetting.JOBSERVER)) {
      launch.with(jobserver.serving(commandLine));
    }
    Tracer tracer = tracker.tracer();
    if (tracer != null) {
      launch.tracedBy(tracer);
    }
    Duration timeout = timeout();
    return timeout == null
        ? launch
        : launch.limit(timeout.minusNanos(System.nanoTime() - startNanos));
  }

  @Override
  public void program(String program, String folder, @Nullable String path) {
    super.program(program, folder, path == null ? spec.env().get("PATH") : path);
  }

  @Override
  public boolean isOutput(String name) {
    return job().outputs().contains(name)
        || outputs.has(name)
        || (job().writes(name) && outputs.isFresh(name));
  }

  @Override
  public void warn(String message) {
    transcript.warn(message);
  }

  @Override
  public void clearOutputs() throws IOException {
    outputs.clearOld();
  }

  @Override
  public void replace(String name, AtomicFile.Content content) throws IOException {
    outputs.replace(name, content);
  }

  @Override
  public void keep(String name) {
    outputs.written(name);
  }

  @Override
  public void announce(String name) throws IOException {
    if (job().writes(name)) {
      return;
    }
    Job other =
        worker()
            .onEngineThread(
                () ->
                    build.plan().makers(name).stream()
                        .filter(maker -> !maker.id().equals(job().id()))
                        .filter(
                            maker ->
                                maker.outputs().contains(name)
                                    || build.ownership().get(name) != null)
                        .findFirst())
            .orElse(null);
    if (other != null) {
      throw new Failure("two jobs make %s: %s and %s.".formatted(name, job(), other));
    }
    outputs.announce(name);
  }

  @Override
  public void learnFrom(String depfile, boolean own) {
    if (own && !job().writes(depfile)) {
      outputs.adoptDepfile(depfile);
    }
    tracker.learn(tracker.read(depfile, folder(), true), List.of());
  }

  @Override
  public List<String> changed(List<String> entries) {
    List<String> files = need(entries);
    List<Long> values = worker().need(files.stream().map(Keys::file).toList());
    RunRecord last = worker().previous();
    Key cause = spec.reason().cause();
    // Any other reason, such as new code, a variable or a lost output, concerns every file.
    if (last == null
        || last.status() != RunRecord.Status.SOUND
        || cause == null
        || !Keys.isFiles(cause)) {
      return files;
    }
    Map<Key, Long> before = new HashMap<>();
    for (RunRecord.Dependency dependency : last.dependencies()) {
      Key used = dependency.key();
      before.put(used, dependency.seen());
      if (!dependency.orderOnly() && !Keys.isFiles(used) && differs(used, dependency.seen())) {
        return files;
      }
    }
    outputs.keepOld();
    return IntStream.range(0, files.size())
        .filter(i -> !values.get(i).equals(before.get(Keys.file(files.get(i)))))
        .mapToObj(files::get)
        .toList();
  }

  private boolean differs(Key used, long seen) {
    return worker().need(List.of(used)).get(0) != seen;
  }

  @Override
  public @Nullable Duration timeout() {
    return job().rule().find(RuleSetting.TIMEOUT);
  }

  @Override
  public String sourceFolder() {
    return MarkdownPageMap.sourceFolderOf(job());
  }

  @Override
  public String outputFolder() {
    return MarkdownPageMap.folderOf(job().resolvedRule());
  }
}
