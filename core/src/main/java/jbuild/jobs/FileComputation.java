package jbuild.jobs;

import java.util.List;
import jbuild.files.Disk;
import jbuild.files.FileState;
import jbuild.files.Stamp;
import jbuild.graph.Computation;
import jbuild.graph.Continuation;
import jbuild.graph.DirtyReason;
import jbuild.graph.Key;
import jbuild.keys.Keys;
import jbuild.plan.Job;

/** A name's content, once the job that makes it, if there is one, has run. */
record FileComputation(Project project, String name, boolean required) implements Computation {
  /** More than this is hashed in a job slot, so that the engine can go on meanwhile. */
  private static final long QUICK_TO_HASH = 1 << 20;

  /** No file system takes a longer name, and it ends a rule that keeps asking for longer ones. */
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
    List<Key> gates = AggregateKeys.gates(project.plan(), name);
    return Continuation.after(
        gates.isEmpty() || project.workshop().disk().stamp(name).isFile() ? List.of() : gates,
        () -> {
          List<Job> makers = project.plan().makers(name);
          if (makers.isEmpty() && !gates.isEmpty() && !project.forecast().pretended.isEmpty()) {
            return new Continuation.Done(RuleJobComputation.unknown());
          }
          return Continuation.need(makers.stream().map(Keys::job).toList(), values -> read(makers));
        });
  }

  private Continuation read(List<Job> makers) {
    Disk disk = project.workshop().disk();
    Stamp stamp = disk.stamp(name);
    for (Job maker : makers) {
      if (project.forecast().pretended.contains(maker.id())
          && !stamp.isFolder()
          && maker.writes(name)) {
        return new Continuation.Done(RuleJobComputation.unknown());
      }
    }
    if (stamp.kind() == Stamp.Kind.ABSENT) {
      if (project.plan().holdsOutputs(name) || project.plan().isClaimed(name + "/")) {
        return new Continuation.Done(FileState.FOLDER);
      }
      if (required && (makers.isEmpty() || !stamp.link())) {
        throw new MissingFile(name, stamp.link(), makers);
      }
    }
    // A dry run leaves orphans where they are, but must not count them as inputs.
    if (project.pruner().wouldRemove(name)) {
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
