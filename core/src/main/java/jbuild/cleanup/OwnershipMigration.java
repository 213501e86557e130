package jbuild.cleanup;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.TimeUnit;
import jbuild.files.Disk;
import jbuild.files.RealPaths;
import jbuild.files.Stamp;
import jbuild.graph.Engine;
import jbuild.graph.RunRecord;
import jbuild.keys.Keys;
import jbuild.ownership.OwnedFile;
import jbuild.ownership.Ownership;
import jbuild.ownership.Provenance;
import jbuild.plan.Job;
import org.jspecify.annotations.Nullable;

/**
 * Gives a provenance to the ownership rows that the first release stored without one. That release
 * could take a file of the user's for a job's, so each row is checked against its job's run record.
 */
public final class OwnershipMigration {
  private final Disk disk;
  private final Ownership ownership;
  private final Engine engine;
  private final RealPaths real;

  public OwnershipMigration(Disk disk, Ownership ownership, Engine engine) {
    this.disk = disk;
    this.ownership = ownership;
    this.engine = engine;
    this.real = new RealPaths(disk.names());
  }

  /** Migrates the rows that need it. */
  public void run() {
    ownership
        .unfinished()
        .forEach(
            (name, owned) -> {
              if (owned.provenance().realFolder() == null
                  && owned.role() != OwnedFile.Role.BACKUP) {
                RunRecord runRecord = engine.stored(Keys.job(owned.job()));
                String folder =
                    real.folderOf(
                        owned.role() == OwnedFile.Role.OPEN_FOLDER
                            ? Job.targetOf(name) + "*"
                            : name);
                // A folder that differs from the real one makes the file the user's.
                String place = folder.isEmpty() || isInput(name, owned, runRecord) ? "" : folder;
                ownership.set(
                    name,
                    owned.with(new Provenance(kindOf(name, owned, runRecord), "", "").in(place)));
              }
            });
  }

  private boolean isInput(String name, OwnedFile owned, @Nullable RunRecord runRecord) {
    return owned.isFile()
        && runRecord != null
        && runRecord.dependencies().stream()
            .map(RunRecord.Dependency::key)
            .anyMatch(
                key ->
                    key.kind() == Keys.FILE
                        && real.of(name).startsWith(real.target(key.name()))
                        && !name.startsWith(key.name() + "/"));
  }

  private Provenance.Kind kindOf(String name, OwnedFile owned, @Nullable RunRecord runRecord) {
    if (!owned.isFile() || !owned.certain()) {
      return owned.provenance().kind();
    }
    boolean edge = owned.origin().file().endsWith(".ninja");
    if (owned.role() == OwnedFile.Role.REWRITTEN && !edge) {
      return Provenance.Kind.UNKNOWN;
    }
    RunRecord.Status status = runRecord == null ? RunRecord.Status.UNFINISHED : runRecord.status();
    // A source that a traced job rewrote was taken for a by-product, which has a depfile's role.
    boolean byProduct = owned.role() == OwnedFile.Role.DEPFILE && !name.endsWith(".d");
    boolean unwritten =
        edge && (status == RunRecord.Status.UNFINISHED || isOlder(name, requireNonNull(runRecord)));
    if (byProduct || unwritten || status == RunRecord.Status.DISTURBED) {
      return Provenance.Kind.UNVERIFIED;
    }
    return status == RunRecord.Status.UNFINISHED
        ? Provenance.Kind.UNKNOWN
        : Provenance.Kind.REPRODUCIBLE;
  }

  private boolean isOlder(String name, RunRecord runRecord) {
    return Stamp.read(disk.names().path(name), false)
        .changedBefore(TimeUnit.MILLISECONDS.toNanos(runRecord.began()));
  }
}
