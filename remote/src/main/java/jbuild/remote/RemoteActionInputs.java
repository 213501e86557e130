package jbuild.remote;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.protobuf.MessageLite;
import java.io.ByteArrayInputStream;
import java.io.FileInputStream;
import java.time.Duration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import jbuild.cache.Cluster;
import jbuild.cache.Digest;
import jbuild.cache.JobResult;
import jbuild.files.Names;
import jbuild.remote.wire.Wire;

/**
 * Encodes a remote action as the Remote Execution API wants it: an Action message, its Command and
 * its tree of input files, each a blob that is known by its digest.
 */
final class RemoteActionInputs {
  /** The API wants names in the order of their bytes. */
  private static final Comparator<String> BY_BYTES =
      Comparator.comparing(text -> text.getBytes(UTF_8), Arrays::compareUnsigned);

  private static final class Folder {
    final SortedMap<String, Folder> folders = new TreeMap<>(BY_BYTES);
    final SortedMap<String, JobResult.Item> files = new TreeMap<>(BY_BYTES);
  }

  /** Every blob that the cluster needs to run the action. */
  final Map<Digest, ClusterStorage.Source> blobs = new LinkedHashMap<>();

  /** The digest of the Action message. */
  final Wire.Digest action;

  /**
   * Outputs and platform are each given twice: in the fields of API version 2.0, and in those of
   * later versions.
   */
  RemoteActionInputs(Cluster.RemoteAction remoteAction, Map<String, String> properties) {
    remoteAction
        .files()
        .forEach((digest, file) -> blobs.put(digest, () -> new FileInputStream(file.toFile())));
    Wire.Platform platform = Wire.Platform.newBuilder().addAllProperties(pairs(properties)).build();
    Wire.Command.Builder command =
        Wire.Command.newBuilder()
            .addAllArguments(remoteAction.words())
            .addAllEnvironment(pairs(remoteAction.environment()))
            .setPlatform(platform);
    for (String output :
        remoteAction.outputs().stream()
            .sorted(Comparator.comparing(Names::bare, BY_BYTES))
            .toList()) {
      command.addOutputPaths(Names.bare(output));
      if (output.endsWith("/")) {
        command.addOutputDirectories(Names.bare(output));
      } else {
        command.addOutputFiles(output);
      }
    }
    Folder root = new Folder();
    for (JobResult.Item input : remoteAction.inputs()) {
      List<String> parts = List.of(input.name().split("/", -1));
      Folder folder = root;
      for (String part : parts.subList(0, parts.size() - 1)) {
        folder = folder.folders.computeIfAbsent(part, name -> new Folder());
      }
      folder.files.put(parts.get(parts.size() - 1), input);
    }
    Wire.Action.Builder whole =
        Wire.Action.newBuilder()
            .setCommand(add(command.build()))
            .setInputs(add(root))
            .setDoNotCache(!remoteAction.keep())
            .setPlatform(platform);
    Duration timeout = remoteAction.timeout();
    if (timeout != null) {
      whole.setTimeout(Wire.Span.newBuilder().setSeconds(timeout.plusMillis(999).toSeconds()));
    }
    action = add(whole.build());
  }

  private static List<Wire.Pair> pairs(Map<String, String> map) {
    return map.keySet().stream()
        .sorted(BY_BYTES)
        .map(
            name ->
                Wire.Pair.newBuilder()
                    .setName(name)
                    .setValue(requireNonNull(map.get(name)))
                    .build())
        .toList();
  }

  private Wire.Digest add(Folder folder) {
    Wire.Directory.Builder directory = Wire.Directory.newBuilder();
    folder.files.forEach(
        (name, file) ->
            directory.addFiles(
                Wire.File.newBuilder()
                    .setPath(name)
                    .setDigest(Digests.wire(requireNonNull(file.content())))
                    .setExecutable(file.kind() == JobResult.Kind.PROGRAM)));
    folder.folders.forEach(
        (name, below) ->
            directory.addDirectories(
                Wire.Subdirectory.newBuilder().setPath(name).setDigest(add(below))));
    return add(directory.build());
  }

  private Wire.Digest add(MessageLite message) {
    byte[] bytes = message.toByteArray();
    Digest digest = Digest.of(bytes);
    blobs.put(digest, () -> new ByteArrayInputStream(bytes));
    return Digests.wire(digest);
  }
}
