package jbuild.session;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Semaphore;
import jbuild.errors.Abandoned;
import jbuild.errors.BadRequest;
import jbuild.errors.IoErrors;
import jbuild.event.Event;
import jbuild.event.Listener;
import jbuild.exec.ProcessTree;
import jbuild.files.Disk;
import jbuild.files.DiskObserver;
import jbuild.files.FileState;
import jbuild.graph.Computation;
import jbuild.graph.Engine;
import jbuild.graph.GraphTooLarge;
import jbuild.graph.Key;
import jbuild.graph.Problem;
import jbuild.jobs.CompileCommand;
import jbuild.jobs.Computations;
import jbuild.jobs.GraphView;
import jbuild.jobs.JobHistory;
import jbuild.jobs.LintCheck;
import jbuild.jobs.OutputRemover;
import jbuild.jobs.Project;
import jbuild.jobs.ResultSharing;
import jbuild.jobs.Services;
import jbuild.jobs.UnstableInputs;
import jbuild.jobs.Workshop;
import jbuild.keys.Keys;
import jbuild.model.Rule;
import jbuild.ninja.NinjaRules;
import jbuild.outputs.OutputGuard;
import jbuild.ownership.OwnedFile;
import jbuild.ownership.Ownership;
import jbuild.store.Codec;
import jbuild.store.Store;
import jbuild.store.StoredRunRecords;
import jbuild.track.RewrittenFiles;
import org.jspecify.annotations.Nullable;

/**
 * An open project. One thread uses it; interrupting that thread stops the build. While it is in
 * {@link #build}, other threads reach it through {@link #post}.
 */
public final class Session implements AutoCloseable {

  private final ProjectLocation location;
  private final Request request;
  private final RoundCounter counter;
  private final LockedStore state;
  private final Workshop workshop;
  private final Engine engine;
  private final ProblemRetries open;
  private final RoundReporter rounds;
  private final RoundTargets goal;

  private final BuildFileReloader files;

