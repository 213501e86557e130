package jbuild.it;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JavaTest extends ProgramCase {
  private static String build(String text) {
    return """
        public class Build implements jbuild.api.BuildFile {
          public void define(jbuild.api.Rules rules) {
            System.out.println("defining");
            rules.rule("a").to("a").run(job -> { System.out.println("printed"); job.write(job.out(), %s); });
            rules.rule("b").to("b").run(job -> job.write(job.out(), job.exists("x/y") ? job.read("x/y") : ""));
          }
        }
        """
        .formatted(text);
  }

  @Test
  void aWatchReloadsTheCodeAndOutlivesACompileError() throws Exception {
    project.save("Build.java", build("\"1\""));
    Jbuild watch = watch();
    project.save("Build.java", build("Texts.get()"));
    assertThat(watch.nextRound().ok()).isFalse();
    assertThat(watch.err()).contains("printed\n", "Build.java:4:", "cannot find symbol");
    project.save("build-src/Texts.java", "class Texts { static String get() { return \"2\"; } }");
    assertThat(watch.nextRound().ran()).containsExactly("a");
    project.save("x/y", "appeared");
    assertThat(watch.nextRound().ran()).containsExactly("b");
    assertThat(project.read("a") + project.read("b")).isEqualTo("2appeared");
  }

  @ParameterizedTest
  @ValueSource(strings = {"java.se", "java.base,java.sql"})
  void aJavaWithoutACompilerGetsAClearMessage(String modules) throws Exception {
    project.save("Build.java", build("\"\""));
    ProcessBuilder command = Jbuild.command(project.root());
    command.environment().put("JBUILD_JAVA_OPTS", "--limit-modules=" + modules);
    assertThat(start(command).exitsWith(2).err()).contains("has no compiler. Install a JDK");
  }
}
