package jbuild.jobserver;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import jbuild.event.Event;
import jbuild.session.ProjectCase;
import jbuild.session.RoundResult;
import jbuild.session.TestProject;
import jbuild.slots.Slots;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Real makes under jbuild's jobserver, and jbuild's slots under a jobserver of the test's own. */
class JobserverTest extends ProjectCase {
  /**
   * Each target notes how many run at once, and waits until so many have begun as the variable
   * "together" says.
   */
  private static final String MAKEFILE =
      """
      all: 1 2 3 4 5 6
      1 2 3 4 5 6:
      \t@touch running/$$$$; ls running | wc -l >> counts; touch begun/$$$$; \\
      \tuntil [ $$(ls begun | wc -l) -ge $(together) ]; do sleep 0.01; done; rm running/$$$$
      flags:
      \t@echo "$$MAKEFLAGS"
      """;

  @BeforeEach
  void writeMakefile() {
    needs("make");
    project.write("Makefile", MAKEFILE).shell("mkdir running begun");
  }

  /** The folder of a GNU Make of a version, on the PATH or where .ci/run installs one. */
  private String folderOfMake(String version) {
    String cache =
        System.getenv().getOrDefault("XDG_CACHE_HOME", System.getenv("HOME") + "/.cache");
    Optional<String> found =
        Stream.of((System.getenv("PATH") + ":" + cache + "/jbuild/make/bin").split(":", -1))
            .filter(folder -> Files.isExecutable(Path.of(folder, "make")))
            .filter(
                folder ->
                    project.shell("'" + folder + "/make' --version").contains("Make " + version))
            .findFirst();
    Assumptions.assumeTrue(
        found.isPresent() || "true".equals(System.getenv("CI")),
        "this test needs GNU Make " + version);
    return found.orElseThrow();
  }

  private static String task(String name, String command) {
    return "[task.%s]\njobserver = true\nrun = '''%s '''\n".formatted(name, command);
  }

  private int mostAtOnce() {
    return project
        .read("counts")
        .lines()
        .map(String::strip)
        .mapToInt(Integer::parseInt)
        .max()
        .orElseThrow();
  }

  @ParameterizedTest
  @CsvSource({"4.3, '=3,4'", "4.4, =fifo:"})
  void makeGetsAllTheSlotsAndNoMore(String version, String address) {
    project.rules(
        task("t", "make together=3 all flags")
            + "env = { PATH = '%s:%s' }".formatted(folderOfMake(version), System.getenv("PATH")));
    TestProject.Result result = project.build("t", "-j3");
    assertThat(result.ran()).containsExactly("t");
    assertThat(result.output()).contains("--jobserver-auth" + address).doesNotContain("warning");
    assertThat(mostAtOnce()).isEqualTo(3);
  }

  @Test
  void anOldMakeThatIsNamedGetsDescriptorsWhateverThePathHas() {
    project.rules(
        task("t", folderOfMake("4.3") + "/make together=2")
            + "env = { PATH = '%s:%s' }".formatted(folderOfMake("4.4"), System.getenv("PATH")));
    assertThat(project.build("t").ran()).containsExactly("t");
  }

  @Test
  void withoutTheKeyMakeIsLeftAsItIs() {
    project.rules("[task.t]\nrun = 'make together=1 all flags'");
    assertThat(project.build("t", "-j3").output())
        .contains("together=1")
        .doesNotContain("jobserver");
    assertThat(mostAtOnce()).isEqualTo(1);
  }

  @Test
  void twoMakesShareTheSlots() {
    project.rules(task("a", "make together=3") + task("b", "make together=3"));
    assertThat(project.build("a", "b", "-j3").ran()).hasSize(2);
    assertThat(mostAtOnce()).isEqualTo(3);
  }

  @Test
  void tokensThatACommandLeavesUnusedGoToOthers() {
    project.rules(
        task("idle", "touch idle; until [ -e done ]; do sleep 0.01; done")
            + "[task.first]\nrun = 'until [ -e idle ]; do sleep 0.01; done'\n"
            + task("busy", "make together=3; touch done")
            + "needs = 'first'");
    assertThat(project.build("idle", "busy", "-j4").ran()).hasSize(3);
  }

