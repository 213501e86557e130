package jbuild.sharing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import jbuild.cache.BlobSource;
import jbuild.cache.Digest;
import jbuild.cache.InvalidResponse;
import jbuild.cache.JobResult;
import jbuild.errors.Failure;
import jbuild.errors.IoErrors;
import jbuild.files.FileTrees;
import jbuild.files.Names;
import jbuild.history.JobTranscript;
import jbuild.outputs.JobOutputs;
import jbuild.plan.Job;
import jbuild.plan.JobSpec;
import org.jspecify.annotations.Nullable;

/**
 * Puts a result from the cache or a cluster in place, once all of it has been fetched and checked.
 */
record ResultInstaller(JobSpec spec, Names names, JobOutputs outputs, JobTranscript transcript) {
  /**
   * Installs a result. Returns false, with nothing written, if the source lacks one of its files.
   *
   * @param depfile the one file besides the outputs that the result may have, if any
   */
  boolean install(JobResult result, BlobSource source, @Nullable String depfile)
      throws IOException, InterruptedException {
    check(result, depfile);
    Path staging = Files.createTempDirectory("jbuild-incoming-");
    try {
      Map<Digest, Path> files = new HashMap<>();
      result.items().stream()
          .map(JobResult.Item::content)
          .filter(Objects::nonNull)
          .forEach(
              content ->
                  files.put(content, staging.resolve(content.hash() + "-" + content.size())));
      if (!source.fetch(files)) {
        return false;
      }
      for (Map.Entry<Digest, Path> file : files.entrySet()) {
        file.getKey().require(Digest.of(file.getValue()));
      }
      write(result, files);
      return true;
    } finally {
      FileTrees.delete(staging);
    }
  }

  private void check(JobResult result, @Nullable String depfile) throws InvalidResponse {
    Job job = spec.job();
    Set<String> files = new HashSet<>();
    for (JobResult.Item item : result.items()) {
      String name = item.name();
      boolean plain =
          name.indexOf('\0') < 0
              && names.of(name).equals(name)
              && (job.outputs().contains(name)
                  || Stream.of(name.split("/", -1)).noneMatch(Names::isNoise));
      boolean own =
          item.kind() == JobResult.Kind.FOLDER
              ? job.writes(name + "/")
              : job.writes(name) || name.equals(depfile);
      if (!plain || !own || (item.kind() != JobResult.Kind.FOLDER && !files.add(name))) {
        throw new InvalidResponse(
            "a result for " + job.target() + " has " + name + ", which is not among its outputs");
      }
    }
    for (JobResult.Item item : result.items()) {
      // A link in the result could lead anywhere, so nothing may be written through one.
      if (Names.upwards(
              item.kind() == JobResult.Kind.FOLDER ? item.name() : Names.parent(item.name()))
          .anyMatch(files::contains)) {
        throw new InvalidResponse(
            "a result for " + job.target() + " has " + item.name() + " within a file or a link");
      }
    }
    if (!job.outputs().stream()
        .allMatch(output -> Names.isFolder(output) || files.contains(output))) {
      throw new InvalidResponse("a result for " + job.target() + " lacks an output");
    }
  }

  /**
   * Writes the outputs. An error here is this machine's and not the server's, so it fails the job.
   */
  private void write(JobResult result, Map<Digest, Path> files) {
    try {
      if (!spec.job().rule().isAtomic()) {
        outputs.clearOld();
      }
      for (JobResult.Item item : result.items()) {
        switch (item.kind()) {
          case FOLDER -> Files.createDirectories(names.path(item.name()));
          case LINK ->
              outputs.replace(
                  item.name(), path -> Files.createSymbolicLink(path, Path.of(item.target())));
          case FILE, PROGRAM ->
              outputs.replace(
                  item.name(),
                  path ->
                      Files.copy(requireNonNull(files.get(item.content())), path)
                          .toFile()
                          .setExecutable(item.kind() == JobResult.Kind.PROGRAM, false));
        }
      }
      transcript.stream().write(result.printed().getBytes(UTF_8));
    } catch (IOException e) {
      throw new Failure(IoErrors.of(e));
    }
  }
}
