package jbuild.jobs;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import jbuild.event.Event;
import jbuild.exec.Environment;
import jbuild.files.Names;
import jbuild.graph.Computation;
import jbuild.graph.Engine;
import jbuild.graph.Key;
import jbuild.graph.Share;
import jbuild.graph.Step;
import jbuild.graph.Trace;
import jbuild.graph.Work;
import jbuild.ninja.BuildEdge;
import jbuild.ninja.Manifest;
import jbuild.rules.Definition;
import jbuild.rules.Job;
import jbuild.rules.Plan;
import jbuild.rules.Question;
import jbuild.rules.Rule;
import jbuild.rules.Selection;
import jbuild.rules.Shape;
import jbuild.rules.Shapes;
import jbuild.rules.Variables;
import jbuild.text.BadRequest;
import jbuild.text.Chains;
import jbuild.text.Hash;
import jbuild.text.Place;
import org.jspecify.annotations.Nullable;

/** One reading of the build files, as computations for the engine. For the engine's thread. */
public final class Project {
  /** The value of a job that the build files no longer have. */
  private static final Computation GONE = reason -> new Step.Done(0);

  private final Workshop workshop;
  private final Definition definition;
  private final Variables variables;
  private final Pruner pruner;
  private final Plan plan;
  private final PlanChanges planChanges;
  private final Answers answers;
  private final @Nullable Edges edges;
  private final Map<String, Question> oracles;
  private final Set<Key> running = ConcurrentHashMap.newKeySet();
  private @Nullable Project successor;

  /** The value of {@link Keys#ALWAYS}. */
  private long round = JobComputation.unknown();

  private final Forecast forecast;

  /**
   * Plans the jobs.
   *
   * @param manifest the Ninja file that the definition is of, if it is of one
   * @param prunable the build files whose leftover outputs may be removed
   * @throws BadRequest if the rules make no sense
   */
  public Project(
      Workshop workshop,
      Definition definition,
      Variables variables,
      @Nullable Manifest manifest,
      Set<String> prunable) {
    this.workshop = workshop;
    this.definition = definition;
    this.forecast = new Forecast(workshop);
    this.variables = variables;
    this.pruner = new Pruner(workshop, variables, prunable);
    Shapes shapes = new Shapes(definition.rules().values(), variables, workshop.names());
    this.planChanges = new PlanChanges(workshop, pruner);
    this.plan = new Plan(shapes, workshop.ledger(), workshop.disk(), planChanges);
    this.answers = new Answers(workshop.engine());
    this.edges = manifest == null ? null : new Edges(this, manifest);
    this.oracles = new HashMap<>(definition.oracles());
    definition.rules().values().stream()
        .map(Rule::action)
        .filter(Objects::nonNull)
        .forEach(action -> oracles.putAll(action.oracles()));
    workshop.unrest().forgive();
  }

  /**
   * Makes way for a new reading in the middle of a round. Commands whose rule is unchanged go on,
   * and report to the new one. Code cannot, since its classes are replaced.
   */
  public void handOverTo(Project next) {
    workshop
        .engine()
        .cancel(key -> key.kind() == Keys.ORACLE || running.contains(key) || asks(key));
    successor = next;
  }

  /** Its thread may not have got as far as to say so. */
  private boolean asks(Key key) {
    Job job = Keys.isJob(key) ? job(key) : null;
    return job != null && job.rule().action() != null && job.rule().action().asks();
  }

  /** The newest reading. */
  Project latest() {
    Project latest = this;
    while (latest.successor != null) {
      latest = latest.successor;
    }
    return latest;
  }

  /** The running jobs whose action is this reading's code. For any thread. */
  Set<Key> usersOfCode() {
    return running;
  }

  /** Whether the key is a task that is a service. */
  public boolean isService(Key key) {
    Job job = job(key);
    return job != null && job.rule().policy().ready() != null;
  }

  @Nullable Question oracle(String name) {
    return oracles.get(name);
  }

  Answers answers() {
    return answers;
  }

  /** Who waits for something, from the jobs among a chain of keys, as lines to append. */
  public String neededBy(List<Key> chain) {
    List<String> users = new ArrayList<>();
    for (Key key : chain) {
      Job job = Keys.isJob(key) ? job(key) : null;
      if (job != null) {
        users.add(
            job.rule().task() ? job.rule().toString() : job.target() + " (" + job.rule() + ")");
      }
    }
    return Chains.abridged(users).stream()
        .map(user -> "\n  needed by " + user)
        .collect(Collectors.joining());
  }

