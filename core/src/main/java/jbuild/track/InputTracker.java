package jbuild.track;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import jbuild.errors.Failure;
import jbuild.event.Listener;
import jbuild.files.Disk;
import jbuild.files.FileState;
import jbuild.files.Stamp;
import jbuild.graph.Key;
import jbuild.graph.RunRecord;
import jbuild.graph.WorkerContext;
import jbuild.keys.Keys;
import jbuild.keys.ProjectDepth;
import jbuild.model.RuleSetting;
import jbuild.ownership.OwnedFile;
import jbuild.ownership.Ownership;
import jbuild.plan.CurrentPlan;
import jbuild.plan.Job;
import jbuild.plan.JobSpec;
import jbuild.plan.Plan;
import jbuild.process.Tracer;
import jbuild.shell.ShellCommand;
import org.jspecify.annotations.Nullable;

/**
 * Tracks the inputs of one attempt at a job, to make sure that what the graph records for them is
 * what the job really read. It adds the inputs that depfiles and traces reveal.
 */
public final class InputTracker {
  final Disk disk;
  final Ownership ownership;
  final CurrentPlan currentPlan;
  final Listener listener;
  final JobSpec spec;
  final WorkerContext worker;
  private final boolean traced;
  private final InputStamps stamps;
  private final Set<String> knownToExist = new HashSet<>();
  private final Map<String, Long> valuesBefore = new HashMap<>();
  private final Map<String, Set<String>> entriesBefore = new HashMap<>();

  /** A file that the job read, and whose stamp changed meanwhile although its content did not. */
  private volatile @Nullable String touched;

  private long began = Stamp.now();
  private volatile boolean readStaleOutput;
  private volatile boolean stopped;
  private final Set<String> learnt = ConcurrentHashMap.newKeySet();

  /** The files whose times or mode the job itself was seen to change. */
  private final Set<String> touchedByJob = ConcurrentHashMap.newKeySet();

  /** The names outside the project that the job is known to have reached from within it. */
  private final Set<String> reachedUpwards = ConcurrentHashMap.newKeySet();

  /** The states that reading a depfile has just found, which spare a second look. */
  private final Map<String, FileState> lookedAt = new ConcurrentHashMap<>();

  private final Set<String> depfilesRead = ConcurrentHashMap.newKeySet();
  private @Nullable Tracer tracer;
  private @Nullable TraceFilter tracedAccesses;

  InputTracker(
      JobSpec spec,
      WorkerContext worker,
      boolean traced,
      Disk disk,
      Ownership ownership,
      CurrentPlan currentPlan,
      Listener listener) {
    this.traced = traced;
    this.disk = disk;
    this.ownership = ownership;
    this.currentPlan = currentPlan;
    this.listener = listener;
    this.spec = spec;
    this.worker = worker;
    this.stamps = new InputStamps(disk, ownership);
  }

  /** The job whose inputs these are. */
  public JobSpec spec() {
    return spec;
  }

  /** The thread that the job runs on. */
  public WorkerContext worker() {
    return worker;
  }

  /** The inputs as they were when the job began to read them. */
  public InputStamps stamps() {
    return stamps;
  }

  /** Returns the tracer to run the job's commands under, or null if they are not traced. */
  public synchronized @Nullable Tracer tracer() throws IOException {
    if (traced && tracer == null) {
      tracer = new Tracer();
    }
    return tracer;
  }

  /**
   * Returns what the job's commands were seen to do, or null if none was traced. Call this only
   * when none is running.
   */
  public synchronized @Nullable TraceFilter tracedAccesses() {
    if (tracer != null && tracedAccesses == null) {
      TracePathNames naming =
          new TracePathNames(
              disk.names(), ownership, spec.job(), currentPlan.plan().outputPatterns());
      tracedAccesses = new TraceFilter(tracer.accesses(), naming, disk, spec.job(), began);
    }
    return tracedAccesses;
  }

  /** Depends on files that tracing saw. */
  void learnTraced(Set<String> files, TraceFilter seen) {
    for (String name : files) {
      if (seen.read.contains(name) && !seen.missed.contains(name) && !disk.stamp(name).present()) {
        knownToExist.add(name);
      }
    }
    touchedByJob.addAll(seen.touched);
    reachedUpwards.addAll(seen.reachedUpwards);
    learn(files, List.of());
  }

  /**
   * Notes a change that the job may have made itself. That is believed if the next run gives the
   * same result.
   */
  void noteTouched(String name) {
    touched = name;
  }

