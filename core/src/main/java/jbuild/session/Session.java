package jbuild.session;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.function.BiPredicate;
import java.util.stream.Stream;
import jbuild.event.Event;
import jbuild.event.Listener;
import jbuild.files.Disk;
import jbuild.files.FileState;
import jbuild.files.Lookout;
import jbuild.files.Stamp;
import jbuild.graph.Abandoned;
import jbuild.graph.Computation;
import jbuild.graph.Engine;
import jbuild.graph.Key;
import jbuild.graph.Problem;
import jbuild.jobs.JobFailure;
import jbuild.jobs.Keys;
import jbuild.jobs.Project;
import jbuild.jobs.Pruner;
import jbuild.jobs.Remover;
import jbuild.jobs.Unrest;
import jbuild.jobs.Workshop;
import jbuild.rules.Input;
import jbuild.rules.Ledger;
import jbuild.rules.Owned;
import jbuild.rules.Rule;
import jbuild.rules.Variables;
import jbuild.store.Codec;
import jbuild.store.Store;
import jbuild.store.StoredTraces;
import jbuild.text.BadRequest;
import jbuild.text.Causes;
import jbuild.text.Template;
import org.jspecify.annotations.Nullable;

/** An open project. One thread uses it; interrupting that thread stops the build. */
public final class Session implements AutoCloseable {
  private final Site site;
  private final Request request;
  private final Tally tally;
  private final State state;
  private final Workshop workshop;
  private final Engine engine;
  private final Standing standing;
  private final Set<String> idleRules = new HashSet<>();

  private Premises premises;
  private boolean stale = true;
  private boolean planFailed;
  private @Nullable Reading reading;
  private @Nullable Project project;

  /** Why there is no project, or why the targets are unknown, as last reported. */
  private @Nullable String refusal;

