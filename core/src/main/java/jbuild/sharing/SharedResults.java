package jbuild.sharing;

import java.util.function.Supplier;
import jbuild.cache.Cache;
import jbuild.cache.Cluster;
import jbuild.cache.ServerBackoff;
import jbuild.event.Event;
import jbuild.event.Listener;
import jbuild.files.Disk;
import jbuild.graph.Engine;
import jbuild.graph.WorkerContext;
import jbuild.history.JobTranscript;
import jbuild.outputs.JobOutputs;
import jbuild.ownership.Ownership;
import jbuild.plan.CurrentPlan;
import jbuild.plan.JobSpec;
import jbuild.track.InputTracker;
import org.jspecify.annotations.Nullable;

/**
 * Gets a job's result from the cache or from a cluster, in place of running it here, and stores the
 * results of the jobs that did run.
 */
public record SharedResults(
    SharingPolicy sharing,
    Disk disk,
    Ownership ownership,
    Engine engine,
    CurrentPlan currentPlan,
    Listener listener) {
  /**
   * Sets up the sharing for one run of a job. Call this on its thread, before its first attempt.
   *
   * @param keyOfEdge gives what an edge is cached by, or null if it must not be
   */
  public ForJob forJob(
      JobSpec spec,
      WorkerContext worker,
      JobTranscript transcript,
      Supplier<@Nullable String> keyOfEdge) {
    return new ForJob(spec, worker, transcript, keyOfEdge);
  }

  /** The use that one run of a job makes of the cache and the cluster. */
  public final class ForJob {
    private final JobSpec spec;
    private final WorkerContext worker;
    private final JobTranscript transcript;
    private final @Nullable ServerBackoff<Cache> cache;
    private final @Nullable CacheEntry entry;

    private ForJob(
        JobSpec spec,
        WorkerContext worker,
        JobTranscript transcript,
        Supplier<@Nullable String> keyOfEdge) {
      this.spec = spec;
      this.worker = worker;
      this.transcript = transcript;
      this.cache = sharing.cacheFor(spec.job().rule());
      boolean edge = spec.job().listed() != null;
      String given = cache != null && edge ? keyOfEdge.get() : null;
      this.entry =
          cache == null || (edge && given == null)
              ? null
              : new CacheEntry(spec.job(), worker, engine, given);
    }

    /** Puts a cached result in place if one fits, and returns whether one did. */
    public boolean restore(JobOutputs outputs) throws InterruptedException {
      boolean restored =
          cache != null
              && entry != null
              && sharing.mayReuse(worker.previous())
              && new CacheLookup(entry, disk, currentPlan).restore(cache, installer(outputs));
      if (restored) {
        transcript.cameFrom(Event.Status.RESTORED, false);
      }
      return restored;
    }

    /** Has the cluster run the job if it may, and returns whether the outputs are then in place. */
    public boolean runRemotely(JobOutputs outputs, InputTracker tracker)
        throws InterruptedException {
      ServerBackoff<Cluster> cluster = sharing.clusterFor(spec);
      Event.Status there =
          cluster == null
              ? null
              : new RemoteRun(spec, tracker, sharing, disk, listener)
                  .tryOn(cluster, installer(outputs));
      transcript.cameFrom(there == null ? Event.Status.RAN : there, there != null);
      if (there != null) {
        spec.commandLines().forEach(transcript::ran);
      }
      return there != null;
    }

    /** Stores what the job has just made, if there is a cache that may be written. */
    public void store(InputTracker tracker) {
      if (cache != null && entry != null && sharing.mayWrite()) {
        new CacheWriter(entry, disk, ownership, listener)
            .store(cache, transcript.output().toString(), tracker.tracedAccesses());
      }
    }

    private ResultInstaller installer(JobOutputs outputs) {
      return new ResultInstaller(spec, disk.names(), outputs, transcript);
    }
  }
}
