package jbuild.cache;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/** Machines that run commands. */
public interface Cluster extends BlobSource {
  /**
   * A program to run in a folder that holds just its inputs.
   *
   * @param outputs a folder's name ends in a slash
   * @param reuse whether an earlier result will do
   * @param keep whether its result may serve others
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
   * What a successful errand made.
   *
   * @param reused whether that is an earlier result
   */
  record Outcome(JobResult bundle, boolean reused) {}

  /** Runs an errand, and returns null if its program failed. An interrupt cancels it. */
  @Nullable Outcome run(RemoteAction remoteAction) throws IOException, InterruptedException;
}
