package jbuild.keys;

import java.util.List;
import jbuild.files.Disk;
import jbuild.files.FileState;
import jbuild.files.Stamp;
import jbuild.graph.Computation;
import jbuild.graph.Continuation;
import jbuild.graph.DirtyReason;
import jbuild.graph.Key;
import jbuild.ownership.Ownership;
import jbuild.plan.Job;
import jbuild.plan.Plan;

/**
 * Computes the hash of a file's content, after running the job that makes it, if there is one.
 *
 * @param required whether a missing file is a failure, and not just another value
 */
record FileComputation(
    Plan plan, Disk disk, Ownership ownership, DryRunEffects dryRun, String name, boolean required)
    implements Computation {
  /** A file of more bytes than this is hashed in a slot, so that the engine can go on meanwhile. */
  private static final long QUICK_TO_HASH = 1 << 20;

  /**
   * No file system takes a longer name. The limit stops a rule that keeps asking for longer ones.
   */
  private static final int LONGEST_NAME = 4096;

  @Override
  public Continuation start(DirtyReason reason) {
    if (name.length() > LONGEST_NAME && required) {
      throw new MissingFile(
          name,
          "is longer than any file's name can be. Does a rule ask for a longer one each time?");
    } else if (name.length() > LONGEST_NAME) {
      return new Continuation.Done(FileState.ABSENT);
    }
    return Continuation.after(AggregateKeys.jobLists(plan, disk, ownership, name), this::build);
  }

  private Continuation build() {
    List<Key> lateRules = AggregateKeys.lateRules(plan, name);
    return Continuation.after(
        lateRules.isEmpty() || disk.stamp(name).isFile() ? List.of() : lateRules,
        () -> {
          List<Job> makers = plan.makers(name);
          if (makers.isEmpty() && !lateRules.isEmpty() && dryRun.wouldRunAny()) {
            return new Continuation.Done(Keys.unknownValue());
          }
          return Continuation.need(makers.stream().map(Keys::job).toList(), values -> read(makers));
        });
  }

  private Continuation read(List<Job> makers) {
    Stamp stamp = disk.stamp(name);
    for (Job maker : makers) {
      if (dryRun.wouldRun(maker.id()) && !stamp.isFolder() && maker.writes(name)) {
        return new Continuation.Done(Keys.unknownValue());
      }
    }
    if (stamp.kind() == Stamp.Kind.ABSENT) {
      if (plan.holdsOutputs(name) || plan.isClaimed(name + "/")) {
        return new Continuation.Done(FileState.FOLDER);
      }
      if (required && (makers.isEmpty() || !stamp.link())) {
        throw new MissingFile(name, stamp.link(), makers);
      }
    }
    // A dry run leaves orphans where they are, but must not count them as inputs.
    if (dryRun.wouldRemove(name)) {
      if (required) {
        throw new MissingFile(name, false, makers);
      }
      return new Continuation.Done(FileState.ABSENT);
    }
    if (disk.cost(name, stamp) > QUICK_TO_HASH) {
      return Continuation.run(() -> disk.look(name).value());
    }
    return new Continuation.Done(disk.look(name, stamp).value());
  }
}
