package jbuild.it;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** jbuild-ninja takes Ninja's place, for people and for CMake. */
class NinjaProgramTest extends FaultCase {
  private static final String PROGRAM = Jbuild.CHECKOUT.resolve("jbuild-ninja").toString();

  private ProcessBuilder command(String... words) {
    ProcessBuilder builder = Jbuild.command(project.root());
    return builder.command(words);
  }

  private String succeeds(String... words) throws Exception {
    return start(command(words)).exitsWith(0).out();
  }

  @Test
  void itPrintsAndExitsAsNinjaDoes() throws Exception {
    project.write(
        "b/build.ninja",
        """
        rule run
          command = $do
          description = Making $out
        build good: run
          do = echo said; touch good
        build bad: run good
          do = exit 3
        """);
    ProcessBuilder build = command(PROGRAM, "-Cb", "-j", "1");
    build.environment().put("NINJA_STATUS", "%f of %t: ");
    assertThat(start(build).exitsWith(3).out())
        .isEqualTo(
            """
        ninja: Entering directory `b'
        1 of 2: Making good
        said
        2 of 2: Making bad
        FAILED: [code=3] bad\s
        exit 3
        ninja: build stopped: subcommand failed.
        """);
    assertThat(succeeds(PROGRAM, "-C", "b", "good")).endsWith("ninja: no work to do.\n");
    assertThat(start(command(PROGRAM, "-C", "b", "god")).exitsWith(1).err())
        .isEqualTo("ninja: error: unknown target 'god', did you mean 'good'?\n");
  }

  @Test
  void cmakeBuildsThroughItFromACacheAndThroughAWatch() throws Exception {
    needs("cmake");
    needs("cc");
    project
        .write("src/main.c", "#include \"n.h\"\nint main(void) { return N; }\n")
        .write("src/n.h", "#define N 0\n")
        .write(
            "CMakeLists.txt",
            """
        cmake_minimum_required(VERSION 3.16)
        set(CMAKE_C_COMPILER_FORCED ON)
        project(p C)
        file(GLOB sources CONFIGURE_DEPENDS src/*.c)
        add_executable(app ${sources})
        """);
    succeeds("cmake", "-G", "Ninja", "-B", "build", "-DCMAKE_MAKE_PROGRAM=" + PROGRAM);
    ProcessBuilder cached = command("cmake", "--build", "build");
    cached.environment().put("JBUILD_CACHE", scratch.resolve("cache").toString());
    assertThat(start(cached).exitsWith(0).out()).contains("Linking C executable app");
    succeeds("cmake", "--build", "build", "--target", "clean");
    assertThat(project.path("build/app")).doesNotExist();

    Jbuild watch = watch("-C", "build", "--cache", scratch.resolve("cache").toString());
    assertThat(watch.rounds().get(0).jobs("restored"))
        .containsExactly("CMakeFiles/app.dir/src/main.c.o", "app");
    project.save("src/more.c", "int more;\n");
    Jbuild.eventually(
        () -> assertThat(project.path("build/CMakeFiles/app.dir/src/more.c.o")).exists());
    project.save("src/n.h", "#define N 7\n");
    succeeds("cmake", "--build", "build");
    start(command(project.path("build/app").toString())).exitsWith(7);
  }
}
