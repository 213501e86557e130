package jbuild.it;

import static java.nio.file.StandardWatchEventKinds.ENTRY_CREATE;
import static java.nio.file.StandardWatchEventKinds.ENTRY_DELETE;
import static java.nio.file.StandardWatchEventKinds.ENTRY_MODIFY;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.WatchEvent;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class TracingTest extends ProgramCase {
  @BeforeEach
  void needStrace() {
    needs("strace");
  }

  private List<String> build() throws Exception {
    return start("--json").exitsWith(0).nextRound().ran();
  }

  private static String traced(String command) {
    return "[rule.r]\nto = 'out/r.txt'\ntrace = true\nrun = '" + command + "'\n";
  }

  @Test
  void itFindsReadsOfChildrenInOtherFoldersAndFilesLookedForInVain() throws Exception {
    project
        .rules(traced("sh tool > {{out}}"))
        .write("tool", "cd d; cat 'a \"é'; if [ -e extra ]; then echo extra; fi")
        .write("d/a \"é", "1");
    build();
    project.write("d/unused", "");
    assertThat(build()).isEmpty();
    project.write("d/a \"é", "2");
    assertThat(build()).containsExactly("out/r.txt");
    Jbuild watch = watch();
    project.write("d/extra", "");
    assertThat(watch.nextRound().ran()).containsExactly("out/r.txt");
    assertThat(project.read("out/r.txt")).isEqualTo("2extra\n");
  }

  @Test
  void aWatchOnTheTemporaryFolderHearsNothingOfTheTracesLines() throws Exception {
    Path temporary = Files.createDirectory(scratch.resolve("tmp"));
    ProcessBuilder command = Jbuild.command(project.rules(traced("touch {{out}}")).root());
    command.environment().put("JBUILD_JAVA_OPTS", "-Djava.io.tmpdir=" + temporary);
    try (WatchService watch = temporary.getFileSystem().newWatchService()) {
      WatchKey key = temporary.register(watch, ENTRY_CREATE, ENTRY_MODIFY, ENTRY_DELETE);
      start(command).exitsWith(0);

      List<WatchEvent.Kind<?>> heard = new ArrayList<>();
      Jbuild.eventually(
          () -> {
            key.pollEvents().forEach(event -> heard.add(event.kind()));
            assertThat(heard).contains(ENTRY_DELETE);
          });
      assertThat(heard).doesNotContain(ENTRY_MODIFY);
      assertThat(temporary).isEmptyDirectory();
    }
  }

  @Test
  void linksThatItEntersOrReadsCountAndSoDoesTheRightToExecute() throws Exception {
    project.rules(
        traced(
            "(cd in/d; cat f; cd ../..; test -x tool && echo x; true) > {{out}}; readlink to >> {{out}}"));
    project
        .write("one/d/f", "1")
        .write("two/d/f", "2")
        .write("tool", "")
        .link("in", "one")
        .link("to", "one");
    build();
    project.link("in", "two");
    assertThat(build()).containsExactly("out/r.txt");
    project.link("to", "two");
    assertThat(build()).containsExactly("out/r.txt");
    project.path("tool").toFile().setExecutable(true);
    build();
    assertThat(project.read("out/r.txt")).isEqualTo("2x\ntwo\n");
    assertThat(build()).isEmpty();
  }

  @Test
  void aJobThatOnlyTouchesItsInputIsBelievedAfterTwoEqualRuns() throws Exception {
    project.rules(traced("ln a out/t; cat out/t > {{out}}; rm out/t")).write("a", "1");
    build();
    build();
    assertThat(build()).isEmpty();
  }

  @Test
  void aListedFolderCountsWithTheOutputsThatAreStillToBeMadeInIt() throws Exception {
    project
        .rules(
            "default = 'r'\n"
                + traced("cat parts/* out/p/* > {{out}}")
                + PAGES.replace("out/", "out/p/"))
        .write("parts/a", "a")
        .write("src/x.md", "x");
    build();
    assertThat(project.read("out/r.txt")).isEqualTo("ax");
    assertThat(build()).isEmpty();
    watch();
    project.save("parts/b", "b");
    awaitText("out/r.txt", "abx");
    project.save("src/y.md", "y");
    awaitText("out/r.txt", "abxy");
    project.delete("src/x.md");
    awaitText("out/r.txt", "aby");
  }

  @Test
  void whatItWritesItselfIsNoInputAndAChildLeftBehindHoldsNothingUp() throws Exception {
    project.rules(
        traced(
            "ls > /dev/null; cat notes || true; date +%N > notes; t=$(mktemp); echo > $t; cat $t > {{out}}; rm $t; echo > out/r.log; (sleep 100 & echo $! > pid)"));
    build();
    ProcessHandle.of(awaitPid("pid")).orElseThrow().destroy();
    assertThat(build()).isEmpty();
    start("--clean").exitsWith(0);
    assertThat(project.files("")).containsKey("notes").doesNotContainKey("out/r.log");
  }

  @Test
  void latexRebuildsForAnInputAndAFigureByTracingAlone() throws Exception {
    needs("pdflatex");
    needs("dot");
    project.rules(
        """
        default = "paper"
        [rule.paper]
        from = "paper.tex"
        to = "out/paper.pdf"
        trace = true
        run = "pdflatex -interaction=nonstopmode -halt-on-error -output-directory out {{in}}"
        [rule.figures]
        from = "*.dot"
        to = "figures/*.pdf"
        run = "dot -Tpdf {{in}} -o {{out}}"
        """);
    project.write(
        "paper.tex",
        "\\documentclass{article}\\usepackage{graphicx}\\begin{document}\\input{text/one}\\includegraphics{figures/f}\\end{document}");
    project.write("text/one.tex", "One").write("f.dot", "graph { a }");
    assertThat(build()).containsExactly("figures/f.pdf", "out/paper.pdf");
    assertThat(build()).isEmpty();
    Jbuild watch = watch();
    project.save("text/one.tex", "Two");
    assertThat(watch.nextRound().ran()).containsExactly("out/paper.pdf");
    project.save("f.dot", "graph { b }");
    assertThat(watch.nextRound().ran()).containsExactly("figures/f.pdf", "out/paper.pdf");
  }

  @Test
  void lintReportsUndeclaredReadsAndWritesAndUnorderedOutputs() throws Exception {
    String rules =
        PAGES + "[rule.r]\nto = 'r.txt'\nrun = 'cat secret out/a.html > {{out}}; echo > stray'\n";
    project.rules(rules).write("src/a.md", "").write("secret", "");
    start("pages").exitsWith(0);
    assertThat(start("--lint", "r").exitsWith(1).err())
        .contains(
            "jbuild.toml:5:1: rule \"r\", making r.txt, reads secret, which it does not declare",
            "writes stray",
            "reads out/a.html, which another job makes",
            "found 3 files");
    project.rules(
        rules
            .replace("'r.txt'", "['r.txt', 'stray']\nneeds = ['secret', 'pages']")
            .replace("{{out}}; echo", "{{out.1}}; echo"));
    assertThat(start("--lint").exitsWith(0).err()).doesNotContain("declare");
  }

  @Test
  void withoutStraceItSaysWhatToInstall() throws Exception {
    ProcessBuilder command = Jbuild.command(project.rules(traced("true")).root());
    command.environment().put("PATH", "/nowhere");
    assertThat(start(command).exitsWith(1).err()).contains("install the package strace");
  }
}
