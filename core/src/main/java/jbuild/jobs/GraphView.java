package jbuild.jobs;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import jbuild.errors.Place;
import jbuild.event.Event;
import jbuild.graph.Engine;
import jbuild.graph.Key;
import jbuild.graph.RunRecord;
import jbuild.keys.Keys;
import jbuild.plan.Job;
import jbuild.plan.Plan;

/** The jobs that some targets need and the files between them, as a round has left them. */
public final class GraphView {
  /** The outline of a project that could not be read. */
  public static final GraphView EMPTY = new GraphView();

  /** A job, or a task. */
  public static final class Entry {
    private final Project project;
    private final Job job;
    private final Set<String> inputs = new LinkedHashSet<>();
    private final Set<String> sources = new LinkedHashSet<>();
    private final Set<Entry> needs = new LinkedHashSet<>();
    private final Set<Entry> after = new LinkedHashSet<>();

    private Entry(Project project, Job job) {
      this.project = project;
      this.job = job;
    }

    /** Its rule and its outputs. */
    public Job job() {
      return job;
    }

    /** Its name in events. */
    public Event.JobName name() {
      return project.nameOf(job);
    }

    /** Whether it only stands for its needs. */
    public boolean isAlias() {
      return project.dialect().isAlias(job);
    }

    /** Where it is declared. */
    public Place place() {
      return project.placeOf(job);
    }

    /** The files that it reads, less its programs. */
    public Set<String> inputs() {
      return inputs;
    }

    /** Those of its inputs that no job makes. */
    public Set<String> sources() {
      return sources;
    }

    /** The jobs whose results it uses. */
    public Set<Entry> needs() {
      return needs;
    }

    /** The jobs that it only waits for. */
    public Set<Entry> after() {
      return after;
    }

    /** How long its last successful run took. */
    public long millis() {
      RunRecord trace = project.workshop().engine().runRecord(Keys.job(job));
      return trace == null ? 0 : trace.millis();
    }

    /** After a dry run: why it would run, or else why it last did. */
    public WhyQuery why() {
      return WhyQuery.of(project, job);
    }
  }

  private final Map<Key, Entry> entries = new LinkedHashMap<>();
  private final Deque<Entry> unread = new ArrayDeque<>();
  private final Set<Entry> targets = new LinkedHashSet<>();
  private final Set<String> sourceTargets = new LinkedHashSet<>();

  private GraphView() {}

  /** Walks down from some keys. For the engine's thread, between rounds. */
  public static GraphView of(Project project, List<Key> keys) {
    GraphView graphView = new GraphView();
    for (Key key : keys) {
      graphView.follow(
          project,
          key,
          graphView.targets,
          (name, made) -> {
            if (!made) {
              graphView.sourceTargets.add(name);
            }
          });
    }
    for (Entry entry = graphView.unread.poll(); entry != null; entry = graphView.unread.poll()) {
      graphView.read(project, entry);
    }
    return graphView;
  }

  /** Every job, the targets' own first. */
  public Collection<Entry> entries() {
    return entries.values();
  }

  /** The jobs that make the targets. */
  public Set<Entry> targets() {
    return targets;
  }

  /** The files among the targets that no job makes. */
  public Set<String> sourceTargets() {
    return sourceTargets;
  }

  private void read(Project project, Entry entry) {
    Engine engine = project.workshop().engine();
    Key key = Keys.job(entry.job);
    List<RunRecord.Dependency> all = new ArrayList<>(engine.dependencies(key));
    RunRecord last = engine.runRecord(key);
    if (last != null && (all.isEmpty() || project.forecast().runs.containsKey(key))) {
      // What a job finds only as it runs is known from its last run alone.
      boolean code =
          entry.job.rule().action() != null && requireNonNull(entry.job.rule().action()).asks();
      boolean everything = all.isEmpty() || code;
      last.dependencies().stream()
          .filter(old -> everything || old.key().kind() == Keys.SEEN)
          .forEach(all::add);
    }
    for (RunRecord.Dependency dependency : all) {
      if (dependency.orderOnly() || dependency.key().kind() == Keys.BEFORE) {
        follow(project, dependency.key(), entry.after, (name, made) -> {});
      } else {
        follow(
            project,
            dependency.key(),
            entry.needs,
            (name, made) -> {
              entry.inputs.add(name);
              if (!made) {
                entry.sources.add(name);
              }
            });
      }
    }
    entry.after.removeAll(entry.needs);
  }

  /** Finds the nearest jobs behind a key, and tells of each file on the way whether it is made. */
  private void follow(
      Project project, Key key, Set<Entry> jobs, BiConsumer<String, Boolean> files) {
    Plan plan = project.plan();
    switch (key.kind()) {
      case Keys.JOB, Keys.TASK ->
          Stream.ofNullable(project.job(key)).forEach(job -> jobs.add(enter(project, job)));
      case Keys.RULE ->
          Stream.ofNullable(plan.resolver().get(key.name()))
              .flatMap(resolvedRule -> plan.activeJobs(resolvedRule).stream())
              .forEach(job -> jobs.add(enter(project, job)));
      case Keys.FILE, Keys.SEEN, Keys.REWRITTEN -> followFile(project, key.name(), jobs, files);
      case Keys.OPTIONAL ->
          project
              .workshop()
              .engine()
              .dependencies(key)
              .forEach(below -> follow(project, below.key(), jobs, files));
      case Keys.UNION ->
          List.copyOf(plan.listing(key.name()).names())
              .forEach(name -> followFile(project, name, jobs, files));
      case Keys.TREE, Keys.VARIABLE, Keys.ORACLE, Keys.BEFORE, Keys.TARGETS ->
          project
              .workshop()
              .engine()
              .dependencies(key)
              .forEach(below -> follow(project, below.key(), jobs, files));
      default -> {}
    }
  }

  private void followFile(
      Project project, String name, Set<Entry> jobs, BiConsumer<String, Boolean> files) {
    List<Job> makers = project.plan().makers(name);
    makers.forEach(job -> jobs.add(enter(project, job)));
    if (!makers.isEmpty() || project.workshop().disk().lastSeen(name) != null) {
      files.accept(name, !makers.isEmpty());
    }
  }

  private Entry enter(Project project, Job job) {
    return entries.computeIfAbsent(
        Keys.job(job),
        key -> {
          Entry entry = new Entry(project, job);
          unread.add(entry);
          return entry;
        });
  }
}
