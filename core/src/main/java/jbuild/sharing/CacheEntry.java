package jbuild.sharing;

import java.io.IOException;
import java.util.List;
import jbuild.cache.Cache;
import jbuild.cache.CachedResult;
import jbuild.cache.Digest;
import jbuild.files.Names;
import jbuild.graph.Engine;
import jbuild.graph.RunRecord;
import jbuild.graph.WorkerContext;
import jbuild.keys.Keys;
import jbuild.model.RuleSetting;
import jbuild.plan.Job;
import jbuild.store.StoredRunRecords;
import jbuild.text.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * A job's entry in the cache. Its key is a hash of all that is known before the job runs. It holds
 * the job's last few results, each with the dependencies that the job found as it ran.
 */
final class CacheEntry {
  /**
   * Goes up when an entry's bytes change their meaning. Entries of other versions are not found.
   */
  private static final int VERSION = 1;

  final Job job;
  final WorkerContext worker;
  final String key;

  /** How many of the job's dependencies are part of the key. */
  final int knownBefore;

  private final Engine engine;

  /**
   * Works out the key. Call this on the job's thread, before it has asked for anything.
   *
   * @param given what stands for an edge's dependencies so far, some of whose values differ with
   *     each run
   */
  CacheEntry(Job job, WorkerContext worker, Engine engine, @Nullable String given) {
    this.job = job;
    this.worker = worker;
    this.engine = engine;
    List<RunRecord.Dependency> known = dependencies();
    Bytes.Out out =
        new Bytes.Out().text("jbuild").number(VERSION).text(job.id()).hash(worker.signature());
    if (job.rule().get(RuleSetting.TRACE) || job.outputs().stream().anyMatch(Names::isFolder)) {
      // The first release stored some results of these kinds with files or inputs missing.
      out.text("whole");
    }
    if (given != null) {
      out.text(given);
    } else {
      known.stream()
          .filter(used -> !used.orderOnly())
          .forEach(used -> StoredRunRecords.write(used, out));
    }
    this.key = Digest.of(out.toArray()).hash();
    this.knownBefore = known.size();
  }

  /** What the job depends on so far. */
  List<RunRecord.Dependency> dependencies() {
    return worker.onEngineThread(() -> engine.dependencies(Keys.job(job)));
  }

  /** The results that a cache has under the key, the newest first. */
  List<CachedResult> results(Cache cache) throws IOException, InterruptedException {
    byte[] bytes = cache.entry(key);
    return bytes == null ? List.of() : CachedResult.read(key, bytes);
  }
}
