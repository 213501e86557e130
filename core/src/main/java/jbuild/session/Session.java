package jbuild.session;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import jbuild.cleanup.Cleaner;
import jbuild.cleanup.Pruner;
import jbuild.errors.Abandoned;
import jbuild.errors.BadRequest;
import jbuild.event.Event;
import jbuild.event.Listener;
import jbuild.files.BuildFolder;
import jbuild.files.Disk;
import jbuild.files.DiskObserver;
import jbuild.files.FileState;
import jbuild.graph.Computation;
import jbuild.graph.Engine;
import jbuild.graph.GraphTooLarge;
import jbuild.graph.Key;
import jbuild.graph.Problem;
import jbuild.keys.Keys;
import jbuild.load.BuildFileInputs;
import jbuild.load.BuildFileReloader;
import jbuild.load.BuildFiles;
import jbuild.load.PlannedBuild;
import jbuild.load.ProjectLocation;
import jbuild.model.Rule;
import jbuild.model.RuleSetting;
import jbuild.noop.NoOpConditions;
import jbuild.ownership.OwnedFile;
import jbuild.plan.Job;
import jbuild.plan.Plan;
import jbuild.plan.TargetResolver;
import jbuild.process.ProcessTree;
import jbuild.query.GraphView;
import jbuild.query.GraphWalk;
import jbuild.query.IdleRules;
import jbuild.run.CompileCommand;
import jbuild.snapshot.Snapshot;
import jbuild.store.Store;
import org.jspecify.annotations.Nullable;

/**
 * An open project, which takes changes and runs rounds. One thread uses it; interrupting that
 * thread stops the build. While it is in {@link #build}, other threads reach it through {@link
 * #post}.
 */
public final class Session implements AutoCloseable {

  /** How many nodes take enough memory to be worth a start from the snapshot. */
  private static final int LARGE_GRAPH = 100_000;

  private final ProjectLocation location;
  private final Request request;
  private final RoundCounter counter;
  private final LockedStore store;
  private final SessionWiring parts;
  private final Engine engine;
  private final FailureRechecks retries;
  private final RoundReporter rounds;
  private final RoundTargets targets;

  private final BuildFileReloader files;

  /**
   * Opens a project, waiting for any other jbuild that has it open.
   *
   * @throws BadRequest if its state is of a newer format
   */
  public Session(
      ProjectLocation location, Request request, Listener listener, DiskObserver observer)
      throws IOException {
    this.location = location;
    this.request = request;
    this.counter = new RoundCounter(listener);
    store = new LockedStore(location, request, counter);
    store.acquire();
    parts = new SessionWiring(location, request, store.store(), counter, observer);
    engine = parts.engine;
    files = parts.buildFiles;
    retries = new FailureRechecks(engine, parts.disk, parts.ownership);
    targets = new RoundTargets(location, request);
    rounds =
        new RoundReporter(
            counter,
            retries,
            parts.unstableInputs,
            parts.history,
            parts.lint,
            request.has(Request.Option.WATCH));
    files.onEdited(rounds::expectNews);
    parts.recover();
    if (request.has(Request.Option.REBUILD)) {
      engine.discardRunRecords();
    }
  }

  private PlannedBuild current() {
    return requireNonNull(files.build());
  }

  /**
   * Reads a project's rules and tasks, without opening its store or writing anything.
   *
   * @throws BadRequest if its build files are wrong
   */
  public static Collection<Rule> rules(ProjectLocation location, Request request) {
    BuildFileInputs unused =
        new BuildFileInputs(
            new Disk(location.names(), new Store(), DiskObserver.NONE), Snapshot.NONE);
    try (BuildFiles reading = BuildFiles.of(location, request.arguments(), unused, false)) {
      return reading.targets(location.start(), location.names());
    }
  }

  /** Runs a round. It reports nothing if it does no work and ends as the last one did. */
  public RoundResult build() {
    retries.roundBegins();
    return build(System.nanoTime());
  }

