package jbuild.session;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import jbuild.event.Event;
import jbuild.files.DiskObserver;
import jbuild.store.Codec;
import jbuild.store.Store;
import jbuild.text.Bytes;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A start from a snapshot looks only at what has changed, and misses no change. */
class SnapshotTest extends ProjectCase {
  private static final String COPIES =
      """
      [rule.copies]
      from = "src/**/*.txt"
      to = "out/**/*.txt"
      step = "copy"
      """;

  /**
   * The names under src/ and out/ that the last {@link #start} looked at, beyond comparing their
   * stamps.
   */
  private final Set<String> lookedAt = ConcurrentHashMap.newKeySet();

  private final DiskObserver observer =
      new DiskObserver() {
        @Override
        public void looking(String name) {
          if (name.matches("(src|out)/.*\\.txt")) {
            lookedAt.add(name);
          }
        }
      };

  @BeforeEach
  void writeSources() {
    project.rules(COPIES);
    List.of("a", "b", "d/c").forEach(name -> project.write("src/" + name + ".txt", name));
  }

  /** Builds, and leaves a snapshot in which no stamp is too fresh to be trusted. */
  private void buildAndSave(String... words) throws IOException {
    for (int i = 0; i < 2; i++) {
      try (Session session = project.settled().open(new ArrayList<>(), words)) {
        session.build();
        project.settled();
        session.saveSnapshot();
      }
    }
  }

  private TestProject.Result start(String... words) throws IOException {
    List<Event> events = new ArrayList<>();
    lookedAt.clear();
    try (Session session = project.open(events::add, observer, words)) {
      return new TestProject.Result(session.build(), events);
    }
  }

  private String rows() throws IOException {
    Store store = new Store();
    store.loadCopy(project.path(".jbuild"));
    return Stream.of("traces", "owned", "files", "printed")
        .map(table -> store.table(table, NO_VALUES).keys().toString())
        .collect(Collectors.joining());
  }

  private static final Codec<Boolean> NO_VALUES =
      new Codec<>() {
        @Override
        public void write(Boolean value, Bytes.Out out) {
          throw new AssertionError("a copy is only read");
        }

        @Override
        public Boolean read(Bytes.In in) {
          return true;
        }
      };

  @Test
  void aStartLooksOnlyAtWhatASaveAffectsAndLeavesTheDatabaseAlone() throws IOException {
    buildAndSave();
    String sum = project.read(".jbuild/graph.sum");
    assertThat(start().ran()).isEmpty();
    assertThat(lookedAt).isEmpty();
    project.write("src/a.txt", "new").write("src/d/e.txt", "e").delete("src/b.txt");
    assertThat(start().ran()).containsExactlyInAnyOrder("out/a.txt", "out/d/e.txt");
    assertThat(project.files("out")).containsOnlyKeys("out/a.txt", "out/d/c.txt", "out/d/e.txt");
    assertThat(lookedAt).doesNotContain("src/d/c.txt", "out/d/c.txt");
    assertThat(project.read(".jbuild/graph.sum")).isEqualTo(sum);
  }

  @ParameterizedTest
  @ValueSource(strings = {"t", "t -- word", "t other=1", "-w"})
  void aTaskOrAWatchGainsAsMuch(String line) throws IOException {
    project.rules(
        "[vars]\nother = '0'\n"
            + COPIES
            + "[task.t]\nneeds = 'out/**'\nrun = 'echo {{other}} {{args}}'");
    buildAndSave();
    buildAndSave("t");
    assertThat(start(line.split(" ")).ran())
        .isEqualTo(line.equals("-w") ? List.of() : List.of("t"));
    assertThat(lookedAt).isEmpty();
  }

  @Test
  void aFailedJobRunsAgainAndTheOthersAreNotLookedAt() throws IOException {
    project.rules(COPIES.replace("step = \"copy\"", "run = 'grep -v b {{in}} > {{out}}'"));
    buildAndSave("-k");
    assertThat(start("-k").failed()).containsExactly("out/b.txt");
    assertThat(lookedAt).containsOnly("src/b.txt", "out/b.txt");
  }