  private boolean sourceRemoved = true;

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
    state = new LockedStore(location, request, counter);
    state.acquire();
    Disk disk = new Disk(location.names(), state.store(), observer);
    engine =
        new Engine(
            this::computation, Keys::runsCode, new StoredRunRecords(state.store()), request.jobs());
    Ownership ownership = new Ownership(state.store(), Set.copyOf(location.buildFiles()));
    workshop =
        new Workshop(
            disk,
            ownership,
            new OutputGuard(
                disk,
                ownership,
                counter,
                request.has(Request.Option.WATCH),
                request.has(Request.Option.DRY_RUN)),
            state.store().table("answers", Codec.BYTES),
            new RewrittenFiles(state.store(), disk, engine),
            new JobHistory(state.store()),
            engine,
            counter,
            new UnstableInputs(disk),
            new Services(location.names(), counter),
            new ResultSharing(
                location.names().root(), counter, request.has(Request.Option.REBUILD)),
            new Semaphore(request.has(Request.Option.LEND_TERMINAL) ? 1 : 0),
            request.has(Request.Option.LINT) ? new LintCheck() : null,
            request.has(Request.Option.DRY_RUN));
    open = new ProblemRetries(workshop);
    goal = new RoundTargets(location, request, workshop);
    rounds = new RoundReporter(workshop, counter, open, request.has(Request.Option.WATCH));
    files = new BuildFileReloader(location, request, workshop, rounds::expectNews);
    recover();
    if (request.has(Request.Option.REBUILD)) {
      engine.discardRunRecords();
    }
  }

  private void recover() {
    try {
      OutputRemover.recover(workshop);
    } catch (IOException e) {
      workshop.warn("cannot tidy up after a build that was killed: " + IoErrors.of(e));
    }
  }

  private Computation computation(Key key) {
    return Computations.of(project(), key);
  }

  private Project project() {
    return requireNonNull(files.project());
  }

  /**
   * The rules and tasks of a project, which this leaves untouched.
   *
   * @throws BadRequest if its build files are wrong
   */
  public static Collection<Rule> rules(ProjectLocation location, Request request) {
    BuildFileInputs unused =
        new BuildFileInputs(new Disk(location.names(), new Store(), DiskObserver.NONE));
    try (BuildFiles reading = BuildFiles.of(location, request, unused, false)) {
      return reading.manifest() == null
          ? reading.definition().rules().values()
          : NinjaRules.targets(reading.manifest());
    }
  }

  /** Runs a round. One that does nothing, and changes nothing that the user was told, is silent. */
  public RoundResult build() {
    open.roundBegins();
    return build(System.nanoTime());
  }

  private RoundResult build(long start) {
    try {
      Project project = files.isStale() ? files.readAfresh() : files.project();
      if (project == null) {
        return RoundResult.BAD_REQUEST;
      }
      List<Problem> problems = run(goal(project));
      if (files.isStale() && !Thread.currentThread().isInterrupted()) {
        return build(start);
      }
      goal.conclude();
      return rounds.report(
          project(), !goal.wanted().isEmpty() || !problems.isEmpty(), problems, start);
    } catch (BadRequest e) {
      return rounds.refuse(e, start);
    } catch (GraphTooLarge e) {
      return rounds.refuse(new ProblemMessages(workshop, project()).of(e), start);
    } catch (Abandoned e) {
      return RoundResult.INTERRUPTED;
    }
  }

  private Computation goal(Project current) {
    return goal.in(current, files.buildFileInputs(), files::markStale);
  }

  private List<Problem> run(Computation targets) {
    prune(false);
    boolean keepGoing = request.has(Request.Option.KEEP_GOING) || request.has(Request.Option.WATCH);
    List<Problem> problems = engine.build(targets, keepGoing);
    boolean complete = problems.isEmpty() && !Thread.currentThread().isInterrupted();
    workshop
        .services()
        .keepOnly(key -> project().isService(key) && (!complete || engine.knows(key)));
    prune(complete);
    if (!request.has(Request.Option.WATCH) || (complete && workshop.unstableInputs().isCalm())) {
      workshop.guard().keepProvisional();
    }
    // The goal's own failure has no key, and is told in its own way.
    return problems.stream().filter(problem -> !problem.chain().isEmpty()).toList();
  }

  private void prune(boolean afterGoodRound) {
    Project current = project();
    current.pruner().pruneSuspects(current);
    if (afterGoodRound && sourceRemoved) {
      sourceRemoved = false;
      current.pruner().pruneUnasked(current);
    }
    current.pruner().tidy(current);
  }

  /**
   * Between rounds: what a request's having nothing to do rests on, or null if it may have some.
   */
  public @Nullable NoOpConditions vouch(ProjectLocation context, Request asked) {
    boolean same =
        asked.variables().equals(request.variables()) && asked.args().equals(request.args());
    Project project = files.project();
    NoOpConditions conditions =
        !same || files.isStale() || project == null
            ? null
            : new UpToDateCheck(context, workshop, project).of(asked);
    return conditions != null && files.isRepeatable() ? conditions : null;
  }

  /** After the last round: if that had nothing to do, leaves word for the next such call. */
  public void seal(CommandWords call, String outputMode, NoOpRecorder recorder) {
    NoOpConditions conditions = recorder.isSound() ? vouch(location, request) : null;
    if (conditions != null) {
      state.seal(call, NoOpAnswer.of(location, request, outputMode, conditions), recorder);
    }
  }

  /** Gives up the project, and waits for the services that the last round started to end. */
  public RoundResult awaitServices() throws IOException {
    state.close();
    try {
      return workshop.services().awaitAll() ? RoundResult.BUILT : RoundResult.FAILED;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return RoundResult.INTERRUPTED;
    }
  }

  /** Removes the outputs of the targets or, if none is named, all of them. */
  public RoundResult clean() {
    long start = System.nanoTime();
    try {
      Cleaner.clean(location, request, workshop, files::read);
      counter.finishRound(true, List.of(), start);
      return RoundResult.BUILT;
    } catch (BadRequest e) {
      return rounds.refuse(e, start);
    }
  }

  /** What changed names mean to the build, as it is now. */
  public ChangeClassifier classifier() {
    return new ChangeClassifier(workshop, files.buildFileInputs(), files.project());
  }

  /** Takes note that something under a name may have changed. */
  public void changed(String name) {
    boolean premise = files.changed(name);
    Project project = files.project();
    if ((project != null && changed(project, name)) || premise) {
      counter.on(new Event.Changed(name));
    }
  }

  private boolean changed(Project current, String name) {
    boolean damaged = false;
    OwnedFile owned = workshop.ownership().ours(name);
    if (owned != null) {
      FileState now = workshop.disk().look(name);
      damaged = now.identity() != owned.identity();
      if (damaged || now.stamp().link()) {
        engine.invalidate(Keys.job(owned.job()));
      }
    } else {
      open.sourceChanged(name);
    }
    try {
      sourceRemoved |= classifier().isKnown(name) && !workshop.disk().stamp(name).present();
      return current.changed(name) || damaged;
    } catch (BadRequest e) {
      // Planning afresh will run into it again, and the round will report it.
      files.markStale();
      return true;
    }
  }

  /** Between rounds: has the failed jobs run again or, if there are none, every job. */
  public void rebuild() {
    if (!open.retry()) {
      engine.discardRunRecords();
    }
    rounds.expectNews();
    changedAnything();
  }

  /** In a dry run of every job: how they compile their sources, or null after reporting why not. */
  public @Nullable List<CompileCommand> compileCommands() {
    if (location.isNinja()) {
      return files.read().compileCommands();
    }
    return build() == RoundResult.BAD_REQUEST || files.project() == null
        ? null
        : project().compileCommands();
  }

  /** The jobs that the last round's targets needed. */
  public GraphView graphView() {
    Project project = files.project();
    return project == null ? GraphView.EMPTY : GraphView.of(project, goal.wanted());
  }

  /** Takes note that changes may have been missed, so that everything must be checked. */
  public void changedAnything() {
    files.markStale();
    sourceRemoved = true;
  }

  /**
   * Has the building thread do something in the middle of a round: the current one, or else the
   * next. Any thread may call this.
   */
  public void post(Runnable task) {
    engine.post(task);
  }

  /** From a posted task: makes the changes that were noted take effect in the round under way. */
  public void catchUp() {
    try {
      if (files.isStale()) {
        engine.retarget(goal(files.read()));
      }
      Project current = project();
      current.pruner().pruneSuspects(current);
    } catch (BadRequest | Abandoned e) {
      // The round goes on with the rules that it has, and then ends in this error.
      files.markStale();
    }
  }

  /** Marks the jobs whose inputs changed while they ran, and returns whether there were any. */
  public boolean redoDisturbed() {
    Map<Key, String> disturbed = workshop.unstableInputs().take();
    disturbed.keySet().forEach(engine::invalidate);
    disturbed.values().forEach(this::changed);
    return open.takeOverlooked() || !disturbed.isEmpty();
  }

  /** Whether the project's state folder is still the one that was opened. */
  public boolean isIntact() {
    return state.isIntact();
  }

  /**
   * Between rounds: lets go of the project's state while something is done, and then reads it
   * again. Services go on, and tasks that have run stay so.
   */
  public void lend(Runnable meanwhile) throws IOException {
    workshop.guard().keepProvisional();
    state.close();
    meanwhile.run();
    state.acquire();
    workshop.ownership().reindex();
    recover();
    engine.rereadRunRecords();
    changedAnything();
  }

  @Override
  public void close() throws IOException {
    try (state;
        files) {
      workshop.services().keepOnly(key -> false);
      if (Thread.currentThread().isInterrupted()) {
        ProcessTree.endAllOf(location.names().root(), Long.toString(ProcessHandle.current().pid()));
      }
      workshop.guard().keepProvisional();
      engine.close();
      workshop.sharing().close();
    }
  }
}
