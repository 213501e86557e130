package jbuild.load;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Map;
import jbuild.session.ProjectCase;
import jbuild.session.RoundResult;
import jbuild.session.Session;
import jbuild.session.TestProject;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Folders whose build files join the graph. */
class IncludeTest extends ProjectCase {
  private static final String LIB =
      """
      [vars]
      word = "lib"
      here = { run = "cat here.txt", needs = "here.txt" }
      tone = { by = "word", lib = "low", default = "{{word}}" }
      [pools]
      one = 1
      [rule.upper]
      from = ["**/*.txt", "!here.txt"]
      to = "out/**/*.txt"
      needs = "{{in.dir}}/note"
      pool = "one"
      run = "(tr a-z A-Z < {{in}}; echo {{in}} {{word}} {{here}} {{tone}}; cat {{in.dir}}/note) > {{out}}"
      [rule.all]
      from = "upper"
      to = "all.list"
      depfile = "all.d"
      run = "cat {{in}} extra > {{out}}; echo 'all.list: extra' > all.d"
      [task.show]
      needs = "all"
      run = "basename \\"$PWD\\"; echo {{args}}"
      [task.check]
      from = "src/*.txt"
      each = true
      run = "echo {{in}}"
      """;

  private static final String NINJA =
      """
      rule cat
        command = cat $in > $out
      rule cc
        command = cat $in ../common.h > $out && echo "$out: ../common.h" > $out.d
        depfile = $out.d
        deps = gcc
      rule say
        command = echo said >> said.log
      build a.o: cc ../a.c
      build app: cat a.o
      build other: cat ../a.c
      build speak: say app
      build ../a.c: phony
      build all: phony app
      build talk: phony speak
      default all
      """;

  private TestProject lib(TestProject in, String folder) {
    return in.write(folder + "jbuild.toml", LIB)
        .write(folder + "src/a.txt", "a\n")
        .write(folder + "src/note", "n\n")
        .write(folder + "here.txt", "h")
        .write(folder + "extra", "x\n");
  }

  private TestProject in(String folder) {
    return new TestProject(project.path(folder));
  }

  @ParameterizedTest
  @ValueSource(strings = {"lib", "deep/er {lib}, *", ".hidden"})
  void anIncludedFolderMakesWhatItMakesAlone(String folder) {
    TestProject alone = lib(new TestProject(scratch.resolve("alone")), "");
    alone.build().ran();
    lib(project, folder + "/");
    if (folder.contains("*")) {
      project.write("Build.java", java("rules.include(Path.of(\"" + folder + "\"));"));
    } else {
      project.rules("include = ['" + folder + "']\n[vars]\nword = 'top'");
    }
    assertThat(project.build().ran())
        .containsExactly(folder + "/out/src/a.txt", folder + "/all.list");
    assertThat(project.read(folder + "/all.list"))
        .isEqualTo(alone.read("all.list"))
        .isEqualTo("A\nsrc/a.txt lib h low\nn\nx\n");
    assertThat(project.build().ran()).isEmpty();
    assertThat(project.write(folder + "/extra", "y").build().ran())
        .containsExactly(folder + "/all.list");
    assertThat(project.write(folder + "/here.txt", "i").build().ran()).hasSize(2);
    assertThat(project.path(folder + "/.jbuild")).doesNotExist();
  }

  private static String java(String define) {
    return "import java.nio.file.*; import jbuild.api.*;\npublic class Build implements BuildFile { public void define(Rules rules) {\n"
        + define
        + "\n}}";
  }

  @Test
  void itsRulesAreTargetsAndInputs() {
    lib(project, "lib/")
        .rules(
            "include = 'lib'\n[rule.all]\nfrom = ['lib:all', 'lib/out/**/*.txt']\nto = 'all'\nrun = 'echo {{in}} > {{out}}'");
    assertThat(project.build("lib:upper").ran()).containsExactly("lib/out/src/a.txt");
    assertThat(project.build("all").ran()).containsExactly("lib/all.list", "all");
    assertThat(project.read("all")).isEqualTo("lib/all.list lib/out/src/a.txt\n");
    assertThat(project.build("lib:show", "--", "x").output()).isEqualTo("lib\nx\n");
    assertThat(project.build("lib:check:src/a.txt").output()).isEqualTo("src/a.txt\n");
    assertThat(project.build("lib:al").errors(RoundResult.BAD_REQUEST))
        .contains("Did you mean \"lib:all\"");
  }