  @ParameterizedTest
  @ValueSource(strings = {"exit 1", "kill -9 $$"})
  void tokensComeBackFromACommandThatTookThemAlong(String end) {
    project.rules(
        task(
                "t",
                "[ ! -e taken ] || exec make together=3; case $MAKEFLAGS in *fifo:*) exec 3< ${MAKEFLAGS#*fifo:};; esac;"
                    + " dd bs=1 count=2 <&3 > taken; "
                    + end)
            + "retries = 1\n");
    assertThat(project.build("t", "-j3").ran()).containsExactly("t");
    assertThat(project.read("taken")).isEqualTo("++");
    assertThat(mostAtOnce()).isEqualTo(3);
  }

  @Test
  void thePipeIsNoInputOfATracedJobAndTheKeyRerunsNothing() {
    needs("strace");
    project.rules("[rule.r]\nto = 'out'\ntrace = true\nrun = 'make flags > out'\njobserver = true");
    assertThat(project.settled().build().ran()).containsExactly("out");
    assertThat(project.read("out")).contains("--jobserver-auth");
    assertThat(project.edit("jbuild.toml", "jobserver = true", "").build().ran()).isEmpty();
  }

  @Test
  void aServiceCannotHaveAJobserver() {
    project.rules(task("t", "make") + "service = true");
    assertThat(project.build("t").errors(RoundResult.BAD_REQUEST))
        .contains("jbuild.toml:2:", "has jobserver");
  }

  @Test
  void theTokensOfAMakeAboveGoBackAsTheyWere() throws IOException {
    project.shell("mkfifo pipe");
    File pipe = project.path("pipe").toFile();
    try (RandomAccessFile writer = new RandomAccessFile(pipe, "rw");
        FileInputStream reader = new FileInputStream(pipe)) {
      writer.writeBytes("ab");
      String flags = new MakeFlags("").withJobserver(3, "fifo:" + pipe);
      try (Jobserver jobserver = new Jobserver(1, flags, event -> {})) {
        Slots slots = jobserver.slots();
        slots.setBorrowerWaits(true);
        for (int i = 0; i < 3; i++) {
          Awaitility.await().until(slots::borrow);
        }
        assertThat(slots.borrow()).isFalse();
        slots.setBorrowerWaits(false);
        slots.giveBack(1);
        Awaitility.await().until(() -> reader.available() == 1);
      }
      assertThat(reader.available()).isEqualTo(2);
      assertThat(List.of(reader.read(), reader.read()))
          .containsExactlyInAnyOrder((int) 'a', (int) 'b');
    }
  }

  @Test
  void anAddressThatIsNoPipeIsLeftAlone() throws IOException {
    List<Event> events = new ArrayList<>();
    String flags = new MakeFlags("").withJobserver(3, "fifo:" + project.path("Makefile"));
    try (Jobserver jobserver = new Jobserver(2, flags, events::add)) {
      Slots slots = jobserver.slots();
      assertThat(List.of(slots.borrow(), slots.borrow(), slots.borrow()))
          .containsExactly(true, true, false);
    }
    assertThat(events.toString()).contains("Makefile is no pipe");
    assertThat(project.read("Makefile")).isEqualTo(MAKEFILE);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ''                                              | ' -j2 --jobserver-auth=3,4'    |
          ks -j 8 -Ia                                     | ks -Ia -j2 --jobserver-auth=3,4 |
          -j8 --jobserver-fds=5,6 --jobserver-auth=7,8    | ' -j2 --jobserver-auth=3,4'    | 7,8
          k -- A=b\\ -j1 --jobserver-auth=x | k -j2 --jobserver-auth=3,4 -- A=b\\ -j1 --jobserver-auth=x |
          """)
  void otherFlagsAreKept(String before, String after, String address) {
    assertThat(new MakeFlags(before).withJobserver(2, "3,4")).isEqualTo(after);
    assertThat(new MakeFlags(before).address()).isEqualTo(address);
  }
}
