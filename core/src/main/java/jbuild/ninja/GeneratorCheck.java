package jbuild.ninja;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.ToLongFunction;
import jbuild.files.Disk;
import jbuild.files.Stamp;
import jbuild.graph.Engine;
import jbuild.graph.RunRecord;
import jbuild.keys.DryRunEffects;
import jbuild.keys.Keys;
import jbuild.ninja.syntax.BuildEdge;
import jbuild.ninja.syntax.Manifest;
import jbuild.plan.Plan;
import org.jspecify.annotations.Nullable;

/**
 * Tells by file times whether an edge that generates the build files is current. CMake and Meson
 * are also run by hand, first of all before any build, and such a run leaves jbuild no record.
 */
record GeneratorCheck(
    Manifest manifest, Plan plan, Disk disk, Engine engine, DryRunEffects dryRun) {
  /** Whether all outputs of the edge are newer than its inputs. */
  boolean isNewerThanInputs(BuildEdge edge, @Nullable RunRecord last) {
    if (edge.has("depfile")
        || (last != null
            && (last.status() == RunRecord.Status.UNFINISHED
                || last.status() == RunRecord.Status.DISTURBED))) {
      return false;
    }
    // With a run record an input is known to have changed, so its change time counts too, in case
    // its modification time was set back.
    ToLongFunction<Stamp> time =
        stamp -> last == null ? stamp.modified() : Math.max(stamp.modified(), stamp.changed());
    long made = edge.outputs().stream().map(disk::stamp).mapToLong(time).min().orElseThrow();
    Set<String> seen = new HashSet<>(edge.files().inputs());
    Deque<String> todo = new ArrayDeque<>(seen);
    for (String name = todo.poll(); name != null && made > 0; name = todo.poll()) {
      BuildEdge maker = manifest.maker(name);
      Stamp stamp = disk.stamp(name);
      if (maker != null && maker.isPhony() && !maker.files().inputs().isEmpty()) {
        maker.files().inputs().stream().filter(seen::add).forEach(todo::add);
      } else if (!stamp.present()
          || time.applyAsLong(stamp) > made
          || dryRun.wouldRemake(plan, name)
          || hasRunSince(maker, made)) {
        return false;
      }
    }
    return made > 0;
  }

  private boolean hasRunSince(@Nullable BuildEdge maker, long nanos) {
    boolean counts = maker != null && !maker.has("restat") && !maker.has("generator");
    RunRecord run = counts ? engine.runRecord(Keys.job(requireNonNull(maker).id())) : null;
    return run != null && TimeUnit.MILLISECONDS.toNanos(run.began()) > nanos;
  }
}