  @Test
  void defaultsJoinUnlessOneIsGiven() {
    lib(project, "lib/").write("lib/jbuild.toml", "default = 'upper'\n" + LIB);
    String top = "include = 'lib'\n[rule.top]\nto = 'top'\nrun = 'touch {{out}}'";
    assertThat(project.rules("default = 'top'\n" + top).build().ran()).containsExactly("top");
    assertThat(project.rules(top).build().ran()).containsExactly("lib/out/src/a.txt");
  }

  @Test
  void theCommandLineSetsAVariableInEveryFolderThatHasIt() {
    lib(project, "lib/").rules("include = 'lib'").build("word=loud").ran();
    assertThat(project.read("lib/all.list")).contains("loud h loud");
    assertThat(project.build("wort=x").errors(RoundResult.BAD_REQUEST)).contains("\"word\"");
    assertThat(
            project
                .rules("include = 'lib'\n[task.t]\nrun = 'echo {{word}}'")
                .build()
                .errors(RoundResult.BAD_REQUEST))
        .contains("not defined");
  }

  @Test
  void foldersIncludeOthersAndOneThatIsIncludedTwiceIsBuiltOnce() {
    lib(project, "lib/")
        .rules("include = ['apps/a', 'lib']")
        .write(
            "apps/a/jbuild.toml",
            "include = ['../../lib', 'sub']\n[rule.a]\nfrom = ['../../lib:all', 'sub:s']\nto = 'a'\nrun = 'echo {{in}} > {{out}}'")
        .write(
            "apps/a/sub/jbuild.toml",
            "[rule.s]\nfrom = 's'\nto = 's.out'\nrun = 'cp {{in}} {{out}}'")
        .write("apps/a/sub/s", "s");
    assertThat(project.build().ran())
        .containsExactlyInAnyOrder(
            "lib/out/src/a.txt", "lib/all.list", "apps/a/sub/s.out", "apps/a/a");
    assertThat(project.read("apps/a/a")).isEqualTo("../../lib/all.list sub/s.out\n");
    assertThat(in("apps/a/sub").write("s", "t").build().ran()).containsExactly("apps/a/sub/s.out");
    assertThat(project.build("apps/a:a").ran()).containsExactly("apps/a/a");
  }

  @Test
  void startedInTheFolderItBuildsAndCleansThatFolderInTheIncludingGraph() {
    lib(project, "lib/").rules("include = 'lib'\n[rule.top]\nto = 'top'\nrun = 'touch {{out}}'");
    assertThat(in("lib/src").build("upper").ran()).containsExactly("lib/out/src/a.txt");
    assertThat(in("lib").build().ran()).containsExactly("lib/all.list");
    assertThat(in("lib").build("check:src/a.txt", "all.list").ran())
        .containsExactly("lib:check:lib/src/a.txt");
    assertThat(in("lib").build("top").errors(RoundResult.BAD_REQUEST))
        .contains("\"top\" is no rule");
    assertThat(project.build().ran()).containsExactly("top");
    assertThat(project.path("lib/.jbuild")).doesNotExist();
    in("lib").clean();
    assertThat(project.path("lib/out")).doesNotExist();
    assertThat(project.path("top")).exists();
    project.build();
    project.clean();
    assertThat(project.path("lib/all.list")).doesNotExist();
  }

  @ParameterizedTest
  @ValueSource(strings = {"include = 'other'", "include = 'lib'\nbroken", "# include = 'lib'"})
  void aFileAboveThatDoesNotNameItLeavesItAlone(String above) {
    lib(project, "lib/").rules(above);
    assertThat(in("lib").build().ran()).contains("all.list");
  }

  @Test
  void aFileAboveOfAnotherOwnerIsPassedOver() throws IOException {
    Assumptions.assumeTrue(
        System.getProperty("user.name").equals("root"), "only root can give a file away");
    lib(project, "lib/").rules("include = 'lib'");
    Files.setAttribute(project.path("jbuild.toml"), "unix:uid", 12345);
    assertThat(in("lib").build().ran()).contains("all.list");
  }

  @Test
  void outputsArePrunedWithTheirSourceAndWithTheEntry() {
    lib(project, "lib/").write("lib/src/b.txt", "b").rules("include = 'lib'").build().ran();
    project.delete("lib/src/b.txt").build().ran();
    assertThat(project.files("lib/out")).containsOnlyKeys("lib/out/src/a.txt");
    project.rules("[task.t]\nrun = 'true'").build("t").ran();
    assertThat(project.path("lib/out")).doesNotExist();
    assertThat(project.path("lib/src/a.txt")).exists();
  }

