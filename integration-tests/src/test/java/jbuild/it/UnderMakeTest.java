package jbuild.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The program in a recipe of a parallel make, whose slots it takes. */
class UnderMakeTest extends ProgramCase {
  /** More slots than there are processors, so that only make can have given them. */
  private static final int SLOTS = Runtime.getRuntime().availableProcessors() + 1;

  /** Each job notes that it has begun, and waits until the file "go" is there. */
  private static final String RULES =
      """
      [rule.r]
      from = "in/*"
      to = "out/*"
      run = "touch begun/{{1}}; until [ -e go ]; do sleep 0.02; done; touch {{out}}"
      """;

  private Jbuild makeWithAllSlotsBusy() throws IOException {
    needs("make");
    project.rules(RULES).write("Makefile", "all:\n\t+@\"$$JBUILD\"\n");
    Files.createDirectory(project.path("begun"));
    for (int i = 0; i < SLOTS + 2; i++) {
      project.write("in/" + i, "");
    }
    ProcessBuilder command = Jbuild.command(project.root());
    command.environment().put("JBUILD", command.command().get(0));
    Jbuild make = start(command.command("make", "-j" + SLOTS));
    Jbuild.eventually(() -> assertThat(project.files("begun")).hasSize(SLOTS));
    return make;
  }

  @Test
  void itRunsAsManyJobsAsMakeHasSlots() throws Exception {
    Jbuild make = makeWithAllSlotsBusy();
    project.write("go", "");
    assertThat(make.exitsWith(0).err()).doesNotContain("jobserver");
    assertThat(project.files("out")).hasSize(SLOTS + 2);
  }

  @Test
  void theTokensGoBackWhenItIsKilled() throws Exception {
    needs("mkfifo");
    project.rules(RULES);
    Files.createDirectory(project.path("begun"));
    project.write("in/a", "").write("in/b", "").write("in/c", "").write("in/d", "");
    File pipe = scratch.resolve("pipe").toFile();
    start(new ProcessBuilder("mkfifo", pipe.toString())).exitsWith(0);
    try (RandomAccessFile writer = new RandomAccessFile(pipe, "rw");
        FileInputStream reader = new FileInputStream(pipe)) {
      writer.writeBytes("%\n");
      ProcessBuilder command = Jbuild.command(project.root());
      command.environment().put("MAKEFLAGS", " -j3 --jobserver-auth=fifo:" + pipe);
      Jbuild jbuild = start(command);
      Jbuild.eventually(() -> assertThat(project.files("begun")).hasSize(3));
      assertThat(reader.available()).isZero();
      List<ProcessHandle> jobs =
          jbuild
              .process()
              .children()
              .filter(child -> child.info().commandLine().orElse("").contains("begun"))
              .toList();
      jbuild.signal("KILL");
      jobs.forEach(ProcessHandle::destroy);
      Jbuild.eventually(() -> assertThat(reader.available()).isEqualTo(2));
      assertThat(List.of(reader.read(), reader.read()))
          .containsExactlyInAnyOrder((int) '%', (int) '\n');
      assertThat(project.files("begun")).hasSize(3);
    }
  }
}
