package jbuild.track;

import java.util.ArrayList;
import java.util.List;
import jbuild.files.Disk;
import jbuild.graph.Key;
import jbuild.keys.Keys;
import jbuild.keys.ProgramComputation;
import jbuild.ownership.Ownership;
import jbuild.plan.Job;
import jbuild.plan.Plan;
import jbuild.plan.ResolvedRule;
import jbuild.shell.IndirectProgram;
import org.jspecify.annotations.Nullable;

/**
 * Decides when a job comes to depend on a program that its commands reach indirectly, such as a
 * script that they hand to an interpreter. For the engine's thread.
 */
public record IndirectProgramPolicy(Plan plan, Disk disk, Ownership ownership) {
  /** When a program becomes a dependency. */
  public enum When {
    BEFORE_THE_RUN,
    AFTER_THE_RUN,
    /** The program is the job's own, or is made from the job's outputs. */
    NEVER
  }

  /**
   * When to depend on the key of a program. For the engine's thread.
   *
   * @param job null for an oracle
   */
  public When of(@Nullable Job job, IndirectProgram program, Key key) {
    List<String> places =
        key.kind() == Keys.SEEN
            ? List.of(key.name())
            : new ProgramComputation(disk.names(), key.name()).places();
    if (job != null && places.stream().anyMatch(name -> leadsBack(job, name))) {
      return When.NEVER;
    }
    String name = key.name();
    if (key.kind() != Keys.SEEN) {
      return When.BEFORE_THE_RUN;
    } else if (makers(name).isEmpty()) {
      return When.AFTER_THE_RUN;
    }
    // A name that merely fits a rule's pattern or folder may be one that the commands write.
    boolean generated = plan.isDeclared(name) || ownership.ours(name) != null;
    return generated || !program.mayBeWritten() ? When.BEFORE_THE_RUN : When.NEVER;
  }

  /** Whether a job that needed a file would wait for itself. */
  private boolean leadsBack(Job job, String name) {
    return job.writes(name)
        || makers(name).stream()
            .anyMatch(maker -> plan.resolver().order().mayWaitFor(maker, job.resolvedRule()));
  }

  /** The rules that run before a name is read. For the engine's thread. */
  public List<ResolvedRule> makers(String name) {
    List<ResolvedRule> rules = new ArrayList<>();
    plan.makers(name).forEach(maker -> rules.add(maker.resolvedRule()));
    List<ResolvedRule> lateRules =
        plan.isDeclared(name) ? List.of() : plan.resolver().lateRules(name);
    if (!lateRules.isEmpty() && !disk.stamp(name).isFile()) {
      rules.addAll(lateRules);
    }
    return rules;
  }
}