  /**
   * As {@link #refresh}, for a change from outside. If it makes a difference to the build, what is
   * asked in every round is asked again; a stray file, which such a job may itself write, does not.
   *
   * @return whether it makes a difference
   */
  public boolean changed(String name) {
    Engine engine = workshop.engine();
    int before = planChanges.count();
    boolean differs = false;
    for (Key key : List.of(Keys.file(name), Keys.seen(name))) {
      OptionalLong known = engine.value(key);
      differs |=
          known.isPresent()
              ? known.getAsLong() != workshop.disk().look(name).value()
              : engine.knows(key);
    }
    refresh(name);
    differs |= planChanges.count() != before;
    if (differs) {
      round++;
      engine.invalidate(Keys.ALWAYS);
      workshop.services().dead().forEach(engine::invalidate);
    }
    return differs;
  }

  Workshop workshop() {
    return workshop;
  }

  /** What the build files declare. */
  public Definition definition() {
    return definition;
  }

  /** The variables' values. */
  public Variables variables() {
    return variables;
  }

  /** The Ninja file's edges, if it is read from one. */
  public @Nullable Edges edges() {
    return edges;
  }

  /** The jobs that make the build files, and must be done before any other is looked at. */
  public List<Key> generators() {
    return edges == null ? List.of() : edges.generators();
  }

  /** The keys that a new process would work out again, whatever has changed. */
  public List<Key> restlessKeys() {
    List<Key> keys = new ArrayList<>(List.of(Keys.ALWAYS));
    for (Rule rule : definition.rules().values()) {
      if (rule.task() && rule.action() != null && !rule.policy().once()) {
        keys.add(new Key(Keys.TASK, rule.name()));
      }
    }
    return keys;
  }

  /** For a target that is one job's file, that job, which the graph may know for another reason. */
  public Key knownFormOf(Key target) {
    boolean file =
        target.kind() == Keys.TREE
            && plan.isDeclared(target.name())
            && plan.makers(target.name()).size() == 1;
    return file ? Keys.job(plan.makers(target.name()).get(0)) : target;
  }

  /** Where a job is declared. */
  public Place placeOf(Job job) {
    return edges == null ? job.rule().place() : edges.of(job.id()).place();
  }

  Event.JobName nameOf(Job job) {
    return new Event.JobName(
        job.rule().name(),
        job.target(),
        edges == null ? "" : edges.of(job.id()).text("description"));
  }

  boolean isAlias(Job job) {
    return edges == null ? job.rule().action() == null : edges.of(job.id()).isPhony();
  }

  /** Whether a name that no job makes is an input that the build files spell out. */
  boolean takesAsSource(String name) {
    return edges == null ? plan.shapes().takeAsSource(name) : edges.manifest().uses(name);
  }

  /** Has a job run or, in a dry run, notes that it would. */
  Step dispatch(Order order, List<Share> shares, boolean cancellable, Work work) {
    if (workshop.dryRun()) {
      return forecast.pretend(order);
    }
    Key key = Keys.job(order.job());
    workshop.unrest().checkSettles(key, order.job());
    Trace last = workshop.engine().trace(key);
    long millis = last == null || last.began() == 0 ? -1 : last.millis();
    workshop
        .listener()
        .on(new Event.JobQueued(order.name(), millis, workshop.engine().timeAbove(key)));
    return new Step.Run(work, shares, cancellable);
  }

  /** After a dry run of every job: how they compile their sources. */
  public List<CompileCommand> compileCommands() {
    return edges == null
        ? forecast.compileCommands()
        : CompileCommand.of(edges.manifest(), workshop.names());
  }

  /** The jobs. */
  public Plan plan() {
    return plan;
  }

  /** What removes the outputs that no job makes any more. */
  public Pruner pruner() {
    return pruner;
  }

  Map<Key, History.Run> forecasts() {
    return forecast.runs;
  }

  /** Whether a dry run would have run a job that makes the name. */
  boolean wouldRemake(String name) {
    return !pretended().isEmpty()
        && plan.makers(name).stream().anyMatch(job -> pretended().contains(job.id()));
  }

  Set<String> pretended() {
    return forecast.pretended;
  }

