package jbuild.query;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import jbuild.errors.Place;
import jbuild.event.Event;
import jbuild.graph.Key;
import jbuild.plan.Job;

/**
 * The jobs that some targets need and the files between them, as a round has left them. It is what
 * {@code --graph} and {@code --why} show.
 */
public final class GraphView {
  /** The view of a project that could not be read. */
  public static final GraphView EMPTY = new GraphView();

  /** A job or a task, with its inputs and the jobs that it depends on. */
  public static final class Entry {
    private final long millis;
    private final Supplier<WhyAnswer> why;
    private final Job job;
    private final Set<String> inputs = new LinkedHashSet<>();
    private final Set<String> sources = new LinkedHashSet<>();
    private final Set<Entry> needs = new LinkedHashSet<>();
    private final Set<Entry> after = new LinkedHashSet<>();

    Entry(Job job, long millis, Supplier<WhyAnswer> why) {
      this.millis = millis;
      this.why = why;
      this.job = job;
    }

    public Job job() {
      return job;
    }

    /** Its name in events. */
    public Event.JobName name() {
      return job.name();
    }

    /** Whether it only stands for its needs. */
    public boolean isAlias() {
      return job.isAlias();
    }

    /** Where it is declared. */
    public Place place() {
      return job.place();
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
      return millis;
    }

    /** After a dry run: why it would run, or else why it last did. */
    public WhyAnswer why() {
      return why.get();
    }
  }

  final Map<Key, Entry> entries = new LinkedHashMap<>();

  private final Set<Entry> targets = new LinkedHashSet<>();
  private final Set<String> sourceTargets = new LinkedHashSet<>();

  GraphView() {}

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
}
