package jbuild.jobs;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.TimeUnit;
import jbuild.files.RealPaths;
import jbuild.files.Stamp;
import jbuild.graph.Trace;
import jbuild.keys.Keys;
import jbuild.rules.Job;
import jbuild.rules.Owned;
import jbuild.rules.Provenance;
import org.jspecify.annotations.Nullable;

/**
 * Gives a provenance to the ledger's rows that the first release stored without one. That release
 * could take a file of the user's for a job's, so each row is checked against its job's trace.
 */
final class LedgerMigration {
  private final Workshop workshop;
  private final RealPaths real;

  LedgerMigration(Workshop workshop) {
    this.workshop = workshop;
    this.real = new RealPaths(workshop.names());
  }

  void run() {
    workshop
        .ledger()
        .all()
        .forEach(
            (name, owned) -> {
              if (owned.provenance().realFolder() == null && owned.role() != Owned.Role.BACKUP) {
                Trace trace = workshop.engine().stored(Keys.job(owned.job()));
                String folder =
                    real.folderOf(
                        owned.role() == Owned.Role.OPEN_FOLDER ? Job.targetOf(name) + "*" : name);
                // A folder that differs from the real one makes the file the user's.
                String place = folder.isEmpty() || isInput(name, owned, trace) ? "" : folder;
                workshop
                    .ledger()
                    .set(name, owned.with(Provenance.of(kindOf(name, owned, trace), "").in(place)));
              }
            });
  }

  private boolean isInput(String name, Owned owned, @Nullable Trace trace) {
    return owned.isFile()
        && trace != null
        && trace.dependencies().stream()
            .map(Trace.Dependency::key)
            .anyMatch(
                key ->
                    key.kind() == Keys.FILE
                        && real.of(name).startsWith(real.target(key.name()))
                        && !name.startsWith(key.name() + "/"));
  }

  private Provenance.Kind kindOf(String name, Owned owned, @Nullable Trace trace) {
    if (!owned.isFile() || !owned.certain()) {
      return owned.provenance().kind();
    }
    boolean edge = owned.origin().file().endsWith(".ninja");
    if (owned.role() == Owned.Role.REWRITTEN && !edge) {
      return Provenance.Kind.UNKNOWN;
    }
    Trace.Status status = trace == null ? Trace.Status.UNFINISHED : trace.status();
    // A source that a traced job rewrote was taken for a by-product, which has a depfile's role.
    boolean byProduct = owned.role() == Owned.Role.DEPFILE && !name.endsWith(".d");
    boolean unwritten =
        edge && (status == Trace.Status.UNFINISHED || isOlder(name, requireNonNull(trace)));
    if (byProduct || unwritten || status == Trace.Status.DISTURBED) {
      return Provenance.Kind.UNVERIFIED;
    }
    return status == Trace.Status.UNFINISHED
        ? Provenance.Kind.UNKNOWN
        : Provenance.Kind.REPRODUCIBLE;
  }

  private boolean isOlder(String name, Trace trace) {
    return Stamp.read(workshop.names().path(name), false)
        .changedBefore(TimeUnit.MILLISECONDS.toNanos(trace.began()));
  }
}
