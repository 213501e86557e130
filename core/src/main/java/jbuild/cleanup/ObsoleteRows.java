package jbuild.cleanup;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import jbuild.files.FileState;
import jbuild.files.Names;
import jbuild.files.Stamp;
import jbuild.graph.Engine;
import jbuild.graph.Key;
import jbuild.graph.RunRecord;
import jbuild.history.JobHistory;
import jbuild.keys.Keys;
import jbuild.outputs.OutputTree;
import jbuild.plan.Job;
import jbuild.plan.Plan;
import jbuild.store.StoredRunRecords;
import jbuild.store.Table;

/**
 * Removes from the store the rows of files and jobs that are gone. Another build file, or another
 * value of a variable, may have jobs that this plan lacks. So a job's rows go only if no file that
 * it owns exists, and it could not be current under any of those.
 */
public record ObsoleteRows(
    OutputTree tree,
    Engine engine,
    StoredRunRecords runRecords,
    JobHistory history,
    Table<byte[]> answers) {
  /** Removes those rows. No job may be running. */
  public void remove(Plan plan) {
    List<Key> unused = runRecords.keys().stream().filter(key -> !engine.isCurrent(key)).toList();
    Map<String, List<String>> ownedBy = new HashMap<>();
    for (Key key : unused) {
      if (key.kind() == Keys.JOB
          && plan.job(key.name()) == null
          && !plan.isUndecided(Job.targetOf(key.name()))) {
        ownedBy.put(key.name(), new ArrayList<>());
      } else if ((key.kind() == Keys.ORACLE || isTaskForOneFile(key, plan)) && hasLostInput(key)) {
        forget(key);
      }
    }
    for (String name : ownedBy.isEmpty() ? List.<String>of() : tree.ownership().names()) {
      List<String> names = ownedBy.get(requireNonNull(tree.ownership().get(name)).job());
      if (names != null) {
        names.add(name);
      }
    }
    ownedBy.forEach(this::removeIfGone);
    tree.disk().forgetMissingFiles();
  }

  /**
   * Whether a key is that of a task with {@code each} for a file that it no longer has. Other tasks
   * may be those of another build file.
   */
  private boolean isTaskForOneFile(Key key, Plan plan) {
    RunRecord record =
        key.kind() == Keys.TASK && plan.task(key.name()) == null ? runRecords.get(key) : null;
    return record != null
        && record.dependencies().stream()
            .anyMatch(used -> key.name().endsWith(":" + used.key().name()));
  }

  private void removeIfGone(String id, List<String> owned) {
    boolean lostBuildFile = !owned.isEmpty() && owned.stream().noneMatch(this::hasBuildFile);
    if (Stream.concat(Stream.of(id), owned.stream())
            .noneMatch(name -> exists(Names.bare(Job.targetOf(name))))
        && (lostBuildFile || hasLostInput(Keys.job(id)))) {
      owned.forEach(name -> tree.ownership().set(name, null));
      forget(Keys.job(id));
    }
  }

  /** Rules from a program that embeds jbuild have no file, and count as present. */
  private boolean hasBuildFile(String owned) {
    String file = requireNonNull(tree.ownership().get(owned)).origin().file();
    return !file.matches(".*\\.(toml|java|ninja)") || exists(file);
  }

  /** A file that a job can make again is not lost. */
  private boolean hasLostInput(Key key) {
    RunRecord record = runRecords.get(key);
    return record != null
        && record.dependencies().stream()
            .filter(
                used ->
                    used.key().kind() == Keys.FILE
                        || (key.kind() == Keys.ORACLE
                            && used.key().kind() == Keys.SEEN
                            && used.seen() != FileState.ABSENT))
            .map(used -> used.key().name())
            .anyMatch(name -> !exists(name) && runRecords.get(Keys.job(name)) == null);
  }

  private boolean exists(String name) {
    return Stamp.read(tree.disk().names().path(name), false).present();
  }

  private void forget(Key key) {
    engine.forget(key);
    if (key.kind() == Keys.ORACLE) {
      answers.remove(key.name());
    } else {
      history.forget(key);
    }
  }
}
