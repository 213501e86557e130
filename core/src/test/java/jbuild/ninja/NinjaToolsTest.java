package jbuild.ninja;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.util.List;
import java.util.function.UnaryOperator;
import jbuild.ninja.tools.NinjaTools;
import jbuild.session.ProjectCase;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each tool prints what Ninja's does. */
class NinjaToolsTest extends ProjectCase {
  @BeforeEach
  void writeProject() {
    project
        .write("a.c", "")
        .write("b c.c", "")
        .write("a.h", "")
        .write(
            "build.ninja",
            """
        rule cc
          command = cat $in > $out; echo "$out: $source a.h" > $out.d
          description = Compiling $out
          depfile = $out.d
          deps = gcc
        rule link
          command = cat @$out.rsp > $out 2> /dev/null || true
          rspfile = $out.rsp
          rspfile_content = $in
        rule touch
          command = touch $out
        build made.h: touch
        build check: touch app
        build a.o: cc a.c || made.h
          source = a.c
        build b.o: cc b$ c.c | made.h
          source = b\\ c.c
        build app | map: link a.o b.o |@ check
        build all: phony app
        default all
        """);
  }

  private String run(String words, boolean dryRun) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    NinjaTools.run(
        project.path(""),
        "build.ninja",
        List.of(words.split(" ")),
        new NinjaTools.Options(dryRun, false, false, Files::delete),
        new PrintStream(out, true, UTF_8));
    return out.toString(UTF_8);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "commands",
        "commands -s app",
        "compdb",
        "compdb -x link",
        "compdb-targets app",
        "deps",
        "deps a.o",
        "inputs app",
        "inputs -d -E all",
        "query app a.o check",
        "rules",
        "rules -d",
        "targets",
        "targets all",
        "targets depth 3",
        "targets rule cc",
        "clean",
        "clean a.o",
        "clean -r cc"
      })
  void aToolPrintsWhatNinjasDoes(String words) throws Exception {
    RealNinja.NEWEST.run(project, "-j1");
    assertThat(run(words, true))
        .isEqualTo(RealNinja.NEWEST.run(project, ("-n -t " + words).split(" ")));
  }

  @Test
  void theGraphIsNinjasButForItsIds() throws Exception {
    UnaryOperator<String> withoutIds = dot -> dot.replaceAll("\"(0x\\w+|n\\d+)\"", "ID");
    assertThat(withoutIds.apply(run("graph", false)))
        .isEqualTo(withoutIds.apply(RealNinja.NEWEST.run(project, "-t", "graph")));
  }

  @Test
  void cleandeadRemovesWhatNoEdgeMakesAnyMoreAndRewrittenLogsStayNinjas() throws Exception {
    project.write(
        "build.ninja",
        "rule touch\n  command = touch $out\nbuild kept: touch\nbuild dead: touch\n");
    RealNinja.NEWEST.run(project);
    project.write("build.ninja", "rule touch\n  command = touch $out\nbuild kept: touch\n");
    run("recompact", false);
    run("restat", false);
    assertThat(run("cleandead", false)).isEqualTo("Cleaning... 1 files.\n");
    assertThat(project.path("dead")).doesNotExist();
    assertThat(RealNinja.NEWEST.run(project)).isEqualTo("ninja: no work to do.\n");
  }

  @Test
  void anotherToolIsRefused() {
    assertThatThrownBy(() -> run("browse", false))
        .hasMessageStartingWith("jbuild has no tool 'browse'. It has clean, ");
  }
}
