package jbuild.ninja;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import jbuild.session.ProjectCase;
import jbuild.session.RoundResult;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** jbuild reads and writes Ninja's logs, so that neither repeats the other's work. */
class NinjaLogsTest extends ProjectCase {
  private static final String NO_WORK = "ninja: no work to do.\n";

  @BeforeEach
  void writeProject() {
    project
        .write("a.c", "a\n")
        .write("a.h", "1\n")
        .write(
            "build.ninja",
            """
        rule cc
          command = cat $in a.h | grep -v comment > $out; echo $out: a.h > $out.d
          depfile = $out.d
          deps = gcc
        rule link
          command = cat $in > $out
        build a.o: cc a.c
        build app: link a.o
        """);
    RealNinja.awaitNextTick(project);
  }

  @ParameterizedTest
  @EnumSource
  void commandsOfEveryLengthHaveNinjasHashes(RealNinja ninja) throws Exception {
    // The hashes take other ways below 4, 17 and 49 bytes, and at each further 48.
    String edges =
        IntStream.range(0, 110)
            .mapToObj(
                i ->
                    "build %d: run\n  do = >%d%s\n"
                        .formatted(
                            i,
                            i,
                            " #"
                                .concat("é".repeat(i % 2) + "x".repeat(i))
                                .substring(0, i < 2 ? 0 : i)))
            .collect(Collectors.joining());
    ninja.run(project.write("build.ninja", "rule run\n  command = $do\n" + edges));
    assertThat(project.build().ran()).isEmpty();
    Files.delete(project.path("50"));
    assertThat(project.build().ran()).containsExactly("50");
    assertThat(ninja.run(project)).isEqualTo(NO_WORK);
  }

  @Test
  void aLogOfVersionSixKeepsItsVersion() throws Exception {
    RealNinja.ON_PATH.run(project);
    String log = project.read(".ninja_log");
    assumeTrue(log.startsWith("# ninja log v5"), "versions 5 and 6 have one hash");
    assertThat(project.write(".ninja_log", log.replace("log v5", "log v6")).build().ran())
        .isEmpty();
    assertThat(project.write("a.h", "2\n").build().ran()).containsExactly("a.o", "app");
    assertThat(project.read(".ninja_log")).startsWith("# ninja log v6\n");
  }

  @ParameterizedTest
  @EnumSource
  void whatJbuildSkipsIsCurrentForNinjaToo(RealNinja ninja) throws Exception {
    ninja.run(project);
    assertThat(project.build().ran()).isEmpty();
    RealNinja.awaitNextTick(project);
    assertThat(project.write("a.h", "1\ncomment\n").build().ran()).containsExactly("a.o");
    assertThat(ninja.run(project)).isEqualTo(NO_WORK);
    RealNinja.awaitNextTick(project);
    assertThat(project.write("a.c", "a\n").build().ran()).isEmpty();
    assertThat(ninja.run(project)).isEqualTo(NO_WORK);
  }

