package jbuild.ninja;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import jbuild.files.Disk;
import jbuild.files.FileState;
import jbuild.files.RealPaths;
import jbuild.files.Stamp;
import jbuild.graph.Continuation;
import jbuild.graph.Key;
import jbuild.graph.RunRecord;
import jbuild.keys.DryRunEffects;
import jbuild.keys.Keys;
import jbuild.ninja.log.BuildLog;
import jbuild.ninja.syntax.BuildEdge;
import jbuild.ninja.syntax.Dyndep;
import jbuild.ninja.syntax.Manifest;
import jbuild.outputs.OutputTree;
import jbuild.ownership.OwnedFile;
import jbuild.ownership.Ownership;
import jbuild.ownership.Provenance;
import jbuild.plan.Job;
import jbuild.plan.Plan;
import org.jspecify.annotations.Nullable;

/**
 * Takes over the edges that Ninja has built, so that they need not run again. For the engine's
 * thread.
 */
final class TakeOver {
  private final Manifest manifest;
  private final NinjaLogs logs;
  private final LogUpdater updater;
  private final Plan plan;
  private final Disk disk;
  private final Ownership ownership;
  private final DryRunEffects dryRun;

  /**
   * The stamps of sources, which many edges share. They only say whether a closer look is
   * worthwhile.
   */
  private final Map<String, Stamp> sourceStamps = new HashMap<>();

  TakeOver(
      Manifest manifest,
      NinjaLogs logs,
      LogUpdater updater,
      Plan plan,
      OutputTree tree,
      DryRunEffects dryRun) {
    this.manifest = manifest;
    this.logs = logs;
    this.updater = updater;
    this.plan = plan;
    this.disk = tree.disk();
    this.ownership = tree.ownership();
    this.dryRun = dryRun;
  }

  void roundEnded() {
    sourceStamps.clear();
  }

  /**
   * Whether an edge's run record may no longer describe its outputs. Ninja may have made them from
   * other sources, which have since been put back: either its log says so, or they differ and Ninja
   * finds them stale.
   */
  boolean isSuperseded(BuildEdge edge, RunRecord record) {
    BuildLog.Entry entry = logs.entryOf(edge);
    if (entry != null && isNinjasSince(entry, record) && !edge.has("generator")) {
      return true;
    } else if (edge.outputs().stream().allMatch(this::isAsLeft)) {
      return false;
    }
    List<String> discovered = logs.discoveredInputs(edge);
    return discovered == null
        || !logs.isCurrent(
            edge,
            Dyndep.NOTHING,
            NinjaLogs.newest(
                logs.inputsOf(edge, Dyndep.NOTHING, discovered), disk::stamp, Stamp::modified));
  }

  private boolean isAsLeft(String name) {
    OwnedFile owned = ownership.get(name);
    return owned != null && owned.identity() == disk.look(name).identity();
  }

  private static boolean isNinjasSince(BuildLog.Entry entry, RunRecord record) {
    return !entry.byJbuild()
        && entry.time() > TimeUnit.MILLISECONDS.toNanos(record.began() + record.millis() + 1)
        && entry.time() <= Stamp.now();
  }

  /**
   * What jbuild knows of an edge's last run.
   *
   * @param record null if jbuild has never run it
   * @param otherCommand whether the edge has {@code restat} and that run had another command
   */
  record LastRun(@Nullable RunRecord record, boolean otherCommand) {
    /**
     * Whether a log entry may stand for a later run. Where a {@code restat} edge leaves its outputs
     * alone, Ninja 1.11 logs an input's time, so then only the command's hash can show that.
     */
    boolean mayPrecede(BuildLog.Entry entry) {
      return record == null
          || (record.status() != RunRecord.Status.DISCARDED
              && (isNinjasSince(entry, record) || (otherCommand && !entry.byJbuild())));
    }
  }

  /**
   * Ends an edge whose inputs are built without running it, if Ninja would find it current, and
   * else goes on with {@code run}.
   */
  Continuation orElse(
      Job job, BuildEdge edge, Dyndep added, LastRun last, Supplier<Continuation> run) {
    BuildLog.Entry entry = logs.entryOf(edge);
    List<String> discovered =
        entry != null && last.mayPrecede(entry) ? logs.discoveredInputs(edge) : null;
    if (entry == null || discovered == null) {
      return run.get();
    }
    Set<String> inputs = logs.inputsOf(edge, added, discovered);
    boolean byNinjaAlone = last.record == null && !entry.byJbuild();
    Predicate<Function<String, Stamp>> isCurrent =
        stamps ->
            logs.isCurrent(edge, added, newestOf(inputs, stamps, byNinjaAlone))
                && isLastRun(entry, edge)
                && inputs.stream().noneMatch(this::hasJustRun);
    return isCurrent.test(this::roughStamp)
        ? needDiscovered(
            job,
            edge,
            discovered,
            isCurrent,
            () -> Continuation.run(() -> adopt(job, edge, added)),
            run)
        : run.get();
  }

