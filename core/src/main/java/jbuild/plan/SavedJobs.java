package jbuild.plan;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import jbuild.files.Glob;
import jbuild.model.ComputedJob;
import jbuild.model.ListedJob;
import jbuild.model.RuleSetting;
import jbuild.snapshot.Section;
import jbuild.snapshot.Snapshot;
import jbuild.snapshot.SnapshotWriter;
import jbuild.text.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * The jobs of a plan in a snapshot. Each is handed to the {@link JobIndex} once, when it is first
 * asked for.
 */
final class SavedJobs {
  /**
   * The jobs, one rule's after another's, each by its rule's position and its key within the rule.
   */
  private static final String JOBS = "plan/jobs";

  /** For each rule, the number of its first job, and then the number of all. */
  private static final String RULES = "plan/rules";

  /** The numbers of the jobs that declare each output, and those of the tasks with each id. */
  private static final String OUTPUTS = "plan/outputs";

  private static final String TASKS = "plan/tasks";

  /** The folders in or below which an output is declared, each with a final slash. */
  private static final String FOLDERS = "plan/folders";

  private final List<ResolvedRule> rules;
  private final Map<ResolvedRule, Integer> positions = new HashMap<>();
  private final BiConsumer<String, Job> taker;
  private final Section jobs;
  private final Section outputs;
  private final Section tasks;
  private final Section folders;
  private final int[] firstJobs;
  private final BitSet loaded = new BitSet();
  private int left;

  /**
   * Opens the jobs that were saved for the same rules.
   *
   * @param taker gets each job that is loaded, with its key
   */
  SavedJobs(Snapshot snapshot, Collection<ResolvedRule> all, BiConsumer<String, Job> taker) {
    this.rules = List.copyOf(all);
    this.taker = taker;
    jobs = snapshot.section(JOBS);
    outputs = snapshot.section(OUTPUTS);
    tasks = snapshot.section(TASKS);
    folders = snapshot.section(FOLDERS);
    left = jobs.size();
    firstJobs = new int[rules.size() + 1];
    Bytes.In in = snapshot.value(RULES);
    for (int i = 0; in != null && i < firstJobs.length; i++) {
      firstJobs[i] = in.count();
    }
    rules.forEach(rule -> positions.put(rule, positions.size()));
  }

  /** How many jobs were saved. */
  int size() {
    return jobs.size();
  }

  private int positionOf(ResolvedRule rule) {
    return requireNonNull(positions.get(rule));
  }

  void loadJob(ResolvedRule rule, String key) {
    int number = left == 0 ? -1 : jobs.find(positionOf(rule) + " " + key);
    if (number >= 0) {
      load(number);
    }
  }

  void loadMakersOf(String output) {
    loadEach(left == 0 ? null : outputs.get(output));
  }

  void loadTask(String id) {
    loadEach(left == 0 ? null : tasks.get(id));
  }

  private void loadEach(Bytes.@Nullable In numbers) {
    while (numbers != null && numbers.hasMore()) {
      load(numbers.count());
    }
  }

  /** Loads up to {@code most} further jobs of a rule. */
  void loadRule(ResolvedRule rule, int most) {
    int position = positionOf(rule);
    int number = loaded.nextClearBit(firstJobs[position]);
    for (int i = 0; i < most && number < firstJobs[position + 1]; i++) {
      load(number);
      number = loaded.nextClearBit(number);
    }
  }

  /**
   * Loads the jobs that have an output whose name begins with a folder's prefix, and perhaps
   * others.
   */
  void loadUnder(String prefix) {
    if (left > 0 && (prefix.isEmpty() || folders.find(prefix) >= 0)) {
      rules.forEach(rule -> loadRule(rule, Integer.MAX_VALUE));
    }
  }

  private void load(int number) {
    if (!loaded.get(number)) {
      loaded.set(number);
      left--;
      String text = jobs.key(number);
      int space = text.indexOf(' ');
      int position = Integer.parseInt(text, 0, space, 10);
      String key = text.substring(space + 1);
      taker.accept(key, decode(rules.get(position), key, jobs.read(number)));
    }
  }

  private static Job decode(ResolvedRule rule, String key, Bytes.In in) {
    return switch (rule.kind()) {
      case EACH -> Job.of(rule, key, new Glob.Match(in.texts(), in.texts(), in.texts()));
      case COMPUTED -> rule.computed(new ComputedJob(key, in.blob()));
      case LISTED -> Job.of(rule, rule.rule().get(RuleSetting.LISTED_JOBS).get(in.count()));
      default -> Job.of(rule, null, Glob.Match.NONE);
    };
  }

  /** Writes every rule's jobs, which it is given by their keys. */
  static void save(SnapshotWriter out, Map<ResolvedRule, Map<String, Job>> byRule) {
    Bytes.Out firstJobs = new Bytes.Out();
    List<Job> all = new ArrayList<>();
    out.section(JOBS);
    int position = 0;
    for (Map.Entry<ResolvedRule, Map<String, Job>> rule : byRule.entrySet()) {
      String prefix = position++ + " ";
      firstJobs.number(all.size());
      List<ListedJob> listed = rule.getKey().rule().get(RuleSetting.LISTED_JOBS);
      for (int i = 0; i < listed.size(); i++) {
        String id = listed.get(i).outputs().get(0);
        out.add(prefix + id, new Bytes.Out().number(i));
        all.add(requireNonNull(rule.getValue().get(id)));
      }
      for (Map.Entry<String, Job> job :
          listed.isEmpty() ? rule.getValue().entrySet() : Set.<Map.Entry<String, Job>>of()) {
        out.add(prefix + job.getKey(), encode(job.getValue()));
        all.add(job.getValue());
      }
    }
    out.value(RULES, firstJobs.number(all.size()));
    saveIndex(out, TASKS, all, job -> job.isTask() ? List.of(job.id()) : List.of());
    Set<String> folders = new HashSet<>();
    for (String output : saveIndex(out, OUTPUTS, all, Job::outputs)) {
      int slash = output.lastIndexOf('/');
      while (slash >= 0 && folders.add(output.substring(0, slash + 1))) {
        slash = output.lastIndexOf('/', slash - 1);
      }
    }
    out.section(FOLDERS);
    folders.forEach(out::add);
  }

  private static Bytes.Out encode(Job job) {
    Glob.Match match = job.match();
    return job.computed() != null
        ? new Bytes.Out().blob(job.value())
        : new Bytes.Out().texts(match.values()).texts(match.deep()).texts(match.plain());
  }

  /** Writes a section with the numbers of the jobs that have each key, and returns the keys. */
  private static Set<String> saveIndex(
      SnapshotWriter out, String section, List<Job> jobs, Function<Job, List<String>> keys) {
    Map<String, Bytes.Out> numbers = new HashMap<>();
    for (int number = 0; number < jobs.size(); number++) {
      for (String key : keys.apply(jobs.get(number))) {
        numbers.computeIfAbsent(key, same -> new Bytes.Out()).number(number);
      }
    }
    out.section(section);
    numbers.forEach(out::add);
    return numbers.keySet();
  }
}
