package jbuild.jobs;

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
import jbuild.cache.Blobs;
import jbuild.cache.Bundle;
import jbuild.cache.Digest;
import jbuild.cache.WrongAnswer;
import jbuild.files.Names;
import jbuild.files.Trees;
import jbuild.graph.Failure;
import jbuild.rules.Job;
import jbuild.text.Causes;
import org.jspecify.annotations.Nullable;

/** Puts a result from elsewhere in place, once all of it has come and has been checked. */
record Delivery(RunningJob running, @Nullable String depfile) {
  /** Returns false, with nothing written, if one of its files is no longer there. */
  boolean install(Bundle bundle, Blobs source) throws IOException, InterruptedException {
    check(bundle);
    Path staging = Files.createTempDirectory("jbuild-incoming-");
    try {
      Map<Digest, Path> files = new HashMap<>();
      bundle.items().stream()
          .map(Bundle.Item::content)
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
      write(bundle, files);
      return true;
    } finally {
      Trees.delete(staging);
    }
  }

  private void check(Bundle bundle) throws WrongAnswer {
    Job job = running.job();
    Set<String> files = new HashSet<>();
    for (Bundle.Item item : bundle.items()) {
      String name = item.name();
      boolean plain =
          name.indexOf('\0') < 0
              && running.names().of(name).equals(name)
              && (job.outputs().contains(name)
                  || Stream.of(name.split("/", -1)).noneMatch(Names::isNoise));
      boolean own =
          item.kind() == Bundle.Kind.FOLDER
              ? job.writes(name + "/")
              : job.writes(name) || name.equals(depfile);
      if (!plain || !own || (item.kind() != Bundle.Kind.FOLDER && !files.add(name))) {
        throw new WrongAnswer(
            "a result for " + job.target() + " has " + name + ", which is not among its outputs");
      }
    }
    for (Bundle.Item item : bundle.items()) {
      // What lies behind a link could be anywhere.
      if (Stream.iterate(
              item.kind() == Bundle.Kind.FOLDER ? item.name() : Names.parent(item.name()),
              Objects::nonNull,
              Names::parent)
          .anyMatch(files::contains)) {
        throw new WrongAnswer(
            "a result for " + job.target() + " has " + item.name() + " within a file or a link");
      }
    }
    if (!job.outputs().stream()
        .allMatch(output -> Job.isFolder(output) || files.contains(output))) {
      throw new WrongAnswer("a result for " + job.target() + " lacks an output");
    }
  }

  /** A failure from here on is this machine's, and so the job's. */
  private void write(Bundle bundle, Map<Digest, Path> files) {
    try {
      if (!requireNonNull(running.job().rule().action()).isAtomic()) {
        running.clearOutputs();
      }
      for (Bundle.Item item : bundle.items()) {
        switch (item.kind()) {
          case FOLDER -> Files.createDirectories(running.names().path(item.name()));
          case LINK ->
              running.replace(
                  item.name(), path -> Files.createSymbolicLink(path, Path.of(item.target())));
          case FILE, PROGRAM ->
              running.replace(
                  item.name(),
                  path ->
                      Files.copy(requireNonNull(files.get(item.content())), path)
                          .toFile()
                          .setExecutable(item.kind() == Bundle.Kind.PROGRAM, false));
        }
      }
      running.output().write(bundle.printed().getBytes(UTF_8));
    } catch (IOException e) {
      throw new Failure(Causes.of(e));
    }
  }
}
