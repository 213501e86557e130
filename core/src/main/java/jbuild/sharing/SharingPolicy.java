package jbuild.sharing;

import java.nio.file.Path;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import jbuild.action.Action;
import jbuild.action.ResponseFile;
import jbuild.cache.Cache;
import jbuild.cache.Cluster;
import jbuild.cache.ServerBackoff;
import jbuild.event.Listener;
import jbuild.graph.RunRecord;
import jbuild.model.Rule;
import jbuild.model.RuleSetting;
import jbuild.model.SharingSettings;
import jbuild.plan.JobSpec;
import jbuild.slots.ResourceClaim;
import org.jspecify.annotations.Nullable;

/** Holds a session's cache and cluster, and decides which jobs may use them. For any thread. */
public final class SharingPolicy implements AutoCloseable {
  private static final int USUAL_REMOTE_JOBS = 16;

  private final Path root;
  private final Listener listener;
  private final boolean rebuild;
  private volatile SharingSettings settings = SharingSettings.NONE;
  private volatile @Nullable ServerBackoff<Cache> cache;
  private volatile @Nullable ServerBackoff<Cluster> cluster;

  /**
   * Starts with no cache and no cluster.
   *
   * @param rebuild whether a job that has never run here must not reuse an earlier result
   */
  public SharingPolicy(Path root, Listener listener, boolean rebuild) {
    this.root = root;
    this.listener = listener;
    this.rebuild = rebuild;
  }

  /** Applies the settings after the build files were read, and reconnects if they differ. */
  public void configure(SharingSettings next) {
    String location = Objects.requireNonNullElse(next.cache(), "");
    String address = Objects.requireNonNullElse(next.remote(), "");
    if ((location.isEmpty() && address.isEmpty() && cache == null && cluster == null)
        || next.equals(settings)) {
      return;
    }
    close();
    settings = next;
    Consumer<String> warn = listener::warn;
    cache = location.isEmpty() ? null : ServerBackoff.cache(location, next, root, warn);
    cluster = address.isEmpty() ? null : ServerBackoff.cluster(address, next, root, warn);
  }

  @Nullable ServerBackoff<Cache> cacheFor(Rule rule) {
    Action action = rule.action();
    return cache == null
            || rule.task()
            || !rule.get(RuleSetting.CACHE)
            || (action != null && action.doubt() != null)
        ? null
        : cache;
  }

  @Nullable ServerBackoff<Cluster> clusterFor(JobSpec spec) {
    ServerBackoff<Cluster> current = cluster;
    Rule rule = spec.job().rule();
    return current == null
            || !current.isAvailable()
            || rule.task()
            || !rule.get(RuleSetting.REMOTE)
            || rule.get(RuleSetting.TRACE)
            || spec.commands().isEmpty()
            || rule.jobTemplates().stream()
                .flatMap(command -> command.placeholders().stream())
                .anyMatch(ResponseFile::isMeantBy)
        ? null
        : current;
  }

  /** Whether a job is to be sent to the cluster. */
  public boolean runsRemotely(JobSpec spec) {
    return clusterFor(spec) != null;
  }

  /** The claim that limits how many jobs are on the cluster at once. */
  public ResourceClaim clusterClaim() {
    return new ResourceClaim(
        "\0\0cluster", Objects.requireNonNullElse(settings.jobs(), USUAL_REMOTE_JOBS), 1);
  }

  boolean mayWrite() {
    return !Boolean.TRUE.equals(settings.readOnly());
  }

  /** Whether a job may reuse an earlier result, as it may unless a rebuild was asked for. */
  boolean mayReuse(@Nullable RunRecord previous) {
    return previous == null ? !rebuild : previous.status() != RunRecord.Status.DISCARDED;
  }

  @Override
  public void close() {
    if (cache != null || cluster != null) {
      Stream.of(cache, cluster).filter(Objects::nonNull).forEach(ServerBackoff::close);
    }
  }
}
