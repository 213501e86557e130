package jbuild.buildjava;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import jbuild.event.Event;
import jbuild.session.RoundResult;
import jbuild.session.Session;
import jbuild.session.TestProject;
import org.junit.jupiter.api.Test;

class JavaRulesTest extends JavaCase {
  @Test
  void dependenciesAreWhatTheActionAsksFor() throws IOException {
    java(
        """
        rules.rule("titles").from("posts/*.md").to("tmp/*.title")
            .run(job -> job.write(job.out(), job.read(job.in()).lines().findFirst().orElse("")));
        rules.rule("index").to("public/index.txt").run(job -> {
          List<Path> titles = job.glob("tmp/*.title");
          job.need(titles);
          job.write(job.out(), String.join("\\n", titles.stream().map(job::read).toList()));
        });
        """);
    project.write("posts/a.md", "A\nold").write("posts/b.md", "B").build("index");
    assertThat(project.read("public/index.txt")).isEqualTo("A\nB");
    FileTime written = Files.getLastModifiedTime(project.path("tmp/a.title"));
    assertThat(project.write("posts/a.md", "A\nnew").build().ran()).containsExactly("tmp/a.title");
    assertThat(Files.getLastModifiedTime(project.path("tmp/a.title"))).isEqualTo(written);
    assertThat(project.delete("posts/a.md").build().ran()).containsExactly("public/index.txt");
  }

  @Test
  void itSharesOneGraphAndItsVariablesWithTheTomlFile() {
    project.rules(
        "[vars]\nwho = 'toml'\n[rule.a]\nto = 'a'\nrun = 'echo {{mode}} > a'\n[rule.c]\nfrom = 'b'\nto = 'c.txt'\nstep = 'copy'");
    java(
        """
        String mode = rules.var("mode", "debug");
        rules.rule("b").from("a").to(mode + "/b").run(job -> job.write(job.out(), job.read(job.in()) + job.var("who") + job.var("host", "")));
        """);
    assertThat(project.build().ran()).containsExactly("a", "debug/b", "c.txt");
    project.build("mode=release", "host=!").ran();
    assertThat(project.read("c.txt")).isEqualTo("release\ntoml!");
    assertThat(project.path("debug/b")).exists();
    assertThat(project.build("hots=x").errors(RoundResult.BAD_REQUEST))
        .endsWith("Did you mean \"host\"?");
  }

  @Test
  void whatWasLookedForInVainAndWhatWasListedAreTracked() {
    java(
        "rules.rule(\"r\").to(\"out\").run(job -> job.write(job.out(), job.exists(\"x\") + \" \" + job.folders(\"inc\").size()));");
    project.build();
    assertThat(project.write("x", "1").build().ran()).containsExactly("out");
    assertThat(project.write("x", "2").write("inc/file", "").build().ran()).isEmpty();
    project.write("inc/d/file", "").build();
    assertThat(project.read("out")).isEqualTo("true 1");
  }

  @Test
  void aPredicateChoosesARule() {
    java(
        "rules.rule(\"r\").matching(name -> name.matches(\"n[0-9]+\")).run(job -> job.write(job.out(), job.match(1)));");
    assertThat(project.build("n12").ran()).containsExactly("n12");
    assertThat(project.build("nx").roundResult()).isEqualTo(RoundResult.BAD_REQUEST);
  }

  @Test
  void anOraclesUsersRerunOnlyWhenItsAnswerDiffers() {
    java(
        """
        Oracle<Setting, List<String>> setting = rules.cachedOracle("setting", (context, wanted) -> {
          Files.writeString(context.path("asked"), "x", StandardOpenOption.CREATE, StandardOpenOption.APPEND);
          return context.read("settings").lines().filter(line -> line.startsWith(wanted.name())).toList();
        });
        Oracle<String, Long> size = rules.oracle("size", (context, name) -> Files.size(context.path(name)));
        for (String name : List.of("a", "b")) {
          rules.rule(name).to(name).run(job -> job.write(job.out(), job.ask(setting, new Setting(name)) + job.read("extra")));
        }
        rules.rule("c").to("c").run(job -> job.write(job.out(), "" + job.ask(size, "untracked")));
        """,
        "record Setting(String name) {}");
    project.write("settings", "a=1\nb=1").write("untracked", "1").write("extra", "").build();
    assertThat(project.write("settings", "a=1\nb=2").write("untracked", "2").build().ran())
        .containsExactly("b");
    assertThat(project.write("untracked", "22").write("extra", "!").build().ran())
        .containsExactlyInAnyOrder("a", "b", "c");
    assertThat(project.read("a") + project.read("c") + project.read("asked"))
        .isEqualTo("[a=1]!2xxxx");
  }

