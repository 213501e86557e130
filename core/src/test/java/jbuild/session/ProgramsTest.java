package jbuild.session;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The programs that a command reaches through interpreters, wrappers and cd. */
class ProgramsTest extends ProjectCase {
  private TestProject running(String command) {
    return project.rules("[rule.r]\nto = 'out'\nrun = '''" + command + " > {{out}}'''\n");
  }

  private void buildsQuietly(String... jobs) {
    TestProject.Result result = project.build();
    assertThat(result.ran()).containsExactly(jobs);
    assertThat(result.warnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sh sub/gen",
        "(cd sub && true); sub/gen",
        "2>/dev/null sub/gen",
        "env A=1 sub/gen",
        "(cd sub && ./gen)",
        "ls > /dev/null; chmod +x sub/gen && sh sub/gen"
      })
  void anEditOfTheProgramRerunsTheJob(String command) {
    running(command).script("sub/gen", "echo one");
    buildsQuietly("out");
    buildsQuietly();
    project.edit("sub/gen", "one", "two");
    buildsQuietly("out");
    assertThat(project.read("out")).isEqualTo("two\n");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "echo echo $$ > t.sh; sh t.sh",
        "./make-script; sh t.sh",
        "./make-script; sh t.sh > log; rm t.sh; cat log",
        "test ! -f t.sh || . ./t.sh; ./make-script"
      })
  void aScriptThatTheJobWritesIsNoInput(String command) {
    running(command).script("make-script", "echo echo $$ > t.sh");
    buildsQuietly("out");
    buildsQuietly();
    assertThat(project.build("-B").warnings()).isEmpty();
    buildsQuietly();
  }

  @Test
  void aFailureBeforeTheScriptIsWrittenDoesNotMakeItAnInput() {
    running("./make-script; sh t.sh").script("make-script", "echo echo $$ > t.sh");
    buildsQuietly("out");
    assertThat(project.edit("make-script", "echo echo", "exit 1; echo echo").build().failed())
        .containsExactly("out");
    project.edit("make-script", "exit 1; ", "");
    buildsQuietly("out");
    buildsQuietly();
  }

  @Test
  void anEditOfALaterScriptDuringTheRunIsNotLost() {
    running("sh first.sh; sh gen.sh > log; sh last.sh; cat log").write("gen.sh", "echo one");
    project.write("first.sh", "").write("last.sh", "test ! -f saved || mv saved gen.sh");
    buildsQuietly("out");
    project.write("gen.sh", "echo two").write("saved", "echo three");
    assertThat(project.build().warnings()).singleElement().asString().startsWith("gen.sh changed");
    buildsQuietly("out");
    assertThat(project.read("out")).isEqualTo("three\n");
  }

  @Test
  void aScriptThatARuleMakesIsBuiltFirst() {
    project.write("gen.in", "echo one");
    project.rules(
        """
        default = ['r']
        [rule.r]
        to = 'out'
        run = 'ls > /dev/null; sh gen.sh > {{out}}'
        [rule.script]
        from = 'gen.in'
        to = 'gen.sh'
        step = 'copy'
        """);
    buildsQuietly("gen.sh", "out");
    project.write("gen.in", "echo two");
    buildsQuietly("gen.sh", "out");
  }

  @ParameterizedTest
  @ValueSource(strings = {"'r'", "'o*'", "'{{name}}'", "'{{out.dir}}/out'", "'all'"})
  void aScriptThatIsMadeFromTheJobsOutputClosesNoCycle(String needs) {
    project.rules(
        """
        [vars]
        name = 'out'
        [rule.r]
        to = 'out'
        run = 'test ! -f later.sh || . ./later.sh; echo true > {{out}}'
        [task.all]
        needs = 'r'
        [rule.later]
        to = 'later.sh'
        run = 'cp out {{out}}'
        needs ="""
            + needs);
    buildsQuietly("out", "later.sh");
    buildsQuietly();
  }

  @Test
  void aScriptThatTheJobsOwnProgramMakesClosesNoCycle() {
    project.script("tool.in", "echo true");
    project.rules(
        """
        [rule.tool]
        to = 'tool'
        run = 'test ! -f later.sh || . ./later.sh; cp tool.in {{out}}'
        [rule.later]
        to = 'later.sh'
        run = './tool > {{out}}'
        """);
    buildsQuietly("tool", "later.sh");
  }

  @Test
  void anExportedListIsOneValue() {
    project.rules(
        "[vars]\nflags = ['-O2', '-g']\n[rule.r]\nto = 'out'\n"
            + "run = 'export CFLAGS={{flags}}; printenv CFLAGS > {{out}}'");
    buildsQuietly("out");
    assertThat(project.read("out")).isEqualTo("-O2 -g\n");
  }

  @Test
  void commandsInJavaCountTheirScriptsButNotThoseThatTheActionWrites() {
    project.write("a.sh", "echo a1").write("sub/b.sh", "echo b1").write("version", "1");
    project.write(
        "Build.java",
        """
        import java.nio.file.Files;
        public class Build implements jbuild.api.BuildFile {
          public void define(jbuild.api.Rules rules) {
            rules.rule("a").to("a").run(job -> job.command("sh", job.path("a.sh")).stdoutTo("a").run());
            rules.rule("b").to("b").run(job -> job.shell("env sh b.sh").cwd("sub").stdoutTo("b").run());
            rules.rule("own").to("own").needs("version").run(job -> {
              Files.writeString(job.path("kept.sh"), "echo " + System.nanoTime());
              Files.writeString(job.path("gone.sh"), "echo " + System.nanoTime());
              job.command("sh", "kept.sh").run();
              job.command("sh", "gone.sh").stdoutTo("own").run();
              Files.delete(job.path("gone.sh"));
            });
          }
        }
        """);
    assertThat(project.build().ran()).hasSize(3);
    project.edit("a.sh", "1", "2");
    buildsQuietly("a");
    project.edit("sub/b.sh", "1", "2");
    buildsQuietly("b");
    project.write("version", "2");
    buildsQuietly("own");
    buildsQuietly();
  }
}