  /** How a key gets its value. */
  public Computation computation(Key key) {
    String name = key.name();
    return switch (key.kind()) {
      case Keys.JOB, Keys.TASK -> computation(job(key));
      case Keys.FILE, Keys.SEEN -> new FileComputation(this, name, key.kind() == Keys.FILE);
      case Keys.RULE -> reason -> Sets.rule(plan, name);
      case Keys.TREE -> reason -> Sets.tree(plan, name);
      case Keys.LISTING -> reason -> Sets.listing(this, name);
      case Keys.UNION -> reason -> Sets.union(this, name);
      case Keys.EXISTS -> reason -> Presence.exists(this, name);
      case Keys.FOLDERS -> reason -> new Step.Done(Presence.hash(Presence.folders(workshop, name)));
      case Keys.ENTRIES -> reason -> new Step.Done(Presence.entries(this, name));
      case Keys.LINK ->
          reason ->
              new Step.Done(
                  workshop.disk().stamp(name).link() ? workshop.disk().look(name).identity() : 0);
      case Keys.PAGE -> reason -> new Step.Done(hashOf(plan.shapes().pages().of(name)));
      case Keys.SITE -> reason -> new Step.Done(hashOf(plan.shapes().pages().siteOf(name)));
      case Keys.REMADE -> reason -> requireNonNull(edges).remade(name);
      case Keys.BEFORE -> reason -> requireNonNull(edges).orderOnly(name);
      case Keys.DYNDEP -> reason -> requireNonNull(edges).dyndepEntry(name);
      case Keys.TARGETS -> reason -> requireNonNull(edges).gatherTargets(name);
      case Keys.ORACLE -> OracleComputation.of(this, key);
      case Keys.ROUND -> reason -> new Step.Done(round);
      case Keys.PROGRAM -> new ProgramComputation(workshop.names(), name);
      case Keys.VARIABLE -> new VariableComputation(this, name);
      case Keys.ENVIRONMENT -> reason -> new Step.Done(hashOf(Environment.get(name)));
      default -> throw new IllegalArgumentException("unknown kind of key: " + key);
    };
  }

  /** The job or the task that a key stands for, if there is one now. */
  public @Nullable Job job(Key key) {
    return key.kind() == Keys.TASK ? plan.task(key.name()) : plan.job(key.name());
  }

  /** The rules that were built, and whose {@code from} gave them no file. */
  public Stream<Rule> idleRules() {
    return plan.shapes().all().stream().filter(this::isIdle).map(Shape::rule);
  }

  private boolean isIdle(Shape shape) {
    Engine engine = workshop.engine();
    if (shape.kind() == Shape.Kind.EACH) {
      return plan.isIdle(shape)
          && shape.from().stream()
              .flatMap(input -> plan.shapes().gates((Selection) input).stream())
              .allMatch(
                  gate ->
                      engine.value(Keys.rule(gate.rule().name())).isPresent()
                          && !workshop.dryRun());
    }
    return !shape.from().isEmpty()
        && pretended().isEmpty()
        && shape.from().stream()
            .allMatch(
                input ->
                    input instanceof Selection files
                        && engine.value(Keys.listing(files)).isPresent()
                        && plan.listing(files.id()).names().isEmpty());
  }

  private Computation computation(@Nullable Job job) {
    if (job == null) {
      return GONE;
    }
    if (edges == null) {
      return new JobComputation(this, job);
    }
    BuildEdge edge = edges.of(job.id());
    return edge.isPhony()
        ? reason -> edges.alias(edge)
        : new EdgeComputation(this, edges, job, edge);
  }

  private static long hashOf(@Nullable String text) {
    return text == null ? 0 : Hash.of(text);
  }

  /** Takes note that something under a name may have changed, on disk or in the ledger. */
  public void refresh(String name) {
    PlanChanges.invalidateFile(workshop.engine(), name);
    String folder = Objects.requireNonNullElse(Names.parent(name), name);
    workshop.engine().invalidate(Keys.folders(folder));
    workshop.engine().invalidate(Keys.entries(folder));
    plan.refresh(name);
    if (plan.isDeclared(name + "/") && !workshop.disk().stamp(name).isFolder()) {
      plan.makers(name + "/").forEach(job -> workshop.engine().invalidate(Keys.job(job)));
    }
  }
}