  @Test
  void aSharedValueIsComputedOnceAndOnlyWhenAJobRuns() {
    java(
        """
        Oracle<String, Supplier<String>> parsed = rules.shared("parsed", (context, name) -> {
          Files.writeString(context.path("asked"), "x", StandardOpenOption.CREATE, StandardOpenOption.APPEND);
          String text = context.read(name);
          return () -> text;
        });
        rules.rule("r").from("*.in").to("*.out").run(job -> job.write(job.out(), job.ask(parsed, "common").get()));
        """);
    project.write("common", "1").write("a.in", "").write("b.in", "").build();
    assertThat(project.build().ran()).isEmpty();
    assertThat(project.read("asked")).isEqualTo("x");
    assertThat(project.write("a.in", "new").build().ran()).containsExactly("a.out");
    assertThat(project.write("common", "2").build().ran()).hasSize(2);
    assertThat(project.read("asked") + project.read("b.out")).isEqualTo("xxx2");
  }

  @Test
  void alwaysRerunMeansEveryRoundThatARealChangeStarts() throws IOException {
    java(
        """
        rules.rule("now").to("now").run(job -> { job.alwaysRerun(); job.after("first"); job.write(job.out(), ""); });
        rules.rule("first").from("in").to("first").step("copy");
        """);
    project.write("in", "1").build();
    assertThat(project.build().ran()).containsExactly("now");
    List<Event> events = new ArrayList<>();
    try (Session session = project.open(events, "-w")) {
      session.build();
      events.clear();
      project.write("stray.log", "");
      session.changed("stray.log");
      session.build();
      assertThat(events).isEmpty();
      project.write("in", "2");
      session.changed("in");
      assertThat(new TestProject.Result(session.build(), events).ran())
          .containsExactlyInAnyOrder("first", "now");
    }
  }

  @Test
  void outputsDeclaredWhileRunningAreOwned() {
    java(
        """
        rules.rule("r").from("names").to("list").run(job -> {
          job.write(job.out(), "");
          for (String name : job.read(job.in()).split(" ")) {
            job.write("parts/" + name, name);
            job.command("touch", name + ".late").run();
            job.produces(name + ".late");
          }
        });
        """);
    project.write("names", "a b").build().ran();
    project.write("names", "b c").build().ran();
    assertThat(project.files(""))
        .containsOnlyKeys("Build.java", "names", "list", "parts/b", "parts/c", "b.late", "c.late");
    assertThat(project.delete("parts/b").build().ran()).containsExactly("list");
    project.clean();
    assertThat(project.files("")).containsOnlyKeys("Build.java", "names");
  }

  @Test
  void anActionLearnsFromADepfileAndWhichInputsChanged() {
    java(
        """
        rules.rule("log").from("*.in").to("log").run(job -> {
          for (Path file : job.changed(job.inputs())) {
            job.shell("echo $1 $2 >> log", file.getFileName(), job.var("v", "")).run();
          }
        });
        rules.rule("dep").to("dep").run(job -> {
          job.shell("cat header > dep; echo dep: header > dep.d").run();
          job.depfile("dep.d");
        });
        """);
    project.write("a.in", "").write("b.in", "").write("header", "1").build().ran();
    assertThat(project.write("b.in", "new").build().ran()).containsExactly("log");
    assertThat(project.read("log")).isEqualTo("a.in\nb.in\nb.in\n");
    assertThat(project.write("b.in", "newer").write("header", "2").build("v=1").ran())
        .containsExactlyInAnyOrder("log", "dep");
    assertThat(project.read("log")).isEqualTo("a.in 1\nb.in 1\n");
  }

  @Test
  void commandsTakeAndGiveAllThatTheyCan() {
    project.script("tools/tool", "echo tool $1").write("sub/text", "from a file");
    java(
        """
        rules.rule("r").to("out", "sent").env("GONE", "x").run(job -> {
          Command.Result both = job.shell("echo o; echo e >&2; exit 3").allowFailure().trim().capture();
          job.command("echo", List.of(1, 2)).stdoutTo("sent").run();
          job.write(job.out(), String.join("|",
              job.shell("basename \\"$PWD\\"; echo $A${GONE-}").cwd("sub").env("A", "a").unsetEnv("GONE").stdout(),
              job.command("tool", "a b").addPath("tools").trim().stdout(),
              job.command("cat").stdin("typed").echo().stdout(),
              job.command("cat").stdinFrom("sub/text").stdout(),
              job.shell("echo 1; echo 2 >&2").mergeErrors().stdout(),
              "" + job.shell("printf '\\\\377'").bytes()[0],
              "" + job.command("env").clearEnv().stdout().contains("PATH"),
              both.stdout() + both.stderr() + both.exitCode() + both.time().isNegative()));
        });
        """);
    assertThat(project.build().output()).isEqualTo("typed");
    assertThat(project.read("out"))
        .isEqualTo("sub\na\n|tool a b|typed|from a file|1\n2\n|-1|false|oe3false");
    assertThat(project.read("sent")).isEqualTo("1 2\n");
    assertThat(project.script("tools/tool", "echo new").build().ran()).containsExactly("out");
  }

