package jbuild.sharing;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import jbuild.cache.Cache;
import jbuild.cache.CachedResult;
import jbuild.cache.ServerBackoff;
import jbuild.files.Disk;
import jbuild.graph.Key;
import jbuild.graph.RunRecord;
import jbuild.keys.Keys;
import jbuild.keys.ProjectDepth;
import jbuild.plan.CurrentPlan;

/** Looks among a job's cached results for one whose dependencies are all as they are now. */
record CacheLookup(CacheEntry entry, Disk disk, CurrentPlan currentPlan) {
  /**
   * Puts a cached result in place if one fits, and returns whether one did. The job then has that
   * result's dependencies.
   */
  boolean restore(ServerBackoff<Cache> cache, ResultInstaller installer)
      throws InterruptedException {
    return cache.attempt(
        opened -> {
          for (CachedResult candidate : entry.results(opened)) {
            if (fits(candidate)) {
              return installer.install(candidate.result(), opened, null);
            }
          }
          return false;
        });
  }

  /**
   * Whether a cached result's dependencies have the same values now. They are checked group by
   * group, so that nothing is built which the job itself would not have asked for.
   */
  private boolean fits(CachedResult candidate) {
    List<Key> keys = candidate.found().stream().map(RunRecord.Dependency::key).toList();
    List<String> read =
        keys.stream().filter(one -> one.kind() == Keys.SEEN).map(Key::name).toList();
    // The first release did not store where the project lay, which matters if it read files nearby.
    if (keys.stream().noneMatch(one -> one.kind() == Keys.DEPTH)
        && !ProjectDepth.keysFor(read, Set.of(), disk.names()).isEmpty()) {
      return false;
    }
    if (candidate.found().stream()
        .anyMatch(
            used ->
                used.key().kind() == Keys.DEPTH
                    && used.seen() != ProjectDepth.below(used.key().name(), disk.names()))) {
      return false;
    }
    Map<Integer, List<RunRecord.Dependency>> groups = new TreeMap<>();
    candidate
        .found()
        .forEach(
            used -> groups.computeIfAbsent(used.group(), group -> new ArrayList<>()).add(used));
    for (List<RunRecord.Dependency> group : groups.values()) {
      List<RunRecord.Dependency> valued = group.stream().filter(used -> !used.orderOnly()).toList();
      // Sources are compared on disk first, so that a depfile's group which differs leaves no
      // dependency behind.
      List<RunRecord.Dependency> sources =
          entry.worker.onEngineThread(
              () ->
                  valued.stream()
                      .filter(
                          used ->
                              used.key().kind() == Keys.SEEN
                                  && currentPlan.plan().makers(used.key().name()).isEmpty())
                      .toList());
      if (sources.stream().anyMatch(used -> disk.look(used.key().name()).value() != used.seen())) {
        return false;
      }
      List<Long> values =
          entry.worker.need(
              valued.stream().map(RunRecord.Dependency::key).toList(),
              group.stream()
                  .filter(RunRecord.Dependency::orderOnly)
                  .map(RunRecord.Dependency::key)
                  .toList());
      if (!values.equals(valued.stream().map(RunRecord.Dependency::seen).toList())) {
        return false;
      }
    }
    return true;
  }
}
