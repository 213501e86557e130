package jbuild.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Any command, with no build file. */
class ExecTest extends ProgramCase {
  private static final String COPY = "cat a > out";

  @BeforeEach
  void writeSource() throws IOException {
    needs("strace");
    project.write("a", "one");
  }

  private ProcessBuilder exec(String... words) {
    return Jbuild.command(
            project.root(),
            Stream.concat(Stream.of("--json", "-x"), Stream.of(words)).toArray(String[]::new))
        .redirectInput(new File("/dev/null"));
  }

  private boolean runs(ProcessBuilder command) throws Exception {
    return !start(command).exitsWith(0).nextRound().ran().isEmpty();
  }

  /** A strace that fails as the real one does where ptrace is forbidden. */
  private ProcessBuilder withoutTracing(ProcessBuilder command) throws IOException {
    Folder programs =
        folder().write("strace", "#!/bin/sh\necho 'strace: Operation not permitted' >&2; exit 1");
    assertThat(programs.path("strace").toFile().setExecutable(true)).isTrue();
    command
        .environment()
        .merge("PATH", programs.root().toString(), (rest, first) -> first + ":" + rest);
    return command;
  }

  @Test
  void aCommandIsSkippedWhileItsInputsItsWorkAndItsEnvironmentAreTheSame() throws Exception {
    ProcessBuilder copy = exec("cp", "a", "it's out");
    assertThat(start(copy).exitsWith(0).nextRound().ran()).containsExactly("cp a 'it'\\''s out'");
    project.write("unused", "");
    copy.environment().put("SHLVL", "9");
    assertThat(runs(copy)).as("nothing new").isFalse();
    project.write("a", "two");
    assertThat(runs(copy)).as("a new input").isTrue();
    project.delete("it's out");
    assertThat(runs(copy)).as("its work is gone").isTrue();
    copy.environment().put("CFLAGS", "-O2");
    assertThat(runs(copy)).as("a new variable").isTrue();
    assertThat(project.read("it's out")).isEqualTo("two");
  }

  @Test
  void aSettingInAHiddenFolderAndAFileInTmpKeepACommandFromBeingSkipped() throws Exception {
    Path result = Files.createTempFile(Path.of("/tmp"), "jbuild-", "");
    try {
      project.write("../.config/setting", "1");
      ProcessBuilder copy = exec("cat ../.config/setting > " + result);
      assertThat(runs(copy)).isTrue();
      project.write("../.config/setting", "2");
      assertThat(runs(copy)).as("a new setting").isTrue();
      Files.delete(result);
      assertThat(runs(copy)).as("its work is gone").isTrue();
      assertThat(result).hasContent("2");
    } finally {
      Files.deleteIfExists(result);
    }
  }

  @Test
  void aCommandWithPipedInputGetsThatAndIsNeverSkipped() throws Exception {
    for (String input : List.of(" first", " second")) {
      project.write("../input", input);
      assertThat(runs(exec("cat a - > out").redirectInput(project.path("../input").toFile())))
          .isTrue();
      assertThat(project.read("out")).isEqualTo("one" + input);
    }
  }

  @Test
  void makeFollowsAHeaderOutsideAndKeepsWhatTheLastGoodRunRead() throws Exception {
    needs("make");
    project.write("../outside.h", "1").write("Makefile", "out: a ../outside.h\n\tcat $^ > $@\n");
    Jbuild watch = watch("-x", "make");
    project.write("../outside.h", "2");
    assertThat(watch.nextRound().ran()).containsExactly("make");
    assertThat(project.read("out")).isEqualTo("one2");
    project.write("Makefile", "$(error broken)");
    assertThat(watch.nextRound().jobs("failed")).containsExactly("make");
    project.write("a", "two");
    assertThat(watch.nextRound().jobs("failed")).containsExactly("make");
    project.write("Makefile", "out: a\n\tcat $^ > $@\n");
    assertThat(watch.nextRound().ran()).containsExactly("make");
    assertThat(project.read("out")).isEqualTo("two");
  }

