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
import jbuild.action.Action;
import jbuild.action.OracleDefinition;
import jbuild.errors.BadRequest;
import jbuild.errors.Place;
import jbuild.errors.Truncation;
import jbuild.event.Event;
import jbuild.files.Names;
import jbuild.graph.Continuation;
import jbuild.graph.Engine;
import jbuild.graph.Key;
import jbuild.graph.ResourceClaim;
import jbuild.graph.RunRecord;
import jbuild.graph.Work;
import jbuild.keys.Keys;
import jbuild.model.BuildDefinition;
import jbuild.model.Rule;
import jbuild.model.RuleKey;
import jbuild.ninja.syntax.Manifest;
import jbuild.plan.Job;
import jbuild.plan.Plan;
import jbuild.plan.RuleResolver;
import jbuild.variables.Variables;
import org.jspecify.annotations.Nullable;

/** One reading of the build files, with its jobs. For the engine's thread. */
public final class Project {

  private final Workshop workshop;
  private final BuildDefinition definition;
  private final Variables variables;
  private final Pruner pruner;
  private final Plan plan;
  private final PlanUpdater planChanges;
  private final OracleAnswers answers;
  private final JobSource dialect;
  private final Map<String, OracleDefinition> oracles;
  private final Set<Key> usersOfCode = ConcurrentHashMap.newKeySet();
  private @Nullable Project successor;

  /** The value of {@link Keys#ALWAYS}. */
  private long round = RuleJobComputation.unknown();

  private final DryRun forecast;

  /**
   * Plans the jobs.
   *
   * @param manifest the Ninja file that the definition is of, if it is of one
   * @param prunable the build files whose leftover outputs may be removed
   * @throws BadRequest if the rules make no sense
   */
  public Project(
      Workshop workshop,
      BuildDefinition definition,
      Variables variables,
      @Nullable Manifest manifest,
      Set<String> prunable) {
    this.workshop = workshop;
    this.definition = definition;
    this.forecast = new DryRun(workshop);
    this.variables = variables;
    this.pruner = new Pruner(workshop, variables, prunable);
    RuleResolver resolver =
        new RuleResolver(definition.rules().values(), variables, workshop.names());
    this.planChanges = new PlanUpdater(workshop, pruner);
    this.plan = new Plan(resolver, workshop.ownership(), workshop.disk(), planChanges);
    this.answers = new OracleAnswers(workshop.engine());
    this.dialect = manifest == null ? new RuleJobs(this) : new EdgeJobs(this, manifest);
    this.oracles = new HashMap<>(definition.oracles());
    definition.rules().values().stream()
        .map(Rule::action)
        .filter(Objects::nonNull)
        .forEach(action -> oracles.putAll(action.oracles()));
    workshop.unstableInputs().forgive();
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
    return job != null && job.rule().get(RuleKey.SERVICE);
  }

  @Nullable OracleDefinition oracle(String name) {
    return oracles.get(name);
  }

  OracleAnswers answers() {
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
                : Truncation.shortName(job.target()) + " (" + job.rule() + ")");
      }
    }
    return Truncation.abridged(users).stream()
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
  public BuildDefinition definition() {
    return definition;
  }

  /** The variables' values. */
  public Variables variables() {
    return variables;
  }

  /** The Ninja file's edges, if it is read from one. */
  public @Nullable EdgeJobs edges() {
    return dialect instanceof EdgeJobs edges ? edges : null;
  }

  JobSource dialect() {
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
      if (rule.task() && rule.action() != null && !rule.get(RuleKey.ONCE)) {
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
  Continuation dispatch(JobSpec spec, List<ResourceClaim> shares, boolean cancellable, Work work) {
    if (workshop.dryRun()) {
      return forecast.pretend(spec);
    }
    Key key = Keys.job(spec.job());
    workshop.unstableInputs().checkSettles(key, spec.job());
    RunRecord last = workshop.engine().runRecord(key);
    long millis = last == null || last.began() == 0 ? -1 : last.millis();
    workshop
        .listener()
        .on(new Event.JobQueued(spec.name(), millis, workshop.engine().timeAbove(key)));
    Action action = spec.job().rule().action();
    if (action != null && action.asks()) {
      usersOfCode.add(key);
    }
    return new Continuation.Run(work, shares, cancellable);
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

  DryRun forecast() {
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
    PlanUpdater.invalidateFile(workshop.engine(), name);
    String folder = Names.folderOf(name);
    workshop.engine().invalidate(Keys.folders(folder));
    workshop.engine().invalidate(Keys.entries(folder));
    plan.refresh(name);
    if (plan.isDeclared(name + "/") && !workshop.disk().stamp(name).isFolder()) {
      plan.makers(name + "/").forEach(job -> workshop.engine().invalidate(Keys.job(job)));
    }
  }
}
