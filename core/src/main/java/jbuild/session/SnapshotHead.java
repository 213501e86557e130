package jbuild.session;

import jbuild.snapshot.Snapshot;
import jbuild.snapshot.SnapshotWriter;
import jbuild.text.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * What a snapshot says of the session that wrote its plan and its graph.
 *
 * @param signature the {@link PlanSignature}
 * @param ranCode whether the build files have Java code or a variable with a command, which may
 *     write files
 * @param pruned whether no file was waiting to be pruned
 * @param settled whether the graph was as current as a new snapshot could have it
 */
record SnapshotHead(long signature, boolean ranCode, boolean pruned, boolean settled) {
  private static final String SECTION = "session";

  /** Returns null if the snapshot has no plan and no graph. */
  static @Nullable SnapshotHead of(Snapshot snapshot) {
    Bytes.In in = snapshot.value(SECTION);
    return in == null
        ? null
        : new SnapshotHead(in.hash(), in.count() == 1, in.count() == 1, in.count() == 1);
  }

  SnapshotHead atEnd(boolean isPruned, boolean isSettled) {
    return new SnapshotHead(signature, ranCode, isPruned, isSettled);
  }

  void save(SnapshotWriter out) {
    out.value(
        SECTION,
        new Bytes.Out()
            .hash(signature)
            .number(ranCode ? 1 : 0)
            .number(pruned ? 1 : 0)
            .number(settled ? 1 : 0));
  }
}
