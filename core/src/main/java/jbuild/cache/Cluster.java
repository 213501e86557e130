package jbuild.cache;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/** A Remote Execution API server, which runs commands on other machines. */
public interface Cluster extends BlobSource {
  /**
   * A command for the cluster to run, in a folder that holds just its inputs.
   *
   * @param files the local file that has the content for each digest of the inputs
   * @param outputs the names of its outputs, of which a folder's ends in a slash
   * @param reuse whether the cluster may answer with an earlier result
   * @param keep whether the cluster may keep the result for others
   */
  record RemoteAction(
      List<String> words,
      SortedMap<String, String> environment,
      List<JobResult.Item> inputs,
      Map<Digest, Path> files,
      List<String> outputs,
      @Nullable Duration timeout,
      boolean reuse,
      boolean keep) {}

  /**
   * The result of a remote action that succeeded.
   *
   * @param reused whether the cluster answered with an earlier result
   */
  record Outcome(JobResult result, boolean reused) {}

  /** Runs a remote action, and returns null if its program failed. An interrupt cancels it. */
  @Nullable Outcome run(RemoteAction remoteAction) throws IOException, InterruptedException;
}
