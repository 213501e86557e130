package jbuild.remote;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import jbuild.cache.Digest;
import jbuild.cache.InvalidResponse;
import jbuild.cache.JobResult;
import jbuild.process.CapturedOutput;
import jbuild.remote.wire.Wire;

/**
 * Decodes a cluster's result of an action, and downloads the listings of its output folders and
 * what it printed.
 */
record RemoteActionResults(ClusterStorage storage) {

  /**
   * A limit is needed, since a few directories that refer to one another can expand to any number
   * of files.
   */
  private static final int MOST_ITEMS = 1_000_000;

  JobResult read(Wire.Result result) throws IOException, InterruptedException {
    List<JobResult.Item> items = new ArrayList<>();
    List<Wire.Link> links =
        result.getLinksCount() > 0
            ? result.getLinksList()
            : Stream.concat(
                    result.getFileLinksList().stream(), result.getFolderLinksList().stream())
                .toList();
    add("", result.getFilesList(), links, items);
    for (Wire.Result.Folder folder : result.getFoldersList()) {
      addTree(
          folder.getPath(),
          Wire.Tree.parseFrom(storage.bytes(Digests.of(folder.getTree()))),
          items);
    }
    CapturedOutput printed = new CapturedOutput();
    printed.write(
        result.hasStdoutDigest()
            ? storage.bytes(Digests.of(result.getStdoutDigest()))
            : result.getStdout().toByteArray());
    printed.write(
        result.hasStderrDigest()
            ? storage.bytes(Digests.of(result.getStderrDigest()))
            : result.getStderr().toByteArray());
    return new JobResult(items, printed.toString());
  }

  private static void add(
      String prefix, List<Wire.File> files, List<Wire.Link> links, List<JobResult.Item> items) {
    files.forEach(
        file ->
            items.add(
                JobResult.Item.file(
                    prefix + file.getPath(), Digests.of(file.getDigest()), file.getExecutable())));
    links.forEach(
        link ->
            items.add(
                new JobResult.Item(
                    prefix + link.getPath(), JobResult.Kind.LINK, null, link.getTarget())));
  }

  private static void addTree(String top, Wire.Tree tree, List<JobResult.Item> items)
      throws IOException {
    Map<Digest, ByteString> children = new HashMap<>();
    tree.getChildrenList().forEach(child -> children.put(Digest.of(child.toByteArray()), child));
    Deque<Map.Entry<String, ByteString>> todo =
        new ArrayDeque<>(List.of(Map.entry(top, tree.getRoot())));
    for (var next = todo.poll(); next != null; next = todo.poll()) {
      Wire.Directory directory = Wire.Directory.parseFrom(next.getValue());
      items.add(new JobResult.Item(next.getKey(), JobResult.Kind.FOLDER, null, ""));
      add(next.getKey() + "/", directory.getFilesList(), directory.getLinksList(), items);
      for (Wire.Subdirectory below : directory.getDirectoriesList()) {
        ByteString child =
            below.getDigest().getSize() == 0
                ? ByteString.EMPTY
                : children.get(Digests.of(below.getDigest()));
        if (child == null || items.size() + todo.size() > MOST_ITEMS) {
          throw new InvalidResponse("the tree of " + top + " is incomplete, or too large");
        }
        todo.add(Map.entry(next.getKey() + "/" + below.getPath(), child));
      }
    }
  }
}
