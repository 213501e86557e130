package jbuild.keys;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import jbuild.action.JobContext;
import jbuild.action.Placeholders;
import jbuild.files.FileState;
import jbuild.files.Names;
import jbuild.graph.Engine;
import jbuild.graph.Key;
import jbuild.model.RuleSetting;
import jbuild.plan.FileSet;
import jbuild.plan.Input;
import jbuild.plan.Job;
import jbuild.plan.Plan;
import jbuild.plan.RuleResolver;
import jbuild.text.Template;

/**
 * The inputs that one list of a rule names, such as its {@code needs}. It gives the keys that build
 * them and, once those are built, their files.
 */
public final class InputGroup {
  private final Plan plan;
  private final Engine engine;
  private final RuleResolver.Inputs inputs;

  /** The inputs, in which {@link #folders} has put each folder's files for its name. */
  private final List<Input> resolved;

  public InputGroup(Plan plan, Engine engine, RuleResolver.Inputs inputs) {
    this.plan = plan;
    this.engine = engine;
    this.inputs = inputs;
    this.resolved = new ArrayList<>(inputs.list());
  }

  /** Returns a group with these inputs and some further files. */
  public InputGroup with(List<String> files) {
    List<Input> all = new ArrayList<>(inputs.list());
    files.forEach(name -> all.add(new Input.Named(name)));
    return files.isEmpty()
        ? this
        : new InputGroup(
            plan,
            engine,
            new RuleResolver.Inputs(
                all, inputs.exclusions(), inputs.reader(), inputs.ignoredToo()));
  }

  /** Returns a group that also has the files that git ignores. */
  public InputGroup withIgnored() {
    return new InputGroup(plan, engine, inputs.withIgnored());
  }

  /** Returns the keys that say which files its file sets have. */
  public List<Key> listings() {
    List<Key> keys = new ArrayList<>();
    for (Input input : inputs.list()) {
      if (input instanceof FileSet fileSet) {
        keys.add(Keys.listing(fileSet));
      }
    }
    return keys;
  }

  /** Returns the key for the content of each input. */
  public List<Key> contents() {
    return inputs.list().stream().map(Keys::content).toList();
  }

  /**
   * Replaces each input that has turned out to be a folder with the files in it, and returns the
   * keys for their contents. Call this once {@link #contents} are built.
   */
  public List<Key> folders() {
    List<Key> keys = new ArrayList<>();
    for (int i = 0; i < resolved.size(); i++) {
      if (resolved.get(i) instanceof Input.Named named
          && engine.value(Keys.file(named.name())).orElse(0) == FileState.FOLDER) {
        FileSet files = plan.resolver().contents(named.name(), inputs);
        resolved.set(i, files);
        keys.add(Keys.contentsOf(files));
      }
    }
    return keys;
  }

  /** The files, as far as they are known yet: in the order of the entries, and once each. */
  public List<JobContext.Source> files() {
    Map<String, JobContext.Source> files = new LinkedHashMap<>();
    for (Input input : resolved) {
      if (input instanceof Input.Named named) {
        files.putIfAbsent(
            named.name(), new JobContext.Source(named.name(), Names.last(named.name())));
      } else if (input instanceof FileSet fileSet) {
        for (String name : plan.listing(fileSet.id()).names()) {
          files.putIfAbsent(name, plan.resolver().source(fileSet, name));
        }
      }
    }
    return List.copyOf(files.values());
  }

  public List<String> names() {
    return files().stream().map(JobContext.Source::name).toList();
  }

  /**
   * Whether a dry run has found that any of its files would be made again. Call this once it is
   * built.
   */
  boolean wouldBeRemade(DryRunEffects dryRun) {
    folders();
    return names().stream().anyMatch(name -> dryRun.wouldRemake(plan, name));
  }

  /** Drops the named files that fail a test. */
  public void keepIf(Predicate<String> test) {
    resolved.removeIf(input -> input instanceof Input.Named named && !test.test(named.name()));
  }

  /** Returns the graph's value for each of its files, and for the files that its aliases need. */
  public Map<String, Long> values() {
    Map<String, Long> values = new LinkedHashMap<>();
    Set<String> aliasesDone = new HashSet<>();
    Deque<InputGroup> todo = new ArrayDeque<>();
    for (InputGroup next = this; next != null; next = todo.poll()) {
      next.collectValues(values, aliasesDone, todo);
    }
    return values;
  }

  private void collectValues(
      Map<String, Long> values, Set<String> aliasesDone, Deque<InputGroup> todo) {
    for (String name : names()) {
      engine.value(Keys.file(name)).ifPresent(value -> values.put(name, value));
    }
    for (Input input : resolved) {
      Job task = input instanceof Input.Task named ? plan.task(named.name()) : null;
      if (task != null && task.rule().action() == null && aliasesDone.add(task.id())) {
        Placeholders placeholders = new Placeholders(task, List.of(), plan.resolver().variables());
        InputGroup behind =
            of(plan, engine, task, task.rule().get(RuleSetting.NEEDS), placeholders);
        behind.folders();
        todo.add(behind);
      }
    }
  }

  public static InputGroup of(
      Plan plan, Engine engine, Job job, List<Template> entries, Placeholders placeholders) {
    return new InputGroup(
        plan,
        engine,
        plan.resolver()
            .inputs(RuleResolver.Entry.of(entries, placeholders::patterns), job.resolvedRule()));
  }

  /** Returns the keys that build all its inputs, for a job that only waits for them. */
  public List<Key> built() {
    return inputs.list().stream().map(Keys::built).toList();
  }
}
