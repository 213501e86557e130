package jbuild.session;

import java.util.Map;
import java.util.TreeMap;
import jbuild.snapshot.Snapshot;
import jbuild.snapshot.SnapshotWriter;
import jbuild.text.Bytes;
import jbuild.text.Hash;
import org.jspecify.annotations.Nullable;

/**
 * What a snapshot says of the session that wrote its plan and its graph.
 *
 * @param signature the {@link PlanSignature}
 * @param overrides a hash of the variables that the command line set
 * @param ranCode whether reading the build files ran a command or Java code, which may write files
 * @param pruned whether no file was waiting to be pruned
 * @param settled whether the graph was as current as a new snapshot could have it
 */
record SnapshotHead(
    long signature, long overrides, boolean ranCode, boolean pruned, boolean settled) {
  private static final String SECTION = "session";

  /** Returns null if the snapshot has no plan and no graph. */
  static @Nullable SnapshotHead of(Snapshot snapshot) {
    Bytes.In in = snapshot.value(SECTION);
    return in == null
        ? null
        : new SnapshotHead(in.hash(), in.hash(), in.count() == 1, in.count() == 1, in.count() == 1);
  }

  static long hashOf(Map<String, String> overrides) {
    Hash hash = new Hash();
    new TreeMap<>(overrides).forEach((name, value) -> hash.add(name).add(value));
    return hash.value();
  }

  SnapshotHead atEnd(boolean isPruned, boolean isSettled) {
    return new SnapshotHead(signature, overrides, ranCode, isPruned, isSettled);
  }

  void save(SnapshotWriter out) {
    out.value(
        SECTION,
        new Bytes.Out()
            .hash(signature)
            .hash(overrides)
            .number(ranCode ? 1 : 0)
            .number(pruned ? 1 : 0)
            .number(settled ? 1 : 0));
  }
}
