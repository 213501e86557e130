package jbuild.session;

import java.util.List;
import java.util.function.Predicate;
import jbuild.errors.BadRequest;
import jbuild.files.Disk;
import jbuild.files.Names;
import jbuild.graph.Engine;
import jbuild.graph.Key;
import jbuild.keys.Keys;
import jbuild.load.PlannedBuild;
import jbuild.ownership.OwnedFile;
import jbuild.ownership.Ownership;
import jbuild.plan.FileSet;

/**
 * Compares stamps again when the engine first wants a pattern, or the targets, after a job has run.
 * That job may have written files that no rule declares, as CMake does when it runs again. Without
 * a snapshot, those would be looked for only now.
 */
record SideEffectCheck(PlannedBuild planned, SnapshotStart start, Disk disk, Ownership ownership)
    implements Engine.LateUse {
  @Override
  public void of(Key key) {
    List<String> bases =
        key.kind() == Keys.LISTING || key.kind() == Keys.FILE_SET
            ? FileSet.parse(key.name(), disk.names()).bases()
            : List.of();
    if (!bases.isEmpty()) {
      compare(
          folder -> bases.stream().anyMatch(base -> isOnTheWay(folder, base)),
          name -> ownership.ours(name) == null && !planned.plan().isDeclared(name));
    }
  }

  @Override
  public void ofTargets() {
    compare(folder -> true, name -> !isAsLeftByJob(name));
  }

  /** The folder above the base counts, since the base itself may have appeared there. */
  private static boolean isOnTheWay(String folder, String base) {
    return folder.equals(Names.folderOf(base))
        || Names.prefix(folder).startsWith(Names.prefix(base));
  }

  private boolean isAsLeftByJob(String name) {
    OwnedFile owned = ownership.get(name);
    return owned != null && owned.identity() == disk.look(name).identity();
  }

  private void compare(Predicate<String> folders, Predicate<String> names) {
    try {
      disk.changedSinceSnapshot(folders).stream()
          .filter(names)
          .forEach(name -> start.catchUp(planned, name));
    } catch (BadRequest e) {
      // The plan is broken now. It is made afresh after this round, which reports the error.
    }
  }
}
