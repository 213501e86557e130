package jbuild.session;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Semaphore;
import jbuild.event.Event;
import jbuild.event.Listener;
import jbuild.exec.ProcessTree;
import jbuild.files.Disk;
import jbuild.files.FileState;
import jbuild.files.Lookout;
import jbuild.graph.Abandoned;
import jbuild.graph.Computation;
import jbuild.graph.Engine;
import jbuild.graph.Key;
import jbuild.graph.Overrun;
import jbuild.graph.Problem;
import jbuild.jobs.CompileCommand;
import jbuild.jobs.Computations;
import jbuild.jobs.History;
import jbuild.jobs.Lint;
import jbuild.jobs.Outline;
import jbuild.jobs.Partners;
import jbuild.jobs.Project;
import jbuild.jobs.Remover;
import jbuild.jobs.Services;
import jbuild.jobs.Unrest;
import jbuild.jobs.Workshop;
import jbuild.keys.Keys;
import jbuild.outputs.OutputGuard;
import jbuild.rules.Ledger;
import jbuild.rules.Owned;
import jbuild.rules.Rule;
import jbuild.store.Codec;
import jbuild.store.Store;
import jbuild.store.StoredTraces;
import jbuild.text.BadRequest;
import jbuild.text.Causes;
import jbuild.track.RewrittenFiles;
import org.jspecify.annotations.Nullable;

/**
 * An open project. One thread uses it; interrupting that thread stops the build. While it is in
 * {@link #build}, other threads reach it through {@link #post}.
 */
public final class Session implements AutoCloseable {

  private final Site site;
  private final Request request;
  private final Tally tally;
  private final State state;
  private final Workshop workshop;
  private final Engine engine;
  private final OpenProblems open;
  private final Rounds rounds;
  private final Goal goal;

  private final Reloader files;

  private boolean sourceRemoved = true;

  /**
   * Opens a project, waiting for any other jbuild that has it open.
   *
   * @throws BadRequest if its state is of a newer format
   */
  public Session(Site site, Request request, Listener listener, Lookout lookout)
      throws IOException {
    this.site = site;
    this.request = request;
    this.tally = new Tally(listener);
    state = new State(site, request, tally);
    state.acquire();
    Disk disk = new Disk(site.names(), state.store(), lookout);
    engine =
        new Engine(
            this::computation, Keys::runsCode, new StoredTraces(state.store()), request.jobs());
    Ledger ledger = new Ledger(state.store(), Set.copyOf(site.buildFiles()));
    workshop =
        new Workshop(
            disk,
            ledger,
            new OutputGuard(
                disk,
                ledger,
                tally,
                request.has(Request.Option.WATCH),
                request.has(Request.Option.DRY_RUN)),
            state.store().table("answers", Codec.BYTES),
            new RewrittenFiles(state.store(), disk, engine),
            new History(state.store()),
            engine,
            tally,
            new Unrest(disk),
            new Services(site.names(), tally),
            new Partners(site.names().root(), tally, request.has(Request.Option.REBUILD)),
            new Semaphore(request.has(Request.Option.LEND_TERMINAL) ? 1 : 0),
            request.has(Request.Option.LINT) ? new Lint() : null,
            request.has(Request.Option.DRY_RUN));
    open = new OpenProblems(workshop);
    goal = new Goal(site, request, workshop);
    rounds = new Rounds(workshop, tally, open, request.has(Request.Option.WATCH));
    files = new Reloader(site, request, workshop, rounds::expectNews);
    recover();
    if (request.has(Request.Option.REBUILD)) {
      engine.discardTraces();
    }
  }