  @Test
  void aVariablesCommandRunsOnlyIfATargetNeedsItAndItsUsersOnlyIfItDiffers() throws IOException {
    project.write("word", "1");
    project.rules(
        "[vars]\nword = { run = 'echo >> asked; cat word' }\n[task.other]\nrun = 'true'\n"
            + COPIES.replace("step = \"copy\"", "run = 'echo {{word}} > {{out}}'"));
    buildAndSave();
    project.delete("asked");
    assertThat(start().ran()).isEmpty();
    assertThat(lookedAt).isEmpty();
    assertThat(start("other").ran()).containsExactly("other");
    assertThat(project.read("asked")).isEqualTo("\n");
    project.write("word", "2");
    assertThat(start().ran()).hasSize(3);
    project.write("word", "1");
    assertThat(start().ran()).hasSize(3);
  }

  @Test
  void aLinkThatIsPointedElsewhereIsSeen() throws IOException {
    project.shell("echo 1 > one; echo 2 > two; ln -s ../one src/l.txt");
    buildAndSave();
    project.shell("ln -sf ../two src/l.txt");
    assertThat(start().ran()).containsExactly("out/l.txt");
  }

  @Test
  void aSourceThatChangesInMidBuildIsSeenByTheNextStart() throws IOException {
    project.rules(
        COPIES
            + "[task.edit]\nneeds = 'copies'\nrun = 'echo late > src/a.txt; echo new > src/n.txt'");
    project.settled();
    try (Session session = project.open(new ArrayList<>(), "edit")) {
      session.build();
      project.settled();
    }
    assertThat(start().ran()).containsExactlyInAnyOrder("out/a.txt", "out/n.txt");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "echo b.txt > .gitignore",
        "echo b.txt > src/.gitignore",
        "mkdir -p .git/info; echo b.txt > .git/info/exclude"
      })
  void anEditOfWhatGitIgnoresIsSeen(String edit) throws IOException {
    project.rules("gitignore = true\n" + COPIES);
    buildAndSave();
    try (Session watch = project.open(new ArrayList<>(), "-w")) {
      watch.build();
      assertThat(watch.classifier().awaits("src/.gitignore")).isTrue();
    }
    project.shell(edit);
    start().ran();
    assertThat(project.files("out")).containsOnlyKeys("out/a.txt", "out/d/c.txt");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "job.read(\"side/1\")",
        "\"\" + job.glob(\"side/*\").size()",
        "count(job)",
        "\"\" + job.exists(\"side/2\")"
      })
  void whatAnEarlierJobWritesOnTheSideIsSeenInTheSameBuild(String text) throws IOException {
    project
        .write("word", "1")
        .rules("[task.write]\nrun = 'mkdir -p side; cp word side/1; touch side/$(cat word)'");
    project.write(
        "Build.java",
        """
        public class Build implements jbuild.api.BuildFile {
          public void define(jbuild.api.Rules rules) {
            rules.rule("reader").to("read").after("write").run(job -> job.write(job.out(), %s));
          }
          static String count(jbuild.api.Job job) {
            job.need("side");
            return "" + job.out().resolveSibling("side").toFile().list().length;
          }
        }
        """
            .formatted(text));
    buildAndSave();
    String before = project.read("read");
    project.write("word", "2");
    assertThat(start().ran()).contains("read");
    assertThat(project.read("read")).isNotEqualTo(before);
  }

  @ParameterizedTest
  @ValueSource(strings = {"cp word src/a.txt", "grep -q 1 word || rm -r out"})
  void aJobThatIsNeededAfterATaskFollowsWhatThatHasDone(String command) throws IOException {
    project.write("word", "1").rules(COPIES + "[task.first]\nrun = '" + command + "'");
    project.write(
        "Build.java",
        """
        public class Build implements jbuild.api.BuildFile {
          public void define(jbuild.api.Rules rules) {
            rules.task("ship").run(job -> { job.need("first"); job.need("out/a.txt"); });
          }
        }
        """);
    buildAndSave("ship");
    project.write("word", "2");
    assertThat(start("ship").ran()).containsExactly("first", "out/a.txt", "ship");
  }

  @Test
  void aHeaderThatTheGeneratorOfAnUnchangedNinjaFileWritesIsSeenInTheSameBuild()
      throws IOException {
    project.delete("jbuild.toml").write("config.in", "1").write("config.h", "1").settled();
    project.write(
        "build.ninja",
        """
        rule configure
          command = cp config.in config.h && touch build.ninja
          generator = 1
        rule cp
          command = cp $in $out
        build build.ninja: configure config.in
        build out/a.txt: cp config.h
        build out/b.txt: cp src/b.txt
        """);
    buildAndSave();
    project.write("config.in", "2");
    assertThat(start().ran()).containsExactly("build.ninja", "out/a.txt");
    assertThat(lookedAt).doesNotContain("src/b.txt");
  }

  @Test
  void aWatchRunsAGeneratorThatOwnsNothingWhenItsOutputGoes() throws IOException {
    project
        .delete("jbuild.toml")
        .write(
            "build.ninja",
            "rule g\n  command = cp $in $out\n  generator = 1\nbuild made: g src/a.txt\n")
        .settled()
        .write("made", "a");
    try (Session watch = project.open(new ArrayList<>(), "-w")) {
      watch.build();
      project.delete("made");
      watch.changed("made");
      watch.build();
    }
    assertThat(project.read("made")).isEqualTo("a");
  }

  @Test
  void whatAVariablesCommandWritesIsSeenInTheSameBuild() throws IOException {
    project
        .write("word", "1")
        .rules(
            "[vars]\nv = { run = 'cmp -s word side || cp word side' }\n[rule.r]\nto = 'r'\nneeds = 'side'\nrun = 'cat side {{v}} > {{out}} || true'");
    buildAndSave();
    project.write("word", "2");
    assertThat(start().ran()).containsExactly("r");
  }

  @Test
  void aChoiceThatOnlyAnotherTargetUsesRunsNothing() throws IOException {
    project.rules(
        COPIES
            + """
        [vars]
        mode = "debug"
        version = { run = "cat version", needs = "version" }
        tag = { by = "mode", debug = "dev", release = "{{version}}" }
        [rule.version]
        to = "version"
        run = "echo 1 > {{out}}"
        [rule.package]
        to = "package"
        run = "echo {{tag}} > {{out}}"
        """);
    buildAndSave("package", "copies");
    assertThat(start("copies", "mode=release").ran()).isEmpty();
    assertThat(start("package", "mode=release").ran()).containsExactly("version", "package");
  }

  @Test
  void aFolderOfOutputsGoesWithItsLastOne() throws IOException {
    project.rules(COPIES + "[rule.list]\nto = 'list'\nneeds = 'out/d'\nrun = 'touch {{out}}'");
    buildAndSave();
    project.delete("src/d/c.txt");
    assertThat(start().errors(RoundResult.FAILED)).contains("out/d is missing");
  }

  @Test
  void anOutputThatWasAskedForAfterTheSnapshotGoesWithItsSource() throws IOException {
    project
        .write("in/a", "a")
        .rules(COPIES + "[rule.asked]\nto = 'asked/*'\nneeds = 'in/{{1}}'\nrun = 'touch {{out}}'");
    buildAndSave();
    assertThat(start("asked/a").ran()).containsExactly("asked/a");
    project.delete("in/a");
    start().ran();
    assertThat(project.files("asked")).isEmpty();
  }

  @Test
  void theOutputOfARemovedRuleGoesWhenItsVariantComesBack() throws IOException {
    String rules = "[vars]\nmode = { run = 'cat mode' }\n" + COPIES;
    project
        .write("mode", "release")
        .rules(rules + "[rule.old]\nto = '{{mode}}/old'\nrun = 'touch {{out}}'")
        .build()
        .ran();
    project.write("mode", "debug").rules(rules);
    buildAndSave();
    assertThat(project.path("release/old")).exists();
    project.write("mode", "release");
    start().ran();
    assertThat(project.path("release/old")).doesNotExist();
  }

  @Test
  void aGeneratorThatWasRunByHandRunsWhenItsOutputIsGone() throws IOException {
    project
        .delete("jbuild.toml")
        .write(
            "build.ninja",
            "rule g\n  command = cp $in $out\n  generator = 1\nbuild made: g src/a.txt\n")
        .settled()
        .write("made", "a");
    buildAndSave();
    project.delete("made");
    assertThat(start().ran()).containsExactly("made");
  }

  @Test
  void aSnapshotThatIsOverwrittenUnderAWatchHarmsNothing() throws IOException {
    buildAndSave();
    try (Session watch = project.open(new ArrayList<>(), "-w")) {
      watch.build();
      project.write(".jbuild/snapshot", "").write("src/a.txt", "new");
      watch.changed("src/a.txt");
      assertThat(watch.build()).isEqualTo(RoundResult.BUILT);
    }
    assertThat(project.read("out/a.txt")).isEqualTo("new");
    assertThat(start().ran()).isEmpty();
  }

  @Test
  void anotherBuildFileLeavesTheRowsOfACleanedOne() throws IOException {
    project
        .rules(COPIES + "[task.deploy]\nneeds = 'out/a.txt'\nonce = true\nrun = 'true'")
        .write("other.toml", "[rule.o]\nto = 'o'\nrun = 'touch o'");
    project.build("deploy").ran();
    project.clean();
    buildAndSave("-fother.toml");
    assertThat(start("deploy").ran()).containsExactly("out/a.txt");
  }

  @Test
  void outputsThatWereCleanedAreMadeAgain() throws IOException {
    buildAndSave();
    project.clean("out/a.txt");
    assertThat(start().ran()).containsExactly("out/a.txt");
  }

  @Test
  void anUnchangedNinjaFileIsTakenFromTheSnapshotAndAChangedIncludeIsNot() throws IOException {
    project.delete("jbuild.toml").write("flags.ninja", "word = one\n");
    project.write(
        "build.ninja",
        "include flags.ninja\nrule r\n  command = echo $word $own | cat - $in > $out\nsubninja sub.ninja\nbuild out/b.txt: r src/b.txt\n");
    project.write("sub.ninja", "own = sub\nbuild out/a.txt: r ./src/a.txt\n");
    buildAndSave();
    project.write("src/a.txt", "new");
    assertThat(start().ran()).containsExactly("out/a.txt");
    assertThat(project.read("out/a.txt")).isEqualTo("one sub\nnew");
    assertThat(lookedAt).containsOnly("src/a.txt", "out/a.txt");
    project.write("flags.ninja", "word = two\n");
    assertThat(start().ran()).hasSize(2);
  }

  @Test
  void aWatchThatHasLentTheProjectLooksOnlyAtWhatChanged() throws IOException {
    project.rules(COPIES + "[task.t]\nneeds = 'out/a.txt'\nrun = 'true'");
    buildAndSave();
    List<Event> events = new ArrayList<>();
    try (Session watch = project.open(events::add, observer, "-w", "copies", "t")) {
      watch.build();
      watch.lend(
          () ->
              assertThat(project.write("src/b.txt", "new").build().ran())
                  .containsExactly("out/b.txt"));
      events.clear();
      lookedAt.clear();
      assertThat(new TestProject.Result(watch.build(), events).ran()).isEmpty();
      assertThat(lookedAt).contains("src/b.txt").doesNotContain("src/d/c.txt", "out/d/c.txt");
    }
  }

  @Test
  void aDatabaseThatHasRottedUnseenIsRefilledFromTheSnapshot() throws IOException {
    buildAndSave();
    project.shell(
        "cd .jbuild; cp -p graph.db old; printf rot | dd of=graph.db bs=1 seek=8200 conv=notrunc; touch -r old graph.db");
    project.write("src/a.txt", "new");
    buildAndSave();
    project.delete(".jbuild/snapshot");
    TestProject.Result result = start();
    assertThat(result.ran()).isEmpty();
    assertThat(result.warnings()).isEmpty();
    assertThat(project.path(".jbuild/graph.db.damaged")).exists();
  }

  @Test
  void theRowsOfWhatIsGoneLeaveTheStoreAndThoseOfAnotherVariantStay() throws IOException {
    project.rules(
        "[vars]\nmode = 'x'\n"
            + COPIES.replace("out/", "out/{{mode}}/")
            + "[task.each]\nfrom = 'src/*.txt'\neach = true\nrun = 'true'");
    project.build("mode=y").ran();
    buildAndSave("copies", "each");
    project.shell("rm src/a.txt src/b.txt out/y/a.txt out/y/d/c.txt");
    buildAndSave("copies", "each");
    assertThat(rows())
        .doesNotContain("a.txt", "x/b.txt", "src/b.txt")
        .contains("Jout/y/b.txt", "Jout/y/d/c.txt", "Jout/x/d/c.txt");
    project.build("mode=y").ran();
    assertThat(project.files("out/y")).containsOnlyKeys("out/y/d/c.txt");
  }
}