  private RoundResult build(long start) {
    try {
      PlannedBuild planned = files.isStale() ? files.readAfresh() : files.build();
      if (planned == null) {
        return RoundResult.BAD_REQUEST;
      }
      List<Problem> problems = run(targets(planned));
      if (files.isStale() && !Thread.currentThread().isInterrupted()) {
        return build(start);
      }
      targets.conclude();
      return rounds.report(
          current().plan(),
          idleRules(current()),
          messages(),
          !targets.wanted().isEmpty() || !problems.isEmpty(),
          problems,
          start);
    } catch (BadRequest e) {
      return rounds.refuse(e, start);
    } catch (GraphTooLarge e) {
      return rounds.refuse(messages().of(e), start);
    } catch (Abandoned e) {
      return RoundResult.INTERRUPTED;
    }
  }

  private IdleRules idleRules(PlannedBuild build) {
    return new IdleRules(build.plan(), engine, parts.disk, parts.dryRunEffects);
  }

  private ErrorMessages messages() {
    return new ErrorMessages(current().plan(), parts.disk);
  }

  private Computation targets(PlannedBuild current) {
    return targets.in(current.jobs(), files.inputs(), files::markStale);
  }

  private List<Problem> run(Computation wanted) {
    prune(false);
    boolean keepGoing = request.has(Request.Option.KEEP_GOING) || request.has(Request.Option.WATCH);
    parts.saver.suspend();
    List<Problem> problems =
        engine.build(wanted, keepGoing ? Integer.MAX_VALUE : request.limits().failures());
    current().jobs().roundEnded();
    boolean complete = problems.isEmpty() && !Thread.currentThread().isInterrupted();
    parts.services.keepOnly(key -> isService(key) && (!complete || engine.knows(key)));
    prune(complete);
    if (!request.has(Request.Option.WATCH) || (complete && parts.unstableInputs.isEmpty())) {
      parts.tree.guard().keepProvisional();
    }
    parts.saver.roundEnded(complete);
    // A failure of the root computation has no chain of keys, and RoundTargets reports it.
    return problems.stream().filter(problem -> !problem.chain().isEmpty()).toList();
  }

  private boolean isService(Key key) {
    Job job = Keys.jobIn(current().plan(), key);
    return job != null && job.rule().get(RuleSetting.SERVICE);
  }

  private void prune(boolean afterGoodRound) {
    Pruner pruner = current().pruner();
    pruner.pruneOrphans();

    if (afterGoodRound) {
      pruner.pruneUnasked();
    }
    pruner.tidy();
  }

  /**
   * Returns the conditions under which another request has nothing to do, or null if it may have
   * work. Call this between rounds.
   */
  public @Nullable NoOpConditions noOpConditions(ProjectLocation caller, Request asked) {
    boolean same =
        asked.variables().equals(request.variables()) && asked.args().equals(request.args());
    PlannedBuild planned = files.build();
    NoOpConditions conditions =
        !same
                || engine.hasDeferredChanges()
                || files.soundReading() == null
                || planned == null
                || parts.history.warnings().any()
            ? null
            : new GraphNoOpCheck(planned.plan(), planned.jobs(), engine, idleRules(planned))
                .of(asked, caller.start());
    return conditions != null && files.isRepeatable() ? conditions : null;
  }

  /** Whether the next start would be slow unless {@link #saveSnapshot} is called. */
  public boolean isSnapshotDue() {
    return location.command().isEmpty()
        && store.isIntact()
        && !request.has(Request.Option.DRY_RUN)
        && parts.saver.isDue();
  }

  /**
   * Writes a snapshot, from which later processes start. Call this between rounds. It may find
   * changes that call for another round.
   */
  public void saveSnapshot() {
    parts.saver.save();
  }

  private void saveSnapshotIfDue() {
    if (isSnapshotDue()) {
      saveSnapshot();
    }
  }