  /** Whether a name is among a job's own files, so that the job must not wait for it. */
  static boolean isMadeBy(Job job, String name, Plan plan, Ownership ownership) {
    OwnedFile owned = ownership.get(name);
    return job.outputs().contains(name)
        || (owned != null && owned.job().equals(job.id()))
        || plan.makers(name).stream().anyMatch(maker -> maker.id().equals(job.id()));
  }

  /** When the job began, on the clock of stamps. */
  long began() {
    return began;
  }

  boolean hasLearnt(String name) {
    return learnt.contains(name);
  }

  /** Whether what is under a name may have come or changed since the job began. */
  boolean changedMeanwhile(String name) {
    FileState state = disk.look(name);
    return !state.stamp().changedBefore(began)
        && !(state.stamp().isFile() && state.since() < began);
  }

  /** Notes that the job has used a generated file before that was up to date. */
  void noteStale(String name) {
    readStaleOutput = true;
    stamps.noteChanged(name);
  }

  /** Notes that a command was ended by force, so that it may have left a file half written. */
  public void noteStopped() {
    stopped = true;
  }

  boolean wasStopped() {
    return stopped || worker.abandoned();
  }

  /** Stamps the inputs, just before the action starts. */
  public void begin() {
    spec.inputs().forEach(stamps::aboutToRead);
    // A job mostly reads again what it read last time, and a stamp from before the run shows
    // whether that changed meanwhile.
    for (String name : lastLearnt()) {
      FileState state = disk.look(name);
      if (state.stamp().isFile()) {
        knownToExist.add(name);
        valuesBefore.put(name, state.value());
      }
    }
    RunRecord previous = worker.previous();
    if (previous != null && spec.job().rule().get(RuleSetting.TRACE)) {
      previous.dependencies().stream()
          .map(RunRecord.Dependency::key)
          .filter(key -> key.kind() == Keys.ENTRIES)
          .forEach(
              key ->
                  entriesBefore.put(
                      key.name(),
                      disk.list(key.name()).stream()
                          .filter(name -> ownership.get(name) == null)
                          .collect(Collectors.toSet())));
    }
    began = Stamp.now();
  }

  /**
   * Returns the unowned names that a folder had when the job began. It is empty unless the job's
   * last run listed that folder.
   */
  Set<String> entriesBefore(String folder) {
    return entriesBefore.getOrDefault(folder, Set.of());
  }

  /**
   * Returns the files that the job turned out to read in its last run, beyond those it declared.
   */
  public List<String> lastLearnt() {
    RunRecord previous = worker.previous();
    if (previous == null) {
      return List.of();
    }
    return previous.dependencies().stream()
        .map(RunRecord.Dependency::key)
        .filter(key -> key.kind() == Keys.SEEN)
        .map(Key::name)
        .toList();
  }

  /**
   * Depends on what the rule's depfile lists. A failed job also keeps the sources that it read last
   * time, since mending one of those must run it again.
   */
  public void learnFromDepfile(boolean succeeded) {
    String depfile = spec.depfile();
    if (depfile == null && succeeded) {
      return;
    }
    TraceFilter traced = tracedAccesses();
    learn(
        listedInDepfile(succeeded),
        succeeded
            ? List.of()
            : lastLearnt().stream()
                .filter(name -> traced == null || !traced.written.contains(name))
                .toList());
  }

  /** What the rule's depfile lists, if it has one. */
  public List<String> listedInDepfile(boolean required) {
    String depfile = spec.depfile();
    try {
      return depfile == null ? List.of() : read(depfile, spec.folder(), required);
    } catch (Failure e) {
      if (required) {
        throw e;
      }
      return List.of();
    }
  }

  /**
   * Returns the files in a depfile whose entries are relative to a folder, and depends at once on
   * the environment variables that it lists.
   */
  public List<String> read(String depfile, String folder, boolean warn) {
    DepfileInputs listed = new DepfileInputs(disk, depfile, folder);
    reachedUpwards.addAll(listed.fromProjectPath);
    lookedAt.putAll(listed.states);
    worker.need(listed.environment());
    if (warn && depfilesRead.add(depfile)) {
      listed
          .warnings(
              spec.job(),
              spec.inputs().keySet(),
              name -> worker.onEngineThread(() -> !currentPlan.plan().makers(name).isEmpty()))
          .forEach(listener::warn);
    }
    return listed.files;
  }

