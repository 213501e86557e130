package jbuild.session;

import java.util.List;
import java.util.OptionalLong;
import jbuild.errors.BadRequest;
import jbuild.files.Disk;
import jbuild.files.Names;
import jbuild.graph.Engine;
import jbuild.graph.Key;
import jbuild.keys.Keys;
import jbuild.keys.ProgramComputation;
import jbuild.load.PlannedBuild;
import jbuild.ownership.Ownership;
import jbuild.plan.FileSet;

/**
 * Looks again at files that a job is about to rely on, if other work has run since their stamps
 * were compared. A job may write files that no rule declares, for a job that comes after it.
 * Without a snapshot, those would be read only now.
 */
record SideEffectCheck(PlannedBuild planned, Disk disk, Ownership ownership, Engine engine) {
  /** Checks what a key from the snapshot stands for, when it is first used. */
  void check(Key key) {
    switch (key.kind()) {
      case Keys.FILE, Keys.SEEN, Keys.TREE -> checkContent(key.name());
      case Keys.PROGRAM ->
          new ProgramComputation(disk.names(), key.name()).places().forEach(this::checkContent);
      case Keys.EXISTS, Keys.FOLDERS, Keys.ENTRIES, Keys.LINK, Keys.REWRITTEN ->
          engine.invalidate(key);
      case Keys.LISTING, Keys.FILE_SET -> checkFolders(FileSet.parse(key.name(), disk.names()));
      case Keys.OPTIONAL -> check(Keys.unwrapOptional(key));
      default -> {}
    }
  }

  private void checkContent(String name) {
    for (Key key : List.of(Keys.file(name), Keys.seen(name))) {
      OptionalLong known = engine.value(key);
      if (known.isPresent() && isSource(name) && known.getAsLong() != disk.look(name).value()) {
        catchUp(name);
      }
    }
  }

  private void checkFolders(FileSet files) {
    List<String> bases = files.bases();
    if (!bases.isEmpty()) {
      disk
          .changedSinceSnapshot(folder -> bases.stream().anyMatch(base -> isOnTheWay(folder, base)))
          .stream()
          .filter(this::isSource)
          .forEach(this::catchUp);
    }
  }

  /** A folder above the base counts, since the base itself may have appeared there. */
  private static boolean isOnTheWay(String folder, String base) {
    return folder.equals(Names.folderOf(base))
        || Names.prefix(folder).startsWith(Names.prefix(base));
  }

  private boolean isSource(String name) {
    return ownership.ours(name) == null
        && ownership.ours(name + "/") == null
        && !planned.plan().isDeclared(name);
  }

  private void catchUp(String name) {
    disk.catchUp(name);
    try {
      planned.updater().refresh(name);
    } catch (BadRequest e) {
      // The plan is broken now. It is made afresh after this round, which reports the error.
    }
  }
}
