package jbuild.jobs;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import jbuild.files.Disk;
import jbuild.files.FileState;
import jbuild.files.Stamp;
import jbuild.graph.Engine;
import jbuild.graph.Key;
import jbuild.graph.RunRecord;
import jbuild.graph.WorkerContext;
import jbuild.keys.Keys;
import jbuild.plan.Job;
import jbuild.plan.Plan;
import jbuild.plan.ResolvedRule;
import jbuild.shell.IndirectProgram;
import jbuild.track.InputStamps;
import org.jspecify.annotations.Nullable;

/**
 * Makes work depend on the programs that its commands reach indirectly. Such a file may well be the
 * work's own, like a script that it writes and then runs. Where the commands' text leaves that
 * open, the file is an input if they turn out to leave it alone.
 */
final class ProgramInputs {
  /** When a program becomes a dependency. */
  enum Timing {
    BEFORE_THE_RUN,
    AFTER_THE_RUN,
    /** It is the job's own, or is made from the job's outputs. */
    NEVER
  }

  /** A file as a command was about to find it. */
  private record Before(FileState state, boolean mayBeWritten) {}

  private final Project project;
  private final Key user;
  private final WorkerContext worker;
  private final InputStamps stamps;
  private final Map<String, Before> observed = new ConcurrentHashMap<>();

  ProgramInputs(Project project, Key user, WorkerContext worker, InputStamps stamps) {
    this.project = project;
    this.user = user;
    this.worker = worker;
    this.stamps = stamps;
  }

  /**
   * When to depend on the key of a program. For the engine's thread.
   *
   * @param job null for an oracle
   */
  static Timing timing(Project project, @Nullable Job job, IndirectProgram program, Key key) {
    List<String> places =
        key.kind() == Keys.SEEN
            ? List.of(key.name())
            : new ProgramComputation(project.workshop().names(), key.name()).places();
    if (job != null && places.stream().anyMatch(name -> leadsBack(project, job, name))) {
      return Timing.NEVER;
    }
    String name = key.name();
    if (key.kind() != Keys.SEEN) {
      return Timing.BEFORE_THE_RUN;
    } else if (makers(project, name).isEmpty()) {
      return Timing.AFTER_THE_RUN;
    }
    // A name that merely fits a rule's pattern or folder may be one that the commands write.
    boolean generated =
        project.plan().isDeclared(name) || project.workshop().ownership().ours(name) != null;
    return generated || !program.mayBeWritten() ? Timing.BEFORE_THE_RUN : Timing.NEVER;
  }

  /** Whether a job that needed a file would wait for itself. */
  private static boolean leadsBack(Project project, Job job, String name) {
    return job.writes(name)
        || makers(project, name).stream()
            .anyMatch(
                maker -> project.plan().resolver().order().mayWaitFor(maker, job.resolvedRule()));
  }

  /** The rules that run before a name is read. For the engine's thread. */
  static List<ResolvedRule> makers(Project project, String name) {
    Plan plan = project.plan();
    List<ResolvedRule> rules = new ArrayList<>();
    plan.makers(name).forEach(maker -> rules.add(maker.resolvedRule()));
    List<ResolvedRule> gates = plan.isDeclared(name) ? List.of() : plan.resolver().gates(name);
    if (!gates.isEmpty() && !project.workshop().disk().stamp(name).isFile()) {
      rules.addAll(gates);
    }
    return rules;
  }

  /** Notes what a file is like, just before commands that name it start. */
  void observe(String name, boolean mayBeWritten) {
    observed.put(name, new Before(project.workshop().disk().look(name), mayBeWritten));
  }

  /** Once the commands have ended: depends on the files that were not theirs, and returns those. */
  Map<Key, Long> learn() {
    Map<Key, Long> values = new HashMap<>();
    Disk disk = project.workshop().disk();
    for (String name : observed.keySet().stream().sorted().toList()) {
      Before before = observed.remove(name);
      if (before == null || stamps.has(name) || worker.abandoned()) {
        continue;
      }
      FileState now = disk.look(name);
      boolean written = isWritten(before.state(), now);
      if (written && !wasInput(name) && (before.mayBeWritten() || !now.stamp().isFile())) {
        continue;
      }
      Key file = Keys.seen(name);
      worker.onGraph(() -> refresh(file, now.value()));
      long value = worker.need(List.of(file)).get(0);
      values.put(file, value);
      stamps.aboutToRead(name, value);
      if (written) {
        stamps.noteChanged(name);
      }
    }
    return values;
  }

  /** A change of mode is no write. */
  private static boolean isWritten(FileState before, FileState after) {
    Stamp was = before.stamp();
    Stamp is = after.stamp();
    return was.kind() != is.kind()
        || (is.isFile()
            && (was.modified() != is.modified()
                || was.inode() != is.inode()
                || (was.executable() == is.executable() && before.value() != after.value())));
  }

  /** If the last success left a file alone, then a change during this run is somebody's edit. */
  private boolean wasInput(String name) {
    RunRecord last = worker.previous();
    return last != null
        && last.dependencies().stream()
            .anyMatch(used -> used.key().equals(Keys.seen(name)) && used.seen() != FileState.ABSENT)
        && last.signature() == worker.onGraph(() -> Computations.of(project, user).signature());
  }

  /** The graph has not heard of what the work itself did to the file before its command ran. */
  private boolean refresh(Key file, long value) {
    Engine engine = project.workshop().engine();
    boolean outdated = engine.value(file).orElse(value) != value;
    if (outdated) {
      engine.invalidate(file);
    }
    return outdated;
  }
}
