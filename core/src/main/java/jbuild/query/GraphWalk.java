package jbuild.query;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import jbuild.files.Disk;
import jbuild.graph.Engine;
import jbuild.graph.Key;
import jbuild.graph.RunRecord;
import jbuild.history.JobHistory;
import jbuild.keys.Keys;
import jbuild.plan.Job;
import jbuild.plan.Plan;

/** Walks down the graph from some keys, and sums it up as jobs and the files between them. */
public final class GraphWalk {
  private final GraphView view = new GraphView();
  private final Deque<GraphView.Entry> unread = new ArrayDeque<>();

  /** For each finder, the jobs that make what it reads. */
  private final Map<Key, Set<GraphView.Entry>> beforeFinders = new HashMap<>();

  private final Plan plan;
  private final Engine engine;
  private final Disk disk;
  private final JobHistory history;

  /** Prepares one walk, which must run on the engine's thread between rounds. */
  public GraphWalk(Plan plan, Engine engine, Disk disk, JobHistory history) {
    this.plan = plan;
    this.engine = engine;
    this.disk = disk;
    this.history = history;
  }

  /** The jobs that some keys need. */
  public GraphView from(List<Key> keys) {
    for (Key key : keys) {
      follow(
          key,
          view.targets(),
          (name, made) -> {
            if (!made) {
              view.sourceTargets().add(name);
            }
          });
    }
    while (!unread.isEmpty()) {
      read(unread.remove());
    }
    return view;
  }

  private void read(GraphView.Entry entry) {
    Key key = Keys.job(entry.job());
    List<RunRecord.Dependency> all = new ArrayList<>(engine.dependencies(key));
    RunRecord last = engine.runRecord(key);
    if (last != null && (all.isEmpty() || history.expected(key) != null)) {
      // What a job finds only as it runs is known from its last run alone.
      boolean code =
          entry.job().rule().action() != null
              && requireNonNull(entry.job().rule().action()).findsInputs();
      boolean everything = all.isEmpty() || code;
      last.dependencies().stream()
          .filter(old -> everything || old.key().kind() == Keys.SEEN)
          .forEach(all::add);
    }
    for (RunRecord.Dependency dependency : all) {
      if (dependency.orderOnly() || dependency.key().kind() == Keys.ORDER_ONLY) {
        follow(dependency.key(), entry.after(), (name, made) -> {});
      } else {
        BiConsumer<String, Boolean> files =
            (name, made) -> {
              entry.inputs().add(name);
              if (!made) {
                entry.sources().add(name);
              }
            };
        belowOracle(dependency.key(), entry.job())
            .forEach(input -> follow(input, entry.needs(), files));
      }
    }
    if (entry.job().computed() != null) {
      entry
          .after()
          .addAll(
              beforeFinders.computeIfAbsent(
                  Keys.jobList(entry.job().resolvedRule()), this::jobsBehind));
    }
    entry.after().removeAll(entry.needs());
  }

  /**
   * Adds the nearest jobs behind a key to {@code jobs}, and passes each file on the way to {@code
   * files}, with whether a job makes it.
   */
  private void follow(Key key, Set<GraphView.Entry> jobs, BiConsumer<String, Boolean> files) {
    switch (key.kind()) {
      case Keys.JOB, Keys.TASK -> {
        Job job = Keys.jobIn(plan, key);
        if (job != null) {
          jobs.add(enter(job));
        } else if (key.kind() == Keys.TASK) {
          // A task with each stands for all its jobs.
          follow(Keys.rule(key.name()), jobs, files);
        }
      }
      case Keys.RULE ->
          Stream.ofNullable(plan.resolver().get(key.name()))
              .flatMap(resolvedRule -> plan.activeJobs(resolvedRule).stream())
              .forEach(job -> jobs.add(enter(job)));
      case Keys.FILE, Keys.SEEN, Keys.REWRITTEN -> followFile(key.name(), jobs, files);

      case Keys.FILE_SET ->
          List.copyOf(plan.listing(key.name()).names())
              .forEach(name -> followFile(name, jobs, files));
      case Keys.OPTIONAL, Keys.TREE, Keys.VARIABLE, Keys.ORACLE, Keys.ORDER_ONLY, Keys.TARGETS ->
          engine.dependencies(key).forEach(below -> follow(below.key(), jobs, files));
      default -> {}
    }
  }

  /**
   * The keys that count as a job's inputs for one of its dependencies. The jobs of a finder tend to
   * share an oracle that has read every source, so for them only what an oracle reads itself
   * counts.
   */
  private List<Key> belowOracle(Key key, Job job) {
    if (job.computed() == null || key.kind() != Keys.ORACLE) {
      return List.of(key);
    }
    return engine.dependencies(key).stream()
        .map(RunRecord.Dependency::key)
        .filter(below -> below.kind() != Keys.ORACLE)
        .toList();
  }

  private Set<GraphView.Entry> jobsBehind(Key finder) {
    Set<GraphView.Entry> jobs = new LinkedHashSet<>();
    engine.dependencies(finder).forEach(below -> follow(below.key(), jobs, (name, made) -> {}));
    return jobs;
  }

  private void followFile(
      String name, Set<GraphView.Entry> jobs, BiConsumer<String, Boolean> files) {
    List<Job> makers = plan.makers(name);
    makers.forEach(job -> jobs.add(enter(job)));
    if (!makers.isEmpty() || disk.lastSeen(name) != null) {
      files.accept(name, !makers.isEmpty());
    }
  }

  private GraphView.Entry enter(Job job) {
    return view.entries.computeIfAbsent(
        Keys.job(job),
        key -> {
          RunRecord last = engine.runRecord(key);
          GraphView.Entry entry =
              new GraphView.Entry(
                  job,
                  last == null ? 0 : last.millis(),
                  () -> WhyAnswer.of(job, plan, engine, history));
          unread.add(entry);
          return entry;
        });
  }
}