  /** Releases the project, and waits for the services that the last round started to end. */
  public RoundResult awaitServices() throws IOException {
    saveSnapshotIfDue();
    store.close();
    try {
      return parts.services.awaitAll() ? RoundResult.BUILT : RoundResult.FAILED;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return RoundResult.INTERRUPTED;
    }
  }

  /** Removes the outputs of the targets or, if none is named, all of them. */
  public RoundResult clean() {
    long start = System.nanoTime();
    try {
      Cleaner cleaner = new Cleaner(parts.ownership, parts.removal, counter);
      if (request.targets().isEmpty()
          && request.variables().isEmpty()
          && location.home().equals(".")) {
        cleaner.cleanAll();
      } else {
        PlannedBuild planned = files.read();
        Plan plan = planned.plan();
        BuildFolder folder = planned.definition().folderAround(location.start());
        if (request.targets().isEmpty()) {
          cleaner.clean(
              plan,
              planned.definition().defaultFolders(folder, true),
              !request.variables().isEmpty());
        } else {
          cleaner.clean(
              new TargetResolver(plan, parts.disk, parts.ownership, location.start(), folder)
                  .resolve(request.targets()),
              plan);
        }
      }
      counter.finishRound(true, List.of(), start);
      return RoundResult.BUILT;
    } catch (BadRequest e) {
      return rounds.refuse(e, start);
    }
  }

  /** Returns a classifier of file changes for the build as it is now. */
  public ChangeClassifier classifier() {
    return new ChangeClassifier(engine, parts.disk, parts.ownership, files.inputs(), files.build());
  }

  /** Takes note that something under a name may have changed. */
  public void changed(String name) {
    parts.start.dropComparison();
    parts.saver.guard(
        () -> {
          parts.disk.catchUp(name);
          boolean ofBuildFiles = files.changed(name);
          PlannedBuild planned = files.build();
          if ((planned != null && changed(planned, name)) || ofBuildFiles) {
            counter.on(new Event.Changed(name));
          }
        });
  }

  private boolean changed(PlannedBuild current, String name) {
    current.jobs().changed(name);
    boolean damaged = false;
    OwnedFile owned = parts.ownership.ours(name);
    if (owned != null) {
      FileState now = parts.disk.look(name);
      damaged = now.identity() != owned.identity();
      if (damaged || now.stamp().link()) {
        engine.invalidate(Keys.job(owned.job()));
      }
    } else {
      retries.sourceChanged(name);
      // A generator that was run by hand counts as current, and owns nothing.
      for (Job maker :
          current.plan().isDeclared(name) ? current.plan().makers(name) : List.<Job>of()) {
        if (engine.value(Keys.job(maker)).isPresent()) {
          engine.invalidate(Keys.job(maker));
          damaged |= !parts.disk.stamp(name).present();
        }
      }
    }
    try {
      if (!parts.disk.stamp(name).present()
          && (parts.disk.lastSeen(name) != null
              || Keys.about(name).stream().anyMatch(engine::has))) {
        current.pruner().noteSourceRemoved();
      }
      boolean matters = current.updater().changed(name);
      if (matters) {
        // A job that always reruns may itself write a stray file, so only a change that matters
        // may set it off again.
        current.keys().nextRound();
        parts.services.dead().forEach(engine::invalidate);
      }
      return matters || damaged;
    } catch (BadRequest e) {
      // Planning afresh will run into the same error, and the round will report it.
      files.markStale();
      return true;
    }
  }

  /**
   * Has the next round rerun the failed jobs or, if there are none, every job. Call this between
   * rounds.
   */
  public void rebuild() {
    if (!retries.retry()) {
      engine.discardRunRecords();
    }
    rounds.expectNews();
    changedAnything();
  }

  /**
   * Returns how the jobs compile their sources, or null after reporting why that is unknown. The
   * session must be a dry run of every job.
   */
  public @Nullable List<CompileCommand> compileCommands() {
    if (location.isNinja()) {
      return files.read().jobs().compileCommands();
    }
    return build() == RoundResult.BAD_REQUEST || files.build() == null
        ? null
        : current().jobs().compileCommands();
  }

