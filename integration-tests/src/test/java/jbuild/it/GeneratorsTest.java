package jbuild.it;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.jr.ob.JSON;
import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Projects whose build.ninja comes from CMake or Meson. */
class GeneratorsTest extends FaultCase {
  @BeforeEach
  void writeSources() throws IOException {
    needs("ninja");
    needs("cc");
    project
        .write(
            "main.c", "#include \"made.h\"\nint f(void);\nint main(void) { return f() + MADE; }\n")
        .write("made.in", "#define MADE 10\n");
    project
        .write("f.c", "#include \"f.h\"\nint f(void) { return N; }\n")
        .write("f.h", "#define N 1\n");
  }

  private void awaitExitCode(Jbuild watch, int code) throws Exception {
    assertThat(watch.nextRound().ran()).contains("app");
    start(new ProcessBuilder(project.path("build/app").toString())).exitsWith(code);
  }

  @Test
  void aCmakeProjectIsWatchedWithItsHeadersAndItsLists() throws Exception {
    needs("cmake");
    String lists =
        """
        cmake_minimum_required(VERSION 3.16)
        project(p C)
        add_custom_command(OUTPUT made.h COMMAND cp ${CMAKE_SOURCE_DIR}/made.in made.h DEPENDS made.in)
        add_executable(app main.c f.c made.h)
        target_include_directories(app PRIVATE ${CMAKE_BINARY_DIR})
        """;
    project.write("CMakeLists.txt", lists);
    shell("cmake -G Ninja -B build");
    assertThat(start("-C", "build").exitsWith(0).out())
        .contains("Linking C executable app")
        .doesNotContain("Re-running");
    Jbuild watch = watch("-C", "build");
    assertThat(watch.rounds().get(0).ran()).isEmpty();
    project.save("f.h", "#define N 1 /* one */\n");
    assertThat(watch.nextRound().ran()).containsExactly("CMakeFiles/app.dir/f.c.o");
    project.save("made.in", "#define MADE 20\n");
    awaitExitCode(watch, 21);
    project
        .write("g.c", "int f(void) { return 5; }\n")
        .save("CMakeLists.txt", lists.replace("f.c", "g.c"));
    awaitExitCode(watch, 25);
    assertThat(watch.rounds().get(3).ran())
        .containsExactly("build.ninja", "CMakeFiles/app.dir/g.c.o", "app");
    assertThat(project.path("build/CMakeFiles/app.dir/f.c.o")).doesNotExist();
    project.save("CMakeLists.txt", "nonsense(");
    assertThat(watch.nextRound().jobs("failed")).containsExactly("build.ninja");
    project.save("CMakeLists.txt", lists);
    awaitExitCode(watch, 21);
  }

  @Test
  void aMesonProjectWithAGeneratedHeaderBuildsAndRegenerates() throws Exception {
    needs("meson");
    String build =
        """
        project('p', 'c')
        made = custom_target('made', input: 'made.in', output: 'made.h', command: ['cp', '@INPUT@', '@OUTPUT@'])
        executable('app', 'main.c', 'f.c', made)
        """;
    project.write("meson.build", build);
    shell("meson setup build");
    Jbuild watch = watch("-C", "build");
    assertThat(watch.rounds().get(0).ran()).hasSize(4);
    project.save("made.in", "#define MADE 20\n");
    awaitExitCode(watch, 21);
    project.save("meson.build", build + "# A comment\n");
    assertThat(watch.nextRound().ran()).containsExactly("build.ninja");
    watch.close();
    assertThat(start("-C", "build", "--json").nextRound().ran()).isEmpty();
    start("-C", "build", "--compdb").exitsWith(0);
    assertThat(JSON.std.listFrom(project.read("build/compile_commands.json"))).hasSize(2);
  }

  @Test
  void theCompileDatabaseHasEveryRuleWithADepfile() throws Exception {
    project.rules(
        "default = []\n[rule.o]\nfrom = '*.c'\nto = 'out/*.o'\ndepfile = '{{out}}.d'\nrun = ['true', 'cc -c {{in}} -o {{out}}']");
    start("--compdb").exitsWith(0);
    assertThat(JSON.std.listFrom(project.read("compile_commands.json")))
        .hasSize(2)
        .first()
        .isEqualTo(
            Map.of(
                "directory",
                project.root().toString(),
                "command",
                "cc -c f.c -o out/f.o",
                "file",
                project.path("f.c").toString(),
                "output",
                project.path("out/f.o").toString()));
    assertThat(project.path("out")).doesNotExist();
  }
}