  /** The next round is reported even if it finds nothing to do. */
  private boolean news = true;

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
    boolean dryRun = request.has(Request.Option.DRY_RUN);
    state = State.open(site, dryRun, tally);
    Disk disk = new Disk(site.names(), state.store(), lookout);
    engine = new Engine(this::computation, new StoredTraces(state.store()), request.jobs());
    workshop =
        new Workshop(
            disk,
            new Ledger(state.store(), Set.copyOf(site.buildFiles())),
            state.store().table("answers", Codec.BYTES),
            engine,
            tally,
            new Unrest(),
            new Semaphore(request.has(Request.Option.LEND_TERMINAL) ? 1 : 0),
            dryRun);
    standing = new Standing(workshop);
    premises = new Premises(disk);
    try {
      Remover.recover(workshop);
    } catch (IOException e) {
      workshop.warn("cannot tidy up after a build that was killed: " + Causes.of(e));
    }
    if (request.has(Request.Option.REBUILD)) {
      engine.discardTraces();
    }
  }

  private Computation computation(Key key) {
    return requireNonNull(project).computation(key);
  }

  /**
   * The rules and tasks of a project, which this leaves untouched.
   *
   * @throws BadRequest if its build files are wrong
   */
  public static Collection<Rule> rules(Site site, Request request) {
    Premises unused = new Premises(new Disk(site.names(), Store.empty(), Lookout.NONE));
    try (Reading reading = Reading.of(site, request, unused, false)) {
      return reading.definition().rules().values();
    }
  }

  /** Runs a round. One that does nothing, and changes nothing that the user was told, is silent. */
  public Verdict build() {
    long start = System.nanoTime();
    try {
      Project current = load();
      if (current == null) {
        return Verdict.BAD_REQUEST;
      }
      List<Input> targets = new Targets(site, workshop, current).resolve(request.targets());
      news |= refusal != null;
      refusal = null;
      return report(current, run(current, targets), start);
    } catch (BadRequest e) {
      return refuse(e, start);
    } catch (Abandoned e) {
      return Verdict.INTERRUPTED;
    }
  }

  private @Nullable Project load() {
    if (stale || (project != null && project.plan().broken())) {
      stale = false;
      project = null;
      Premises former = premises;
      premises = new Premises(workshop.disk());
      closeReading();
      try {
        reading = Reading.of(site, request, premises, !workshop.dryRun());
      } finally {
        news |= !premises.sameAs(former);
      }
      // The plan rests on the sources as well, so if it fails any change is worth another try.
      planFailed = true;
      project =
          new Project(workshop, reading.definition(), reading.variables(), reading.prunable());
      planFailed = false;
      engine.invalidateAll();
    }
    return project;
  }

  private void closeReading() {
    if (reading != null) {
      reading.close();
      reading = null;
    }
  }

  private Verdict refuse(BadRequest cause, long start) {
    String message = requireNonNull(cause.getMessage());
    if (news || !message.equals(refusal)) {
      tally.on(new Event.Trouble(message));
      tally.finishRound(false, 0, start);
    }
    refusal = message;
    news = false;
    return Verdict.BAD_REQUEST;
  }

  private List<Problem> run(Project current, List<Input> targets) {
    if (targets.isEmpty() && news) {
      workshop.warn(
          "there is nothing to build by default. Name a target: jbuild --list shows them.");
    }
    Pruner pruner = current.pruner();
    pruner.pruneSuspects(current);
    pruner.tidy(current);
    boolean keepGoing = request.has(Request.Option.KEEP_GOING) || request.has(Request.Option.WATCH);
    List<Problem> problems = engine.build(targets.stream().map(Keys::built).toList(), keepGoing);
    pruner.pruneSuspects(current);
    if (problems.isEmpty() && sourceRemoved && !Thread.currentThread().isInterrupted()) {
      sourceRemoved = false;
      pruner.pruneUnasked(current);
    }
    pruner.tidy(current);
    return problems;
  }

  private Verdict report(Project current, List<Problem> problems, long start) {
    boolean interrupted = Thread.currentThread().isInterrupted();
    Explanations words = new Explanations(workshop, current);
    if (news || tally.eventful() || standing.differsFrom(problems)) {
      current.idleRules().filter(rule -> idleRules.add(rule.name())).forEach(this::warnIdle);
      idleRules.retainAll(current.idleRules().map(Rule::name).toList());
      problems.stream()
          .filter(problem -> !(problem.failure() instanceof JobFailure) || standing.has(problem))
          .map(words::of)
          .distinct()
          .forEach(text -> tally.on(new Event.Trouble(text)));
      if (!request.has(Request.Option.WATCH)) {
        workshop.unrest().take().forEach((job, input) -> warnDisturbed(job, input, words));
      }
      int failed = (int) problems.stream().map(Problem::key).filter(Keys::isJob).count();
      tally.finishRound(problems.isEmpty() && !interrupted, failed, start);
    }
    news = false;
    standing.replace(problems);
    if (request.has(Request.Option.WATCH)) {
      standing.widenWatch();
    }
    return interrupted ? Verdict.INTERRUPTED : Explanations.verdict(problems);
  }

  private void warnIdle(Rule rule) {
    List<Template> from = rule.paths().from();
    String patterns = String.join(", ", from.stream().map(Template::source).toList());
    workshop.warn(from.get(0).place() + ": the from of " + rule + " matches nothing: " + patterns);
  }

  private void warnDisturbed(Key job, String input, Explanations words) {
    if (job.equals(Keys.job(job.name()))) {
      workshop.warn(
          input + " changed while " + words.describe(job) + " was made from it. Run jbuild again.");
    }
  }

  /** Removes the outputs of the targets or, if none is named, all of them. */
  public Verdict clean() {
    long start = System.nanoTime();
    try {
      BiPredicate<String, Owned> chosen = (name, owned) -> true;
      if (!request.targets().isEmpty()) {
        Project current = requireNonNull(load());
        List<Input> targets = new Targets(site, workshop, current).resolve(request.targets());
        chosen = Cleaner.outputsOf(targets, workshop, current.plan());
      } else if (!request.variables().isEmpty()) {
        Variables variables = requireNonNull(load()).variables();
        chosen = (name, owned) -> owned.origin().agreesWith(variables, variable -> true);
      }
      Cleaner.clean(workshop, chosen);
      tally.finishRound(true, 0, start);
      return Verdict.BUILT;
    } catch (BadRequest e) {
      return refuse(e, start);
    }
  }

  /** What a name that was reported as changed looks like now. */
  public enum Change {
    /** It is as a job left it. */
    ECHO,
    SAVED,
    /** It was emptied or removed, as in the middle of a save, or it is a build file. */
    PERHAPS_UNFINISHED
  }

  /** Says what a name looks like, so that a watcher can decide how long to wait. */
  public Change inspect(String name) {
    Owned owned = workshop.ledger().ours(name);
    Stamp stamp = workshop.disk().stamp(name);
    if (owned != null && isEcho(name, owned, stamp)) {
      return Change.ECHO;
    }
    boolean used = owned != null || isKnown(name);
    boolean hollow = !stamp.present() || (stamp.isFile() && stamp.size() == 0);
    return premises.covers(name) || (used && hollow) ? Change.PERHAPS_UNFINISHED : Change.SAVED;
  }

  private boolean isEcho(String name, Owned owned, Stamp stamp) {
    FileState state = workshop.disk().look(name, stamp);
    return state.identity() == owned.identity()
        && !stamp.link()
        && !premises.covers(name)
        && Stream.of(Keys.file(name), Keys.seen(name))
            .allMatch(key -> engine.value(key).orElse(state.value()) == state.value());
  }

  private boolean isKnown(String name) {
    return Keys.about(name).stream().anyMatch(engine::knows);
  }

  /** Whether it would matter if something came to be under a name that leads nowhere now. */
  public boolean awaits(String name) {
    return isKnown(name)
        || premises.covers(name)
        || workshop.ledger().ours(name) != null
        || project == null
        || project.plan().isBase(name);
  }

  /** Takes note that something under a name may have changed. The next round looks at it. */
  public void changed(String name) {
    stale |= premises.brokenBy(name) || planFailed;
    if (stale || project == null) {
      return;
    }
    Owned owned = workshop.ledger().ours(name);
    if (owned != null) {
      FileState state = workshop.disk().look(name);
      if (state.identity() != owned.identity() || state.stamp().link()) {
        engine.invalidate(Keys.job(owned.job()));
      }
    } else {
      standing.sourceChanged(name);
    }
    try {
      sourceRemoved |= isKnown(name) && !workshop.disk().stamp(name).present();
      project.changed(name);
    } catch (BadRequest e) {
      // Planning afresh will run into it again, and the round will report it.
      stale = true;
    }
  }

  /** Takes note that changes may have been missed. The next round checks everything. */
  public void changedAnything() {
    stale = true;
    sourceRemoved = true;
  }

  /** Marks the jobs whose inputs changed while they ran, and returns whether there were any. */
  public boolean redoDisturbed() {
    Map<Key, String> disturbed = workshop.unrest().take();
    disturbed.keySet().forEach(engine::invalidate);
    disturbed.values().forEach(this::changed);
    return !disturbed.isEmpty();
  }

  @Override
  public void close() throws IOException {
    engine.close();
    closeReading();
    state.close();
  }
}