  /**
   * The targets of the jobs that the round under way may still run. Call this from a task given to
   * {@link #post}.
   */
  public List<String> pendingJobs() {
    Plan plan = current().plan();
    return engine.pending(Keys.JOB).stream()
        .map(key -> Keys.jobIn(plan, key))
        .filter(job -> job != null && !job.isAlias())
        .map(Job::target)
        .toList();
  }

  /** The jobs that the last round's targets needed. */
  public GraphView graphView() {
    PlannedBuild planned = files.build();
    return planned == null
        ? GraphView.EMPTY
        : new GraphWalk(planned.plan(), engine, parts.disk, parts.history).from(targets.wanted());
  }

  /** Takes note that changes may have been missed, so that everything must be checked. */
  public void changedAnything() {
    parts.start.decline();
    files.markStale();
  }

  /**
   * Has the building thread do something in the middle of a round: the current one, or else the
   * next. Any thread may call this.
   */
  public void post(Runnable task) {
    engine.post(task);
  }

  /**
   * Makes the changes that were noted take effect in the round under way. Call this from a task
   * given to {@link #post}.
   */
  public void catchUp() {
    try {
      if (files.isStale()) {
        engine.retarget(targets(files.read()));
      }
      current().pruner().pruneOrphans();
    } catch (BadRequest | Abandoned e) {
      // The round goes on with the rules that it has, and then ends in this error.
      files.markStale();
    }
  }

  /** Marks the jobs whose inputs changed while they ran, and returns whether there were any. */
  public boolean redoDisturbed() {
    Map<Key, String> disturbed = parts.unstableInputs.take();
    disturbed.keySet().forEach(engine::invalidate);
    disturbed.values().forEach(this::changed);
    return retries.takeOverlooked() || !disturbed.isEmpty();
  }

  /** Whether the project's state folder is still the one that was opened. */
  public boolean isIntact() {
    return store.isIntact();
  }

  /**
   * Releases the project's store while {@code meanwhile} runs, so that another jbuild can use it,
   * and then reads it again. Services go on, and tasks that have run are not run again. Call this
   * between rounds.
   */
  public void lend(Runnable meanwhile) throws IOException {
    parts.tree.guard().keepProvisional();
    saveSnapshotIfDue();
    store.close();
    meanwhile.run();
    store.acquire();
    storeWasReread();
  }

  /**
   * Writes a snapshot. If the graph in memory has grown large, the next round starts from that
   * snapshot, which frees nearly all of it. Call this between rounds.
   *
   * @return whether the next round starts from the snapshot
   */
  public boolean saveSnapshotAndShrink() throws IOException {
    boolean large = parts.saver.hasBuiltAll() && engine.nodesLoaded() > LARGE_GRAPH;
    saveSnapshot();
    if (large && !isSnapshotDue()) {
      store.reread();
      storeWasReread();
      return true;
    }
    return false;
  }

  private void storeWasReread() {
    parts.saver.suspend();
    parts.ownership.reindex();
    parts.recover();
    engine.trustStoredRunRecords();
    files.markStale();
  }

  @Override
  public void close() throws IOException {
    try (store;
        files;
        parts.jobserver) {
      parts.services.keepOnly(key -> false);
      if (Thread.currentThread().isInterrupted()) {
        ProcessTree.endAllOf(location.names().root(), Long.toString(ProcessHandle.current().pid()));
      }
      parts.tree.guard().keepProvisional();
      parts.start.decline();
      // Whoever interrupts a single build wants it to end at once. A watch ends in no other way.
      if (request.has(Request.Option.WATCH) || !Thread.currentThread().isInterrupted()) {
        saveSnapshotIfDue();
      }
      engine.close();
      parts.sharing.close();
    }
  }
}
