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

  public static void main(String[] arguments) throws IOException, InterruptedException {
    Path folder = Files.createTempDirectory("jbuild-rehearsal-");
    try {
      run(folder, "--init", "site");
      Files.writeString(folder.resolve("jbuild.toml"), RULES, StandardOpenOption.APPEND);
      Files.writeString(folder.resolve(JavaBuild.FILE), CODE);
      Files.writeString(
          folder.resolve("build.ninja"),
          "rule r\n command = cp $in $out\nbuild copy: r jbuild.toml\n");
      new Main().runAsNinja(List.of("-C", folder.toString()));
      new Main().runAsNinja(List.of("-C", folder.toString(), "-t", "recompact"));
      run(folder, "--json");
      run(folder, "--color=always", "-B");
      run(folder, "--list");
      for (int i = 0; i < 3; i++) {
        Thread.sleep(30);
        run(folder, "--json");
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
    // Only this entry point loads the classes that end the process.
    Main.main(new String[] {"--version"});
  }

  private static void run(Path folder, String... arguments) {
    new Main()
        .run(Stream.concat(Stream.of("-C", folder.toString()), Stream.of(arguments)).toList());
  }
}
