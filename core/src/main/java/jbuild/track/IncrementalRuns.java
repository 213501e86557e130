package jbuild.track;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import jbuild.graph.Engine;
import jbuild.graph.Key;
import jbuild.graph.RunRecord;
import jbuild.graph.WorkerContext;
import jbuild.keys.Keys;
import jbuild.model.RuleSetting;
import jbuild.ownership.OwnedFile;
import jbuild.plan.Job;
import jbuild.store.Store;
import jbuild.store.Table;
import jbuild.text.Hash;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether a job with {@code incremental = true} may build on its old files, and keeps the
 * dependencies of the work that its tool then skips.
 *
 * <p>A job has a stored {@link IncrementalState} only while its files are fit to build on. That is
 * removed before each run and stored again after it, so a run that is killed leaves none.
 */
public final class IncrementalRuns {
  private static final Set<Character> DEFINING_KINDS =
      Set.of(Keys.VARIABLE, Keys.ENVIRONMENT, Keys.PROGRAM);
  private static final Set<Character> FILE_KINDS =
      Set.of(Keys.FILE, Keys.SEEN, Keys.REWRITTEN, Keys.EXISTS);

  private final Table<IncrementalState> table;
  private final Engine engine;

  /** Opens the store's table, and drops the rows of the jobs that have been pruned. */
  public IncrementalRuns(Store store, Engine engine) {
    this.table = store.table("incremental", IncrementalState.CODEC);
    this.engine = engine;
    List.copyOf(table.all().keySet()).stream()
        .filter(id -> engine.stored(Keys.job(id)) == null)
        .forEach(table::remove);
  }

  /** Begins one run of any job. Call this on its thread, before its first attempt. */
  public ForJob forJob(Job job, WorkerContext worker) {
    return new ForJob(job, worker);
  }

  /** One run of a job. Only its first attempt may build on the old files. */
  public final class ForJob {
    private final Job job;
    private final WorkerContext worker;
    private final boolean incremental;
    private final long definition;

    /** What the attempt under way builds on, or null if it started from nothing. */
    private @Nullable IncrementalState base;

    /** What the files are made from now, or null if they are not fit to build on. */
    private @Nullable IncrementalState next;

    /** How many dependencies the job had when its action began, or -1 if that has not begun. */
    private int dependenciesBefore = -1;

    private ForJob(Job job, WorkerContext worker) {
      this.job = job;
      this.worker = worker;
      this.incremental = job.rule().get(RuleSetting.INCREMENTAL);
      this.definition = incremental ? hashDefinition() : 0;
      IncrementalState stored = job.isTask() ? null : table.get(job.id());
      if (stored != null) {
        table.remove(job.id());
        RunRecord previous = worker.previous();
        boolean rebuild = previous == null || previous.status() == RunRecord.Status.DISCARDED;
        base = incremental && !rebuild && stored.definition() == definition ? stored : null;
      }
    }

    private long hashDefinition() {
      Hash hash = new Hash().add(worker.signature());
      dependencies().stream()
          .filter(dependency -> DEFINING_KINDS.contains(dependency.key().kind()))
          .forEach(dependency -> hash.add(dependency.seen()));
      return hash.value();
    }

    private List<RunRecord.Dependency> dependencies() {
      return worker.onEngineThread(() -> engine.dependencies(Keys.job(job)));
    }

    /**
     * Call this just before the action runs on this machine.
     *
     * @param keepOld leaves the old files in place if they are intact, and tells whether they are
     */
    public void beforeAction(BooleanSupplier keepOld) {
      if (incremental) {
        base = base != null && keepOld.getAsBoolean() ? base : null;
        dependenciesBefore = dependencies().size();
      }
    }

    /** Whether the attempt's action was given the old files. */
    public boolean builtOnOldFiles() {
      return base != null && dependenciesBefore >= 0;
    }

    /**
     * Makes the job depend on what earlier runs used and this attempt did not. Call this once the
     * attempt's own inputs are learnt.
     *
     * @return whether one of those has changed, so that the tool has overlooked it
     */
    public boolean carryOver(InputTracker tracker, boolean succeeded) {
      if (dependenciesBefore < 0) {
        return false;
      }
      Map<Key, Long> used = usedByAttempt(tracker, succeeded);
      Map<Key, Long> skipped = new LinkedHashMap<>(base == null ? Map.of() : base.used());
      Set<Key> subjects =
          used.keySet().stream().map(IncrementalRuns::subjectOf).collect(Collectors.toSet());
      skipped
          .keySet()
          .removeIf(key -> subjects.contains(subjectOf(key)) || isCovered(key, tracker));
      List<Long> values = worker.need(List.copyOf(skipped.keySet()));
      used.putAll(skipped);
      next = new IncrementalState(definition, used);
      return !values.equals(List.copyOf(skipped.values()));
    }

    private Map<Key, Long> usedByAttempt(InputTracker tracker, boolean succeeded) {
      List<RunRecord.Dependency> all = dependencies();
      Map<Key, Long> used = new LinkedHashMap<>();
      for (RunRecord.Dependency dependency : all.subList(dependenciesBefore, all.size())) {
        Key key = dependency.key();
        // A failed job also depends on what its last run read, without having looked at that.
        boolean unread = !succeeded && key.kind() == Keys.SEEN && !tracker.hasLearnt(key.name());
        if (!dependency.orderOnly() && !unread) {
          // A file that is no longer used may go, and that must not fail the job.
          used.put(key.kind() == Keys.FILE ? Keys.seen(key.name()) : key, dependency.seen());
        }
      }
      TraceFilter traced = tracker.tracedAccesses();
      if (traced != null) {
        // To declare an input does not make the tool look at it.
        tracker
            .spec()
            .inputs()
            .forEach(
                (name, value) -> {
                  if (traced.read.contains(name) || traced.found.contains(name)) {
                    used.put(Keys.seen(name), value);
                  }
                });
      }
      return used;
    }

    /**
     * Whether a key is about a file that the job owns, has just written, or declares without a
     * trace to tell whether the tool has looked at it.
     */
    private boolean isCovered(Key key, InputTracker tracker) {
      Key subject = subjectOf(key);
      if (subject.kind() != Keys.SEEN) {
        return false;
      }
      String name = subject.name();
      OwnedFile owned = tracker.ownership.get(name);
      TraceFilter traced = tracker.tracedAccesses();
      boolean lookIsKnown = traced != null && tracker.spec().inputs().containsKey(name);
      return (tracker.stamps().has(name) && !lookIsKnown)
          || (owned != null && owned.job().equals(job.id()))
          || (traced != null && traced.written.contains(name));
    }

    /** Has the next attempt, or else the next run, start from nothing. */
    public void startOver() {
      base = null;
      next = null;
      dependenciesBefore = -1;
    }

    /**
     * Ends the run, and lets the next one build on its files if they are fit for that.
     *
     * @param disturbed whether an input changed meanwhile. A tool that goes by timestamps may then
     *     take its result for newer than the change, unless the rule says that it may finish.
     */
    public void end(InputTracker tracker, boolean disturbed) {
      if (next != null
          && !tracker.wasStopped()
          && !(disturbed && job.rule().get(RuleSetting.CANCEL))) {
        table.put(job.id(), next);
      }
    }
  }

  /** Returns one and the same key for all the ways of depending on a file. */
  private static Key subjectOf(Key key) {
    Key plain = key.kind() == Keys.OPTIONAL ? Keys.unwrapOptional(key) : key;
    return FILE_KINDS.contains(plain.kind()) ? Keys.seen(plain.name()) : plain;
  }
}