  @Test
  void aFailedCommandShowsItsLineFolderCodeAndErrors() {
    java(
        """
        rules.task("a").run(job -> job.command("sh", "-c", "echo broken >&2; exit 4").capture());
        rules.task("b").run(job -> job.command("cd", "sub").run());
        rules.task("c").run(job -> job.command("sleep", 600).timeout(Duration.ofMillis(50)).run());
        rules.task("d").timeout(Duration.ofMillis(50)).retries(1).run(job -> new CountDownLatch(1).await());
        """);
    assertThat(project.build("a").errors(RoundResult.FAILED))
        .startsWith(
            "the command ended with exit code 4\n  command: sh -c 'echo broken >&2; exit 4'\n  folder: "
                + project.path("")
                + "\nbroken\n")
        .endsWith("(Build.java:3)");
    assertThat(project.build("b").errors(RoundResult.FAILED))
        .contains("no program \"cd\"", ".cwd(folder)");
    assertThat(project.build("c").errors(RoundResult.FAILED))
        .startsWith("the command was stopped after");
    assertThat(project.build("d").errors(RoundResult.FAILED))
        .isEqualTo("it was stopped at its timeout of 50 ms");
  }

  @Test
  void anExceptionShowsTheUsersFramesAndTheChainAndCleansUp() {
    project.write(
        "build-src/util/Texts.java",
        "package util;\npublic class Texts {\n  public static int parse(String text) { return Integer.parseInt(text); }\n}");
    java(
        """
        rules.rule("r").to("out").run(job -> {
          Files.writeString(job.path("where"), job.tempFile(".x").toString());
          job.onFailure(() -> job.log(Context.Level.WARNING, "cleaned"));
          job.retry(1, () -> util.Texts.parse("x"));
        });
        rules.task("all").run(job -> job.need("out"));
        """);
    TestProject.Result result = project.build("all");
    assertThat(result.errors(RoundResult.FAILED))
        .startsWith(
            "java.lang.NumberFormatException: For input string: \"x\"\n  at util.Texts.parse(build-src/util/Texts.java:3)\n  at Build.")
        .endsWith("(Build.java:6)\n  needed by task \"all\"")
        .doesNotContain("jbuild.", "java.base");
    assertThat(result.warnings()).containsExactly("cleaned");
    assertThat(result.output()).startsWith("trying again after");
    assertThat(Path.of(project.read("where"))).doesNotExist();
  }

  @Test
  void mistakesInTheFileGetTheirPlace() {
    assertThat(java("int x = \"\";").build().errors(RoundResult.BAD_REQUEST))
        .startsWith("Build.java:3:9: incompatible types")
        .endsWith("int x = \"\";\n        ^");
    assertThat(java("\nList.of().get(0);").build().errors(RoundResult.BAD_REQUEST))
        .startsWith("Build.java:4: java.lang.");
    assertThat(java("rules.rule(\"r\").to(\"x\");").build().errors(RoundResult.BAD_REQUEST))
        .startsWith("Build.java:3: rule \"r\" has neither run nor step.");
    assertThat(java("org.tomlj.Toml.parse(\"\");").build().errors(RoundResult.BAD_REQUEST))
        .contains("org.tomlj does not exist");
    assertThat(
            project.write("Build.java", "class Other {}").build().errors(RoundResult.BAD_REQUEST))
        .contains("public class Build implements");
  }

  @Test
  void anActionThatLeavesItsOldOutputUntouchedHasNotMadeIt() {
    java(
        "rules.rule(\"r\").to(\"out\").run(job -> { if (job.exists(\"flag\")) Files.writeString(job.out(), \"same\"); });");
    project.write("flag", "").build().ran();
    assertThat(project.build("-B").ran()).containsExactly("out");
    assertThat(project.delete("flag").build().errors(RoundResult.FAILED))
        .startsWith("it ran, but did not make out.");
  }

  @Test
  void aServiceWithoutATextIsAPlainTask() {
    assertThat(java("rules.task(\"t\").service(null).once(true).run(job -> {});").build("t").ran())
        .containsExactly("t");
  }
}
