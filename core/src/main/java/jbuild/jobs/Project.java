package jbuild.jobs;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import jbuild.event.Event;
import jbuild.files.Names;
import jbuild.graph.Engine;
import jbuild.graph.Key;
import jbuild.graph.Share;
import jbuild.graph.Step;
import jbuild.graph.Trace;
import jbuild.graph.Work;
import jbuild.keys.Keys;
import jbuild.ninja.Manifest;
import jbuild.rules.Action;
import jbuild.rules.Definition;
import jbuild.rules.Job;
import jbuild.rules.Plan;
import jbuild.rules.Question;
import jbuild.rules.Rule;
import jbuild.rules.Shapes;
import jbuild.rules.Variables;
import jbuild.text.BadRequest;
import jbuild.text.Chains;
import jbuild.text.Place;
import org.jspecify.annotations.Nullable;

/** One reading of the build files, with its jobs. For the engine's thread. */
public final class Project {

  private final Workshop workshop;
  private final Definition definition;
  private final Variables variables;
  private final Pruner pruner;
  private final Plan plan;
  private final PlanChanges planChanges;
  private final Answers answers;
  private final Dialect dialect;
  private final Map<String, Question> oracles;
  private final Set<Key> usersOfCode = ConcurrentHashMap.newKeySet();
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
    this.dialect = manifest == null ? new RuleJobs(this) : new Edges(this, manifest);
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
    workshop.engine().cancel(key -> key.kind() == Keys.ORACLE || usersOfCode.contains(key));
    successor = next;
  }

  /** The newest reading. */
  Project latest() {
    Project latest = this;
    while (latest.successor != null) {
      latest = latest.successor;
    }
    return latest;
  }

  /** Notes that a job which was dispatched has ended. For any thread. */
  void ended(Job job) {
    usersOfCode.remove(Keys.job(job));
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
            job.rule().task()
                ? job.rule().toString()
                : Chains.shortName(job.target()) + " (" + job.rule() + ")");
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
    return dialect instanceof Edges edges ? edges : null;
  }

  Dialect dialect() {
    return dialect;
  }

  long round() {
    return round;
  }

  /** The jobs that make the build files, and must be done before any other is looked at. */
  public List<Key> generators() {
    return dialect.generators();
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
    return dialect.placeOf(job);
  }

  Event.JobName nameOf(Job job) {
    return new Event.JobName(job.rule().name(), job.target(), dialect.description(job));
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
    Action action = order.job().rule().action();
    if (action != null && action.asks()) {
      usersOfCode.add(key);
    }
    return new Step.Run(work, shares, cancellable);
  }

  /** After a dry run of every job: how they compile their sources. */
  public List<CompileCommand> compileCommands() {
    return dialect.compileCommands();
  }

  /** The jobs. */
  public Plan plan() {
    return plan;
  }

  /** What removes the outputs that no job makes any more. */
  public Pruner pruner() {
    return pruner;
  }

  Forecast forecast() {
    return forecast;
  }

  /** Whether a dry run would have run a job that makes the name. */
  boolean wouldRemake(String name) {
    return !forecast.pretended.isEmpty()
        && plan.makers(name).stream().anyMatch(job -> forecast.pretended.contains(job.id()));
  }

  /** The job or the task that a key stands for, if there is one now. */
  public @Nullable Job job(Key key) {
    return key.kind() == Keys.TASK ? plan.task(key.name()) : plan.job(key.name());
  }

  /** Takes note that something under a name may have changed, on disk or in the ledger. */
  public void refresh(String name) {
    PlanChanges.invalidateFile(workshop.engine(), name);
    String folder = Names.folderOf(name);
    workshop.engine().invalidate(Keys.folders(folder));
    workshop.engine().invalidate(Keys.entries(folder));
    plan.refresh(name);
    if (plan.isDeclared(name + "/") && !workshop.disk().stamp(name).isFolder()) {
      plan.makers(name + "/").forEach(job -> workshop.engine().invalidate(Keys.job(job)));
    }
  }
}