  @Test
  void anOpenSessionFollowsAnIncludedBuildFile() throws IOException {
    project.rules("include = 'lib'");
    try (Session session = project.open(new ArrayList<>(), "-w")) {
      assertThat(session.build()).isEqualTo(RoundResult.BAD_REQUEST);
      lib(project, "lib/");
      session.changed("lib");
      assertThat(session.build()).isEqualTo(RoundResult.BUILT);
      project.edit("lib/jbuild.toml", "word = \"lib\"", "word = \"new\"");
      session.changed("lib/jbuild.toml");
      assertThat(session.build()).isEqualTo(RoundResult.BUILT);
    }
    assertThat(project.read("lib/all.list")).contains("new h new");
  }

  @Test
  void eachBuildFileSaysForItsOwnPatternsWhetherTheySkipIgnoredFiles() {
    String list = "[rule.list]\nfrom = '**/*.txt'\nto = 'list'\nrun = 'echo {{in}} > {{out}}'";
    project.shell("git init -q");
    project.write(".gitignore", "b.txt").write("lib/a.txt", "").write("lib/b.txt", "");
    project
        .rules("gitignore = true\ninclude = 'lib'\n" + list)
        .write("lib/jbuild.toml", list)
        .build()
        .ran();
    assertThat(project.read("list") + project.read("lib/list"))
        .isEqualTo("lib/a.txt\na.txt b.txt\n");
    project
        .rules("include = 'lib'\n" + list)
        .write("lib/jbuild.toml", "gitignore = true\n" + list)
        .build()
        .ran();
    assertThat(project.read("list") + project.read("lib/list"))
        .isEqualTo("lib/a.txt lib/b.txt\na.txt\n");
  }

  @Test
  void buildsInJavaKeepTheirOwnPathsOraclesAndVariables() {
    String define =
        """
        String word = rules.var("word", "%s");
        Oracle<String, String> text = rules.cachedOracle("text", (c, file) -> c.read(file) + c.shell("cat id").stdout());
        rules.rule("out").from(Path.of("id")).to("out.txt").run(job -> {
          job.need("made/x");
          job.write(job.out(), word + job.var("word") + job.ask(text, "id") + job.glob("**/*.txt").size() + job.command("cat", "made/x").stdout());
        });
        rules.rule("made").matching(name -> name.equals("made/x")).needs("id").run("cp id {{out}}");
        """;
    project
        .write("id", "1")
        .write("lib/id", "2")
        .write("Build.java", java(define.formatted("a") + "rules.include(\"lib\");"))
        .write("lib/Build.java", java(define.formatted("b")));
    project.build().ran();
    assertThat(project.read("out.txt") + " " + project.read("lib/out.txt"))
        .isEqualTo("aa1101 bb2202");
    assertThat(project.build().ran()).isEmpty();
    assertThat(project.write("lib/id", "3").build().ran())
        .containsExactlyInAnyOrder("lib/out.txt", "lib/made/x");
  }

  @Test
  void aRuleFollowsATargetOfANinjaFileWhichFollowsARule() {
    project
        .write("build/build.ninja", NINJA)
        .write("a.in", "a\n")
        .write("common.h", "h\n")
        .rules(
            """
        include = 'build'
        [rule.source]
        from = 'a.in'
        to = 'a.c'
        step = 'copy'
        [rule.copy]
        from = 'build:app'
        to = 'copy'
        step = 'copy'
        [task.test]
        needs = 'build:all'
        once = true
        run = 'cat build/app'
        """);
    assertThat(project.build().ran()).containsExactly("a.c", "build/a.o", "build/app", "copy");
    assertThat(project.build("test").output()).isEqualTo("a\nh\n");
    assertThat(project.build("test").ran()).isEmpty();
    assertThat(project.write("common.h", "i\n").build("test").ran())
        .containsExactly("build/a.o", "build/app", "test");
    assertThat(project.write("a.in", "b\n").build("build:talk").ran())
        .containsExactly("a.c", "build/a.o", "build/app", "build/speak");
    assertThat(in("build").build("other").ran()).containsExactly("build/other");
    assertThat(project.path("build/.jbuild")).doesNotExist();
  }

