package jbuild.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class ExamplesTest extends ServerCase {
  private void edit(String name, String old, String replacement) throws IOException {
    assertThat(project.read(name)).contains(old);
    project.save(name, project.read(name).replace(old, replacement));
  }

  @Test
  void initWritesTheExampleAndOverwritesNothing() throws Exception {
    project.write("src/main.c", "mine");
    assertThat(start("--init", "c").exitsWith(2).err()).contains("src/main.c");
    assertThat(project.files("")).containsOnlyKeys("src/main.c");
    project.write(".gitignore", "mine");
    start("--init", "site").exitsWith(0);
    assertThat(project.read(".gitignore")).isEqualTo("mine");
    assertThat(project.files("content"))
        .isEqualTo(new Folder(Jbuild.CHECKOUT.resolve("docs/examples/site")).files("content"));
  }

  @Test
  void theBlogRebuildsWhatItsFirstPostSays() throws Exception {
    start("--init", "site").exitsWith(0);
    serve("public");
    edit("content/posts/hello.md", "This sentence", "That sentence");
    assertThat(server.nextRound().ran())
        .containsExactlyInAnyOrder(
            "public/posts/hello/index.html", "public/feed.xml", "public/search/part-0.json");
    edit("content/posts/hello.md", "Things to try", "Tried");
    assertThat(server.nextRound().ran())
        .contains("public/index.html")
        .doesNotContain("public/about/index.html");
    assertThat(get("").body())
        .contains("<a href=\"posts/hello/\">Tried</a>")
        .doesNotContain("Not finished");
    assertThat(server.err()).doesNotContain("warning");
  }

  @Test
  @Tag("long")
  void theReportFollowsItsFiguresAndItsMetadata() throws Exception {
    Stream.of("pandoc", "dot", "pdflatex", "pdftotext", "strace").forEach(ProgramCase::needs);
    start("--init", "docs").exitsWith(0);
    serve("build");
    assertThat(get("report.pdf").body()).startsWith("%PDF");
    String pdf =
        start(new ProcessBuilder("pdftotext", project.path("build/report.pdf").toString(), "-"))
            .exitsWith(0)
            .out();
    assertThat(List.of(pdf, get("").body()))
        .allSatisfy(
            text ->
                assertThat(text.replaceAll("\\s+", " "))
                    .contains("Feldman 1979", "References", "Feldman, Stuart")
                    .doesNotContain("??", "[Overview]"));
    edit("figures/pipeline.dot", "chapters", "texts");
    assertThat(server.nextRound().ran())
        .containsExactly("build/figures/pipeline.svg", "build/report.pdf");
    edit("report.yaml", "A live", "An edited");
    assertThat(server.nextRound().ran())
        .containsExactlyInAnyOrder("build/index.html", "build/report.pdf");
    assertThat(get("").body()).contains("An edited report");
  }

  @Test
  void theCProgramsTestsCatchAMistake() throws Exception {
    needs("cc");
    start("--init", "c").exitsWith(0);
    Jbuild watch = watch("test");
    assertThat(
            start(new ProcessBuilder(project.path("build/debug/words").toString(), "a b"))
                .exitsWith(0)
                .out())
        .isEqualTo("2 words\n");
    edit("src/main.c", "words\\n", "in all\\n");
    assertThat(watch.nextRound().ran()).containsExactly("build/debug/main.o", "build/debug/words");
    edit("src/words.c", "count = 0", "count = 1");
    assertThat(watch.nextRound().jobs("failed"))
        .containsExactly("build/debug/results/words.passed");
  }

  @Test
  void theJavaServiceRestartsWithoutRecompilingWhatOnlyCallsTheEdit() throws Exception {
    start("--init", "java").exitsWith(0);
    Jbuild watch = watch("serve", "port=0");
    assertThat(fetch(lastAddress(watch) + "you").body()).isEqualTo("Hello, you!\n");
    edit("greeting/src/example/greeting/Greeting.java", "Hello", "Welcome");
    assertThat(watch.nextRound().ran()).containsExactly("build/greeting.jar", "serve");
    assertThat(fetch(lastAddress(watch)).body()).isEqualTo("Welcome, world!\n");
  }

  private static String lastAddress(Jbuild watch) {
    return watch
        .err()
        .substring(watch.err().lastIndexOf("http://"))
        .lines()
        .findFirst()
        .orElseThrow();
  }

  @Test
  void theManualIsASiteWithoutBrokenLinks() throws Exception {
    try (Stream<Path> files = Files.list(Jbuild.CHECKOUT.resolve("docs"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        Files.copy(file, project.path(file.getFileName().toString()));
      }
    }
    serve("public");
    // Its jbuild.toml says strict, so a broken link or anchor fails the round.
    assertThat(server.rounds().get(0).ran())
        .contains("public/toml/index.html", "public/dashboard.png");
    assertThat(get("").body()).contains("href=\"toml/\"");
  }
}
