package jbuild.session;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ActionsTest extends ProjectCase {
  @Test
  void aChangedCommandRerunsItsRuleAndHelpRerunsNothing() {
    project.rules(PAGES + "[rule.b]\nto = 'b'\nrun = 'echo 1 > b'\n").write("src/a.md", "").build();
    assertThat(project.edit("jbuild.toml", "echo 1", "echo 2").build().ran()).containsExactly("b");
    project.edit("jbuild.toml", "[rule.b]", "help = 'x'\ntimeout = '9s'\n# note\n[rule.renamed]");
    assertThat(project.build().ran()).isEmpty();
    assertThat(project.build("-B").ran()).hasSize(2);
  }

  @Test
  void aJobDependsOnJustTheVariablesThatItUses() {
    project.rules(
        """
        [vars]
        mode = "debug"
        who = { env = "JBUILD_TEST_UNSET", default = "a 'b c'", split = true }
        flags = { by = "mode", debug = ["-g"], release = ["-O2", "-s"], default = ["-g"] }
        answer = { run = "echo x >> asked; echo 42" }
        unused = { run = "false" }
        [rule.a]
        to = "a"
        run = "printf '[%s]' {{flags}} {{answer}} > a"
        [rule.b]
        to = "b"
        run = "printf '[%s]' {{who}} {{answer}} > b"
        """);
    project.build();
    assertThat(project.files(""))
        .contains(
            Map.entry("a", "[-g][42]"), Map.entry("b", "[a][b c][42]"), Map.entry("asked", "x\n"));
    assertThat(project.build("mode=other").ran()).isEmpty();
    assertThat(project.build("mode=release").ran()).containsExactly("a");
    assertThat(project.build("mode=release", "who=").ran()).containsExactly("b");
    assertThat(project.read("a") + project.read("b")).isEqualTo("[-O2][-s][42][42]");
  }

  @Test
  void placeholdersHavePartsAndFollowTheWorkingFolder() {
    project.rules(
        """
        [rule.r]
        from = "src/**/*.c"
        to = ["o/**/*.x", "o/**/*.y"]
        cwd = "src"
        env = { WHAT = "{{1}}:{{2}}" }
        run = ["echo {{in}} {{in.dir}} {{in.name}} {{out.2.stem}} $WHAT > {{out.1}}", "touch {{out.2}}"]
        """);
    project.write("src/d/a.b.c", "").build().ran();
    assertThat(project.read("o/d/a.b.x")).isEqualTo("d/a.b.c d a.b.c a.b d:a.b\n");
    assertThat(project.delete("o/d/a.b.y").build().ran()).containsExactly("o/d/a.b.x");
  }

  @Test
  void aCommandsOwnProgramIsAnInput() {
    project.rules(
        """
        [rule.a]
        to = "a"
        run = "./tool > a"
        [rule.b]
        to = "b"
        env = { PATH = "first:second:/usr/bin:/bin" }
        run = "found > b"
        """);
    project.script("tool", "echo 1").script("second/found", "echo 1").build();
    assertThat(project.script("tool", "echo 2").build().ran()).containsExactly("a");
    assertThat(project.script("first/found", "echo 3").build().ran()).containsExactly("b");
    assertThat(project.read("b")).isEqualTo("3\n");
  }

  @Test
  void aDepfileNamesInputsThatMayLaterGo() {
    project.rules(
        """
        [rule.r]
        from = "sub/main"
        to = "o/out"
        cwd = "sub"
        depfile = "{{out}}.d"
        run = "echo out: $(cat {{in}}) > {{out}}.d; cat $(cat {{in}}) > {{out}}"
        """);
    project.write("sub/main", "a b").write("sub/a", "1").write("sub/b", "2").build();
    assertThat(project.write("sub/b", "3").build().ran()).containsExactly("o/out");
    assertThat(project.write("sub/main", "a").delete("sub/b").build().ran())
        .containsExactly("o/out");
    assertThat(project.build().ran()).isEmpty();
    project.clean();
    assertThat(project.path("o")).doesNotExist();
  }

  @Test
  void aJobThatTurnsOutToHaveReadAStaleGeneratedFileRunsAgain() {
    project.rules(
        """
        [rule.gen]
        from = "gen.in"
        to = "gen"
        step = "copy"
        [rule.r]
        from = "main"
        to = "out"
        depfile = "out.d"
        run = "echo out: gen > out.d; cat main gen > out"
        """);
    project.write("gen.in", "1").write("main", "a").build("gen");
    project.write("gen.in", "2").build("out").ran();
    assertThat(project.read("out")).isEqualTo("a2");
    assertThat(project.build().ran()).isEmpty();
  }

  @Test
  void anInputEditedAndPutBackWhileItsJobRunsLeavesTheJobDirty() {
    project.rules("[rule.r]\nfrom = 'in'\nto = 'out'\nrun = 'sh meddle'").write("in", "real");
    project.write("meddle", "printf fake > in; cp in out; printf real > in");
    assertThat(project.build().warnings())
        .singleElement()
        .asString()
        .startsWith("in changed while out");
    project.write("meddle", "cp in out").build();
    assertThat(project.read("out")).isEqualTo("real");
  }

  @Test
  void linksAsOutputsSettleAtOnce() {
    project.rules(
        "[rule.hard]\nfrom = 'in'\nto = 'h'\nrun = 'ln in h'\n[rule.soft]\nfrom = 'other'\nto = 's'\nrun = 'ln -s other s'");
    project.write("in", "1").write("other", "1").build();
    assertThat(project.build().ran()).isEmpty();
    TestProject.Result result = project.write("other", "2").build();
    assertThat(result.ran()).containsExactly("s");
    assertThat(result.warnings()).isEmpty();
  }

  @Test
  void afterOrdersButRerunsNothing() {
    project
        .rules(PAGES + "[rule.z]\nto = 'z'\nafter = 'pages'\nrun = 'cp out/a.html z'")
        .write("src/a.md", "1");
    assertThat(project.build("z").ran()).containsExactly("out/a.html", "z");
    assertThat(project.write("src/a.md", "2").build("z").ran()).containsExactly("out/a.html");
  }

  @Test
  void tasksRunWhenAskedAliasesNeverAndOnceOnlyAfterAChange() {
    project.rules(
        PAGES
            + """
            [task.say]
            needs = "pages"
            run = "printf '[%s]' {{args}}"
            [task.send]
            needs = "alias"
            once = true
            run = "true"
            [task.alias]
            needs = "out/a.html"
            [rule.later]
            needs = "say"
            to = "later"
            run = "touch later"
            """);
    assertThat(project.write("src/a.md", "1").build("say", "--", "a b", "c").output())
        .isEqualTo("[a b][c]");
    assertThat(project.build("later", "send").ran())
        .containsExactlyInAnyOrder("say", "later", "send");
    assertThat(project.build("later", "send", "alias").ran()).containsExactly("say");
    assertThat(project.write("src/a.md", "2").build("later", "send").ran())
        .containsExactlyInAnyOrder("out/a.html", "say", "later", "send");
  }

  @Test
  void retriesStartFromCleanOutputs() {
    project.rules(
        "[rule.r]\nto = 'out'\nretries = 2\nrun = 'echo x >> out; echo x >> tries; test $(wc -l < tries) = 3'");
    assertThat(project.build().ran()).containsExactly("out");
    assertThat(project.read("out")).isEqualTo("x\n");
  }

  @Test
  void aTimeoutEndsTheWholeTree() {
    project.rules("[task.t]\ntimeout = '500ms'\nrun = '(sleep 600 & echo $! > pid); sleep 600'");
    assertThat(project.build("t").errors(RoundResult.FAILED))
        .isEqualTo("it was stopped at its timeout of 500 ms");
    assertThat(
            ProcessHandle.of(Long.parseLong(project.read("pid").strip()))
                .flatMap(p -> p.info().command()))
        .isEmpty();
  }

  @Test
  void aChildThatKeepsThePipeDoesNotKeepTheJob() {
    project.rules("[task.t]\nrun = 'sleep 600 & echo $! > pid; echo said'");
    assertThat(project.build("t").output()).isEqualTo("said\n");
    assertThat(
            ProcessHandle.of(Long.parseLong(project.read("pid").strip())).orElseThrow().destroy())
        .isTrue();
  }

  @Test
  void aPoolRunsOneAtATime() {
    project.rules(
        "[pools]\none = 1\n[rule.r]\nfrom = '*.in'\nto = '*.out'\npool = 'one'\nrun = 'mkdir busy; cp {{in}} {{out}}; rmdir busy'");
    IntStream.range(0, 20).forEach(i -> project.write(i + ".in", ""));
    assertThat(project.build("-j8").ran()).hasSize(20);
  }

  @Test
  void aFailedJobStaysFailedAndItsSiblingsWorkIsKept() {
    project.rules(PAGES.replace("cp {{in}} {{out}}", "cp {{in}} {{out}}; grep -q good {{in}}"));
    project.write("src/a.md", "bad").write("src/b.md", "good");
    assertThat(project.build("-j1").succeeded()).isEmpty();
    assertThat(project.build("-k").succeeded()).containsExactly("out/b.html");
    assertThat(project.build("-k").failed()).containsExactly("out/a.html");
    assertThat(project.write("src/a.md", "good").build().ran()).containsExactly("out/a.html");
  }

  @Test
  void aDryRunSaysWhatWouldRunAndChangesNothing() {
    project.rules(PAGES + "[rule.all]\nfrom = 'pages'\nto = 'all'\nrun = 'cat {{in}} > all'");
    assertThat(project.write("src/a.md", "").write("src/b.md", "").build("-n").wouldRun())
        .containsExactly("out/a.html", "out/b.html", "all");
    assertThat(project.path(".jbuild")).doesNotExist();
    project.build();
    Map<String, String> before = project.write("src/a.md", "new").delete("src/b.md").files("");
    assertThat(project.build("-n").wouldRun()).containsExactly("out/a.html", "all");
    assertThat(project.files("")).isEqualTo(before);
  }

  @Test
  void theCopyStepFillsAFolderAndKeepsTheExecutableBit() {
    project.rules("[rule.r]\nfrom = ['static', 'tool']\nto = 'site/'\nstep = 'copy'");
    project.write("static/d/a", "a").write("static/b", "b").script("tool", "").build();
    assertThat(project.path("site/tool")).isExecutable();
    project.delete("static/d").build();
    assertThat(project.files("site")).containsOnlyKeys("site/b", "site/tool");
    assertThat(project.path("site/d")).doesNotExist();
  }

  @Test
  void aDryRunDoesNotAskAVariableWhoseNeedsWouldBeBuilt() {
    project.rules(
        "[vars]\nv = { run = 'cat gen', needs = 'gen' }\n[rule.gen]\nto = 'gen'\nrun = 'touch gen'\n[rule.u]\nto = 'u'\nrun = 'echo {{v}} > u'");
    assertThat(project.build("-n", "u").wouldRun()).containsExactly("gen", "u");
  }
}