  private void recover() {
    try {
      Remover.recover(workshop);
    } catch (IOException e) {
      workshop.warn("cannot tidy up after a build that was killed: " + Causes.of(e));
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
  public static Collection<Rule> rules(Site site, Request request) {
    Premises unused = new Premises(new Disk(site.names(), new Store(), Lookout.NONE));
    try (Reading reading = Reading.of(site, request, unused, false)) {
      return reading.manifest() == null
          ? reading.definition().rules().values()
          : reading.manifest().offers();
    }
  }

  /** Runs a round. One that does nothing, and changes nothing that the user was told, is silent. */
  public Verdict build() {
    open.roundBegins();
    return build(System.nanoTime());
  }

  private Verdict build(long start) {
    try {
      Project project = files.isStale() ? files.readAfresh() : files.project();
      if (project == null) {
        return Verdict.BAD_REQUEST;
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
    } catch (Overrun e) {
      return rounds.refuse(new Explanations(workshop, project()).of(e), start);
    } catch (Abandoned e) {
      return Verdict.INTERRUPTED;
    }
  }

  private Computation goal(Project current) {
    return goal.in(current, files.premises(), files::markStale);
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
    if (!request.has(Request.Option.WATCH) || (complete && workshop.unrest().isCalm())) {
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
  public @Nullable Proviso vouch(Site asker, Request asked) {
    boolean same =
        asked.variables().equals(request.variables()) && asked.args().equals(request.args());
    Project project = files.project();
    Proviso proviso =
        !same || files.isStale() || project == null
            ? null
            : new UpToDate(asker, workshop, project).of(asked);
    return proviso != null && files.isRepeatable() ? proviso : null;
  }

  /** After the last round: if that had nothing to do, leaves word for the next such call. */
  public void seal(Call call, String manner, Witness witness) {
    Proviso proviso = witness.isSound() ? vouch(site, request) : null;
    if (proviso != null) {
      state.seal(call, Assurance.of(site, request, manner, proviso), witness);
    }
  }

  /** Gives up the project, and waits for the services that the last round started to end. */
  public Verdict awaitServices() throws IOException {
    state.close();
    try {
      return workshop.services().awaitAll() ? Verdict.BUILT : Verdict.FAILED;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return Verdict.INTERRUPTED;
    }
  }

  /** Removes the outputs of the targets or, if none is named, all of them. */
  public Verdict clean() {
    long start = System.nanoTime();
    try {
      Cleaner.clean(site, request, workshop, files::read);
      tally.finishRound(true, List.of(), start);
      return Verdict.BUILT;
    } catch (BadRequest e) {
      return rounds.refuse(e, start);
    }
  }

  /** What changed names mean to the build, as it is now. */
  public Triage triage() {
    return new Triage(workshop, files.premises(), files.project());
  }

  /** Takes note that something under a name may have changed. */
  public void changed(String name) {
    boolean premise = files.changed(name);
    Project project = files.project();
    if ((project != null && changed(project, name)) || premise) {
      tally.on(new Event.Changed(name));
    }
  }

  private boolean changed(Project current, String name) {
    boolean damaged = false;
    Owned owned = workshop.ledger().ours(name);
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
      sourceRemoved |= triage().isKnown(name) && !workshop.disk().stamp(name).present();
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
      engine.discardTraces();
    }
    rounds.expectNews();
    changedAnything();
  }

  /** In a dry run of every job: how they compile their sources, or null after reporting why not. */
  public @Nullable List<CompileCommand> compileCommands() {
    if (site.isNinja()) {
      return files.read().compileCommands();
    }
    return build() == Verdict.BAD_REQUEST || files.project() == null
        ? null
        : project().compileCommands();
  }

  /** The jobs that the last round's targets needed. */
  public Outline outline() {
    Project project = files.project();
    return project == null ? Outline.EMPTY : Outline.of(project, goal.wanted());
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
    Map<Key, String> disturbed = workshop.unrest().take();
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
    workshop.ledger().reindex();
    recover();
    engine.rereadTraces();
    changedAnything();
  }

  @Override
  public void close() throws IOException {
    try (state;
        files) {
      workshop.services().keepOnly(key -> false);
      if (Thread.currentThread().isInterrupted()) {
        ProcessTree.endAllOf(site.names().root(), Long.toString(ProcessHandle.current().pid()));
      }
      workshop.guard().keepProvisional();
      engine.close();
      workshop.partners().close();
    }
  }
}