  @Test
  void twoNinjaFilesShareTheirSources() {
    project
        .write("debug/build.ninja", NINJA)
        .write("release/build.ninja", NINJA)
        .write("a.c", "a")
        .write("common.h", "h")
        .rules("include = ['debug', 'release']");
    assertThat(project.build().ran()).hasSize(4);
    assertThat(project.write("a.c", "b").build("release:all").ran())
        .containsExactly("release/a.o", "release/app");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      include = 'a'      | include = '../b' | b/jbuild.toml:1:11: these folders include each other: a -> b -> a.
      include = 'a'      | include = '..'   | a/jbuild.toml:1:11: these folders include each other: . -> a -> .
      include = '.'      |                  | jbuild.toml:1:11: a folder cannot include itself
      include = 'empti'  |                  | jbuild.toml:1:11: cannot include empti: there is no such folder. Did you mean "empty"?
      include = 'empty'  |                  | cannot include empty, which has no jbuild.toml, Build.java or build.ninja.
      include = 'b/jbuild.toml' |           | which is not a folder
      include = '..'     |                  | which lies outside the project
          include = 'a/*'    |                  | without wildcards or variables
      include = 'a'      | gitignore = true | a/jbuild.toml: there is no rule and no task in it.
      include = 'a'      | [rule.x          | a/jbuild.toml:1
      """)
  void aMistakeIsNamed(String top, String inA, String message) {
    project
        .rules(top)
        .write("a/jbuild.toml", inA == null ? "" : inA)
        .write("b/jbuild.toml", "include = '../a'")
        .write("empty/x", "");
    assertThat(project.build().errors(RoundResult.BAD_REQUEST)).contains(message);
  }

  @ParameterizedTest
  @CsvSource({
    "jbuild.toml,jbuild.toml",
    "jbuild.toml,build.ninja",
    "build.ninja,jbuild.toml",
    "build.ninja,build.ninja"
  })
  void twoProjectsThatClaimOneOutputAreBothNamed(String first, String second) {
    Map<String, String> texts =
        Map.of(
            "jbuild.toml",
            "[rule.x]\nto = '../x'\nrun = 'touch {{out}}'",
            "build.ninja",
            "rule x\n  command = touch $out\nbuild ../x: x\n");
    project
        .rules("include = ['a', 'b']")
        .write("a/" + first, texts.get(first))
        .write("b/" + second, texts.get(second));
    assertThat(project.build().errors(RoundResult.BAD_REQUEST))
        .contains("two jobs make x", "a/" + first, "b/" + second);
    assertThat(project.path("x")).doesNotExist();
  }

  @Test
  void aFolderThatIsARepositoryOfItsOwnIsNotIgnoredWithTheOuterOne() {
    project.shell("git init -q && git init -q lib");
    project
        .write(".gitignore", "lib/")
        .write("lib/a.txt", "")
        .rules("include = 'lib'")
        .write(
            "lib/jbuild.toml",
            "gitignore = true\n[rule.c]\nfrom = '*.txt'\nto = '*.out'\nstep = 'copy'");
    assertThat(project.build().ran()).containsExactly("lib/a.out");
  }

  @Test
  void aRelativeEntryOfThePathCountsFromTheWorkingFolder() {
    project
        .rules("include = 'lib'")
        .script("lib/bin/gen", "echo 1")
        .write(
            "lib/jbuild.toml",
            "[rule.x]\nto = 'x'\nenv = { PATH = 'bin:/usr/bin:/bin' }\nrun = 'gen > {{out}}'")
        .build()
        .ran();
    assertThat(project.script("lib/bin/gen", "echo 2").build().ran()).containsExactly("lib/x");
  }

  @Test
  void theOnlyCopyOfASourceInAHiddenFolderIsKept() {
    needs("strace");
    project
        .rules("include = '.lib'")
        .write(".lib/notes", "mine")
        .write(
            ".lib/jbuild.toml",
            "[rule.x]\nto = 'out'\ntrace = true\nrun = 'cat notes > out; : > notes'")
        .build()
        .ran();
    project.clean();
    assertThat(project.shell("grep -rlx mine .")).isNotBlank();
  }

  @Test
  void aWatchInAFolderThatIsNoLongerIncludedSaysSoAndPrunesNothing() throws IOException {
    lib(project, "lib/").rules("include = 'lib'");
    try (Session session = in("lib").open(new ArrayList<>(), "-w")) {
      session.build();
      project.rules("[rule.top]\nto = 'top'\nrun = 'touch {{out}}'");
      session.changed("jbuild.toml");
      assertThat(session.build()).isEqualTo(RoundResult.BAD_REQUEST);
    }
    assertThat(project.path("top")).doesNotExist();
    assertThat(project.path("lib/all.list")).exists();
  }
}