  /**
   * Depends on files that the job has already read. Sources come first, and then each generated
   * file in a group of its own: none is built again once an earlier file may have stopped using it.
   *
   * @return those of the files that were found to be sources
   */
  public Set<String> learn(Collection<String> read, Collection<String> formerlyRead) {
    learnt.addAll(read);
    Map<String, FileState> states = new LinkedHashMap<>();
    for (Collection<String> names : List.of(read, formerlyRead)) {
      for (String name : names) {
        if (!stamps.has(name) && !name.equals(spec.depfile())) {
          states.computeIfAbsent(name, this::stateOf);
        }
      }
    }
    List<String> sources = new ArrayList<>();
    List<String> generated = new ArrayList<>();
    worker.onEngineThread(
        () -> {
          Plan plan = currentPlan.plan();
          for (String name : states.keySet()) {
            if (plan.makers(name).isEmpty()) {
              sources.add(name);
            } else if (!isMadeBy(spec.job(), name, plan, ownership)) {
              generated.add(name);
            }
          }
          return true;
        });
    worker.need(ProjectDepth.keysFor(sources, reachedUpwards, disk.names()));
    if (!sources.isEmpty()) {
      Stream<String> texts =
          Stream.concat(
              spec.commands().stream().map(ShellCommand::text), spec.env().values().stream());
      worker.need(ProjectDepth.keysForCommands(texts, disk.names()));
    }
    List<Long> values = worker.need(sources.stream().map(Keys::seen).toList());
    for (int i = 0; i < sources.size(); i++) {
      String name = sources.get(i);
      FileState state = requireNonNull(states.get(name));
      if (wasRead(name, state, values.get(i))) {
        continue;
      }
      if (values.get(i).equals(valuesBefore.get(name)) && state.value() == values.get(i)) {
        touched = name;
      } else {
        stamps.noteChanged(name);
      }
    }
    for (String name : generated) {
      if (learnt.contains(name)) {
        long value = worker.need(List.of(Keys.seen(name))).get(0);
        if (!wasRead(name, requireNonNull(states.get(name)), value)) {
          noteStale(name);
        }
      }
    }
    return new HashSet<>(sources);
  }

  private FileState stateOf(String name) {
    FileState known = lookedAt.remove(name);
    return known == null ? disk.look(name) : known;
  }

  /**
   * Whether the job is sure to have read a file with this value: the file had it throughout the
   * run.
   */
  private boolean wasRead(String name, FileState state, long value) {
    if (!state.stamp().isFile()) {
      return value == state.value() && !knownToExist.contains(name);
    }
    boolean onlyTouched =
        touchedByJob.contains(name)
            && (state.stamp().modified() < began - Stamp.TICK
                || state.stamp().size() == 0
                || Objects.equals(valuesBefore.get(name), value));
    return value == state.value()
        && (state.since() < began || state.stamp().changedBefore(began) || onlyTouched);
  }

  /** Whether the job read a generated file before that was up to date, as it is now. */
  public boolean readStaleOutput() {
    return readStaleOutput;
  }

  /**
   * Returns an input that the job may have read in another state than the graph has, or null.
   *
   * @param result the hash of what this run has made
   */
  public @Nullable String disturbed(long result) {
    // A job that writes its input back as it was, as formatters do, is believed once it has given
    // the same result twice. An edit that someone took back in time would have to repeat itself.
    RunRecord previous = worker.previous();
    boolean confirmed =
        previous != null
            && previous.status() == RunRecord.Status.DISTURBED
            && previous.value() == result;
    String changed = stamps.disturbed(stamp -> confirmed || isLinkedToOutput(stamp));
    return changed != null || confirmed ? changed : touched;
  }

  /**
   * For a job that cannot end, because a generated file that it read cannot be built: an input that
   * has changed meanwhile, if there is one. The job stays blocked until a dependency changes, so a
   * change that it may have missed must have it run again.
   */
  public @Nullable String changedWhileBlocked() {
    return worker.cancelled() || readStaleOutput ? null : stamps.disturbed(stamp -> false);
  }

  /** Whether an input is hard-linked to an output. Making such a link changes the input's stamp. */
  private boolean isLinkedToOutput(Stamp input) {
    return ownership.filesOf(spec.job()).stream()
        .map(disk::stamp)
        .anyMatch(output -> !output.link() && output.inode() == input.inode());
  }
}
