package jbuild.bench;

import java.nio.file.Files;
import java.util.List;

/**
 * A project that copies files, for each tool. Only its first sources go through cp, and the rest
 * are copied in process or are there from the start, which keeps the set-up short.
 */
record Copies(int jobs, int throughCp) {
  private static final String RULES =
      """
      [rule.cp]
      from = "in/*/*.cp"
      to = "out/*/*.cp"
      run = "cp {{in}} {{out}}"
      [rule.rest]
      from = "in/*/*.txt"
      to = "out/*/*.txt"
      step = "copy"
      """;

  private static final String SHAKE =
      """
      import Development.Shake
      import Data.List (isSuffixOf)
      main = shakeArgs shakeOptions { shakeThreads = 2 } $ do
        action $ getDirectoryFiles "in" ["*/*"] >>= need . map ("out/" ++)
        "out/*/*" %> \\out -> do
          let source = "in" ++ drop 3 out
          if ".cp" `isSuffixOf` out then need [source] >> cmd_ "cp" source out else copyFile' source out
      """;

  /** One incremental task, which is told what has changed. It copies in process. */
  private static final String GRADLE =
      """
      abstract class Mirror extends DefaultTask {
        @Incremental @InputDirectory @PathSensitive(PathSensitivity.RELATIVE)
        abstract DirectoryProperty getFrom()
        @OutputDirectory abstract DirectoryProperty getTo()
        @TaskAction void follow(InputChanges changes) {
          changes.getFileChanges(from).findAll { it.file.isFile() }.each {
            to.file(it.normalizedPath).get().asFile.bytes = it.file.bytes
          }
        }
      }
      tasks.register('mirror', Mirror) { from = file('in'); to = file('out') }
      """;

  private String name(int job) {
    return job / 100 + "/" + job + (job < throughCp ? ".cp" : ".txt");
  }

  /** Lays the project out, and returns the command that builds it. */
  List<String> layOut(Yard yard, String tool, String jbuild) throws Exception {
    StringBuilder edges = new StringBuilder("rule cp\n  command = cp $in $out\n  generator = 1\n");
    StringBuilder goals = new StringBuilder("all:");
    for (int job = 0; job < jobs; job++) {
      yard.write("in/" + name(job), name(job));
      edges
          .append("build out/")
          .append(name(job))
          .append(": cp in/")
          .append(name(job))
          .append('\n');
      goals.append(" out/").append(name(job));
    }
    for (int job = 0; job < jobs; job++) {
      Files.createDirectories(yard.root.resolve("out/" + job / 100));
      if (job >= throughCp && List.of("ninja", "make", "jbuild on build.ninja").contains(tool)) {
        yard.write("out/" + name(job), name(job));
      }
    }
    switch (tool) {
      case "ninja", "jbuild on build.ninja" -> yard.write("build.ninja", edges.toString());
      case "make" -> yard.write("Makefile", goals + "\nout/%: in/%\n\tcp $< $@\n");
      case "gradle" -> {
        yard.write("settings.gradle", "");
        yard.write("build.gradle", GRADLE);
        yard.write(
            "gradle.properties",
            "org.gradle.daemon=false\norg.gradle.configuration-cache=true\norg.gradle.jvmargs=-Xmx2g");
      }
      case "shake" -> {
        yard.write("Main.hs", SHAKE);
        yard.time(List.of("ghc", "-O", "-threaded", "-with-rtsopts=-I0", "Main.hs", "-o", "shake"));
      }
      default -> yard.write("jbuild.toml", RULES);
    }
    return switch (tool) {
      case "ninja" -> List.of("ninja", "-j2");
      case "make" -> List.of("make", "-r", "-j2");
      case "shake" -> List.of("./shake");
      case "gradle" ->
          List.of("gradle", "--offline", "-Dorg.gradle.continuous.quietperiod=1", "mirror");
      case "floor" -> List.of("true");
      default -> List.of(jbuild, "-j2");
    };
  }
}