  /**
   * Where jbuild has built before, it keeps its promise that an edit with an old time is seen, and
   * so a source's change time counts too.
   */
  private long newestOf(Set<String> inputs, Function<String, Stamp> stamps, boolean byNinjaAlone) {
    Map<Boolean, List<String>> byMade =
        inputs.stream().collect(Collectors.partitioningBy(plan::isDeclared));
    return Math.max(
        NinjaLogs.newest(requireNonNull(byMade.get(true)), stamps, Stamp::modified),
        NinjaLogs.newest(
            requireNonNull(byMade.get(false)),
            stamps,
            stamp ->
                byNinjaAlone ? stamp.modified() : Math.max(stamp.modified(), stamp.changed())));
  }

  /**
   * Builds and depends on the inputs that Ninja has discovered, and takes the edge over if it is
   * still current then.
   */
  private Continuation needDiscovered(
      Job job,
      BuildEdge edge,
      List<String> discovered,
      Predicate<Function<String, Stamp>> isCurrent,
      Supplier<Continuation> takeOver,
      Supplier<Continuation> run) {
    List<String> further =
        discovered.stream()
            .filter(name -> !job.outputs().contains(name) && !edge.files().inputs().contains(name))
            .distinct()
            .toList();
    List<String> generated = further.stream().filter(name -> !plan.makers(name).isEmpty()).toList();
    List<Key> makers =
        generated.stream()
            .flatMap(name -> plan.makers(name).stream())
            .map(maker -> Keys.optional(job, Keys.job(maker)))
            .toList();
    List<Key> keys =
        Stream.concat(further.stream().map(Keys::seen), generated.stream().map(Keys::remade))
            .toList();
    // The last look goes by the stamps of the very contents that the graph now has.
    return Continuation.after(
        makers,
        () ->
            !makers.isEmpty() && !isCurrent.test(this::roughStamp)
                ? run.get()
                : Continuation.need(
                    keys, values -> (isCurrent.test(this::stampAsHashed) ? takeOver : run).get()));
  }

  private Stamp roughStamp(String name) {
    return plan.isDeclared(name)
        ? disk.stamp(name)
        : sourceStamps.computeIfAbsent(name, disk::stamp);
  }

  private Stamp stampAsHashed(String name) {
    FileState state = disk.lastSeen(name);
    return state == null ? disk.stamp(name) : state.stamp();
  }

  /**
   * Whether no output was written after an entry's run. If one was, the log has lost a later line.
   */
  private boolean isLastRun(BuildLog.Entry entry, BuildEdge edge) {
    return edge.outputs().stream()
        .map(disk::stamp)
        .allMatch(
            stamp ->
                !stamp.isFile()
                    || stamp.link()
                    || stamp.modified() <= entry.time() + NinjaLogs.leeway(entry));
  }

  /**
   * Whether a file's edge has run here, or would. Ninja then runs its users whatever the file's
   * time.
   */
  private boolean hasJustRun(String name) {
    BuildEdge maker = manifest.maker(name);
    return dryRun.wouldRemake(plan, name)
        || (maker != null && updater.hasRun(maker) && !maker.has("restat"));
  }

  /** Notes the files that Ninja has made as the edge's own, and returns the edge's value. */
  private long adopt(Job job, BuildEdge edge, Dyndep added) {
    Stream.concat(job.outputs().stream(), added.outputs().stream())
        .forEach(name -> own(job, edge, name, EdgeOutputs.roleOf(name, job, edge, manifest)));
    if (edge.has("depfile")
        && !edge.has("deps")
        && !job.writes(manifest.nameOf(edge.path("depfile")))) {
      own(job, edge, manifest.nameOf(edge.path("depfile")), OwnedFile.Role.DEPFILE);
    }
    return Keys.unknownValue();
  }

  /** A file that Ninja's run has not written is listed too, but in a role that is never removed. */
  private void own(Job job, BuildEdge edge, String name, OwnedFile.Role role) {
    FileState state = disk.look(name);
    OwnedFile former = ownership.get(name);
    if (former == null || !former.job().equals(job.id()) || former.identity() != state.identity()) {
      boolean made = logs.isMadeByLoggedRun(edge, name);
      String folder = new RealPaths(disk.names()).folderOf(name);
      if (made || role != OwnedFile.Role.DEPFILE) {
        ownership.set(
            name,
            new OwnedFile(
                job.id(),
                made ? role : OwnedFile.Role.REWRITTEN,
                job.resolvedRule().origin(),
                made,
                state.identity(),
                made ? Provenance.reproducible(folder) : Provenance.NONE.in(folder)));
      }
    }
  }
}