  @Test
  void aServerStartsAgainForEachSaveOfAFileThatItLoadedAndForNothingElse() throws Exception {
    project.write("state", "").write("unused", "");
    Jbuild watch =
        start("-w", "-x", "cat state; echo $$ > state; echo \"serving $(cat a)\"; exec sleep 1000");
    Jbuild.eventually(() -> assertThat(watch.out()).contains("serving one"));
    long first = awaitPid("state");
    for (int save = 0; save < 5; save++) {
      String text = "text " + save;
      project.write("unused", text).save("a", text);
      Jbuild.eventually(() -> assertThat(watch.out()).contains("serving " + text));
    }
    assertThat(isRunning(first)).isFalse();
    assertThat(watch.out().lines().filter(line -> line.startsWith("serving"))).hasSize(6);
  }

  @Test
  void twoCommandsAreWatchedBesideABuildFileWhichOwnsNoneOfTheirFiles() throws Exception {
    project.rules("[rule.r]\nfrom = 'a'\nto = 'built'\nstep = 'copy'");
    List<Jbuild> watches = List.of(watch(), watch("-x", COPY), watch("-x", "cat a a > twice"));
    project.save("a", "2");
    watches.forEach(watch -> assertThat(watch.nextRound().ran()).hasSize(1));
    start("--clean").exitsWith(0);
    assertThat(project.read("out") + project.read("twice")).isEqualTo("222");
  }

  @Test
  void aCommandThatReadsNoSourceHasTheFolderWatched() throws Exception {
    project
        .write(".gitignore", "*.log")
        .write("gradlew", "cat ../.daemon/state")
        .write("../.daemon/state", "");
    Jbuild watch = watch("-x", "sh gradlew");
    assertThat(watch.out()).contains("has read no source in this folder");
    project.write("ignored.log", "").write("../.daemon/state", "idle").save("sub/new", "");
    assertThat(watch.nextRound().ran()).hasSize(1);
    assertThat(watch.out()).containsOnlyOnce("has read no source in this folder");
    assertThat(watch.err()).containsOnlyOnce("idle");
  }

  @Test
  void withoutTracingTheFolderCountsLessWhatTheCommandKeepsRewriting() throws Exception {
    project.write("stamp", "").write(".gitignore", "out\n");
    ProcessBuilder command = withoutTracing(exec(COPY + "; echo $$ > stamp"));
    assertThat(start(command).exitsWith(0).out())
        .containsOnlyOnce("cannot be traced, since strace fails");
    assertThat(runs(command)).as("stamp may have been saved meanwhile").isTrue();
    assertThat(runs(command)).as("stamp is its own").isFalse();
    project.delete("out");
    assertThat(runs(command)).as("its ignored work is gone").isTrue();
    command.command().add(1, "-w");
    Jbuild watch = start(command);
    watch.nextRound().ran();
    project.save("a", "two");
    assertThat(watch.nextRound().ran()).hasSize(1);
    assertThat(project.read("out")).isEqualTo("two");
  }

  @Test
  void aCommandThatIsNotFoundRunsOnceItIsThere() throws Exception {
    Jbuild watch = watch("-x", "./tool", "a");
    assertThat(watch.out()).contains("a program was not found");
    project.link("tool", needs("cat").toString());
    assertThat(watch.nextRound().ran()).containsExactly("./tool a");
    assertThat(watch.err()).contains("one");
  }

  @Test
  void whyNamesTheFileThatChanged() throws Exception {
    assertThat(runs(exec(COPY))).isTrue();
    project.write("a", "two");
    assertThat(
            start(
                    Jbuild.command(project.root(), "--why", "-x", COPY)
                        .redirectInput(new File("/dev/null")))
                .exitsWith(0)
                .out())
        .contains(COPY, "a changed");
  }
}
