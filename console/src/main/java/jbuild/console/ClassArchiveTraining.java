package jbuild.console;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.Stream;
import jbuild.buildjava.JavaBuild;
import jbuild.files.FileTrees;
import jbuild.files.Names;

/**
 * A training run for the launcher. It builds a small project in each of the usual ways while Java
 * lists the classes that are loaded. The launcher puts those into a class-data archive (CDS), which
 * makes later starts faster.
 */
final class ClassArchiveTraining {
  private static final String RULES =
      """
      [vars]
      said = { run = "echo word" }
      [rule.words]
      from = "content/**/*.md"
      to = "build/**/*.txt"
      run = ["cp {{in}} {{out}}", "echo {{said}} >> {{out}}"]
      [rule.page]
      from = "content/about.md"
      to = "build/about.html"
      step = "markdown"
      [rule.copies]
      from = "words"
      to = "copies/**/*.txt"
      step = "copy"
      """;

  private static final String EDGES =
      """
      rule cc
        command = cp $in $out && echo $out: $in build.ninja > $out.d
        depfile = $out.d
        deps = gcc
      rule link
        command = cat $in > $out
      build a.o: cc a
      build all: link a.o
      """;

  private static final String CODE =
      """
      public class Build implements jbuild.api.BuildFile {
        public void define(jbuild.api.Rules rules) {
          rules.rule("java").to("build/java").run(job -> job.write(job.out(), "" + job.glob("*.toml")));
        }
      }
      """;

  private ClassArchiveTraining() {}

  static void run() throws IOException, InterruptedException {
    Path folder = Files.createTempDirectory("jbuild-rehearsal-");
    try {
      run(folder, "--init", "site");
      Files.writeString(folder.resolve("jbuild.toml"), RULES, StandardOpenOption.APPEND);
      Files.writeString(folder.resolve(JavaBuild.FILE), CODE);
      Files.writeString(
          Files.createDirectory(folder.resolve("ninja")).resolve("build.ninja"), EDGES);
      new Main().runAsNinja(List.of("-C", folder.resolve("ninja").toString(), "-t", "recompact"));
      run(folder, "--json");
      run(folder, "--color=always", "-B");
      run(folder, "--list");
      for (int i = 0; i < 3; i++) {
        // These start from a snapshot.
        Thread.sleep(30);
        Files.writeString(folder.resolve("content/about.md"), "more", StandardOpenOption.APPEND);
        run(folder, "-j2");
      }
      for (int i = 0; i < 3; i++) {
        Files.writeString(folder.resolve("ninja/a"), "text " + i);
        Thread.sleep(30);
        new Main().runAsNinja(List.of("-C", folder.resolve("ninja").toString()));
      }
      Thread watch = new Thread(() -> run(folder, "--watch"));
      watch.start();
      for (int i = 0; i < 100 && !Files.exists(folder.resolve(Names.STATE + "/watch/ask")); i++) {
        Thread.sleep(20);
      }
      Files.writeString(folder.resolve("content/new.md"), "new");
      Files.writeString(folder.resolve("content/index.md"), "more", StandardOpenOption.APPEND);
      run(folder);
      watch.interrupt();
      watch.join();
    } finally {
      FileTrees.delete(folder);
    }
  }

  private static void run(Path folder, String... arguments) {
    new Main()
        .run(Stream.concat(Stream.of("-C", folder.toString()), Stream.of(arguments)).toList());
  }
}