  @ParameterizedTest
  @EnumSource
  void anEditThatNinjaBuiltAndThatWasThenUndoneIsBuiltAgain(RealNinja ninja) throws Exception {
    project.build().ran();
    RealNinja.awaitNextTick(project);
    ninja.run(project.write("a.h", "2\n"));
    RealNinja.awaitNextTick(project);
    project.write("a.h", "1\n").build().ran();
    assertThat(project.read("app")).isEqualTo("a\n1\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {".ninja_log", ".ninja_deps"})
  void aLogThatIsCutShortOrDamagedHidesNoEdit(String name) throws Exception {
    Random random = new Random(1);
    for (int i = 0; i < 8; i++) {
      shell("rm -rf .jbuild .ninja_log .ninja_deps");
      RealNinja.ON_PATH.run(project);
      RealNinja.awaitNextTick(project);
      byte[] log = Files.readAllBytes(project.path(name));
      int at = random.nextInt(log.length);
      log[at] ^= (byte) (1 << random.nextInt(8));
      Files.write(project.path(name), Arrays.copyOf(log, i % 2 == 0 ? at : log.length));
      RealNinja.awaitNextTick(project.write("a.h", "edit " + i + "\n"));
      project.build().ran();
      assertThat(project.read("app")).isEqualTo("a\nedit " + i + "\n");
      assertThat(RealNinja.ON_PATH.run(project)).isEqualTo(NO_WORK);
    }
  }

  private void shell(String command) throws Exception {
    assertThat(
            new ProcessBuilder("sh", "-c", command)
                .directory(project.path("").toFile())
                .start()
                .waitFor())
        .isZero();
  }

  @Test
  void aLogOfANewerVersionVouchesForNothing() throws Exception {
    RealNinja.NEWEST.run(project);
    project.write(".ninja_log", project.read(".ninja_log").replace("log v7", "log v8"));
    assertThat(project.build().ran()).containsExactly("a.o", "app");
  }

  @Test
  void aLinkToALibraryThatNinjaHasMadeAgainIsTakenOver() throws Exception {
    project
        .write(
            "build.ninja",
            """
        rule link
          command = cp $in $out; sleep 0.02; chmod +x $out
        rule symlink
          command = ln -sf $in $out
        build lib.1: link a.c
        build lib: symlink lib.1
        """)
        .build()
        .ran();
    RealNinja.awaitNextTick(project);
    RealNinja.ON_PATH.run(project.write("a.c", "b\n"));
    assertThat(project.build().ran()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"touch $out", "cat $in >> $out"})
  void aFileOfTheUsersThatNinjasCommandOnlyChangedIsNotRemoved(String command) throws Exception {
    project
        .write("notes", "mine\n")
        .write("build.ninja", "rule r\n  command = " + command + "\nbuild notes: r a.c\n");
    RealNinja.NEWEST.run(project);
    assertThat(project.build().ran()).isEmpty();
    project.clean().ran();
    assertThat(project.read("notes")).startsWith("mine\n");
  }

  @Test
  void anEditedOutputIsCopiedThoughRestatHasGivenItsEntryItsTime() throws Exception {
    project.build().ran();
    RealNinja.ON_PATH.run(project.write("app", "mine\n"), "-t", "restat");
    RealNinja.awaitNextTick(project);
    project.write("a.c", "b\n").build().ran();
    assertThat(project.files(".jbuild/replaced")).containsValue("mine\n");
  }

  @Test
  void aBinaryFileThatNinjaHasCreatedIsCleanedWithoutACopy() throws Exception {
    RealNinja.ON_PATH.run(
        project.write(
            "build.ninja", "rule r\n  command = head -c 9 /dev/zero > $out\nbuild lib: r\n"));
    assertThat(project.build().ran()).isEmpty();
    project.clean().ran();
    assertThat(project.path("lib")).doesNotExist();
    assertThat(project.path(".jbuild/replaced")).doesNotExist();
  }

  @Test
  void aNinjaFileThatNinjaMadeFromAnUndoneEditIsMadeAgain() throws Exception {
    String plan =
        "rule cp\n  command = cp $in $out\nbuild build.ninja: cp plan\n  generator = 1\nbuild out: cp ";
    project.write("plan", plan + "a.c\n").write("build.ninja", plan + "a.c\n").build().ran();
    RealNinja.awaitNextTick(project);
    RealNinja.ON_PATH.run(project.write("plan", plan + "a.h\n"));
    RealNinja.awaitNextTick(project);
    project.write("plan", plan + "a.c\n").build().ran();
    assertThat(project.read("out")).isEqualTo("a\n");
  }

  @Test
  void anInputFromTheFutureHidesNoEditFromNinja() throws Exception {
    Files.setLastModifiedTime(project.path("a.c"), FileTime.from(Instant.now().plusSeconds(3600)));
    project.build().ran();
    RealNinja.awaitNextTick(project);
    RealNinja.ON_PATH.run(project.write("a.h", "2\n"));
    assertThat(project.read("app")).isEqualTo("a\n2\n");
  }

  @Test
  void ninjaDoesNotTrustWhatAFailedCommandWroteOnceThatIsChangedBack() throws Exception {
    String file = "rule r\n  command = echo $v > $out; test $v = 1\nbuild out: r\n  v = ";
    project.write("build.ninja", file + "1\n").build().ran();
    project.write("build.ninja", file + "2\n").build().errors(RoundResult.FAILED);
    RealNinja.ON_PATH.run(project.write("build.ninja", file + "1\n"));
    assertThat(project.read("out")).isEqualTo("1\n");
  }
}
