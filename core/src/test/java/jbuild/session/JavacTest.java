package jbuild.session;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.jar.JarFile;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JavacTest extends ProjectCase {
  private static final String MODULES =
      """
      [rule.lib]
      from = "lib/**"
      to = "out/%s"
      step = "javac"
      [rule.app]
      from = "app/**"
      to = "out/app.jar"
      step = "javac"
      classpath = "lib"
      """;

  @BeforeEach
  void writeModules() {
    project.rules(MODULES.formatted("lib/"));
    project.write(
        "lib/l/Lib.java",
        "package l; public class Lib extends Base { public static final int N = 1; public static int f() { return 1; } /*more*/ }");
    project.write("lib/l/Base.java", "package l; class Base { public static void inherited() {} }");
    project.write(
        "app/a/App.java",
        "package a; public class App { public static void main(String[] x) { System.exit(l.Lib.N + l.Lib.f()); } }");
  }

  @ParameterizedTest
  @ValueSource(strings = {"lib/", "lib.jar"})
  void aModuleRecompilesOnlyForSignaturesAndConstants(String lib) {
    String made = "out/" + lib;
    project.rules(MODULES.formatted(lib)).build().ran();
    assertThat(
            project
                .edit(
                    "lib/l/Lib.java", "return 1;", "Runnable r = () -> new Object() {}; return 2;")
                .build()
                .ran())
        .containsExactly(made);
    assertThat(
            project
                .edit(
                    "lib/l/Lib.java",
                    "/*more*/",
                    "private int p; void hidden() {} private class In {} /*more*/")
                .write("lib/l/Other.java", "package l; class Other {}")
                .build()
                .ran())
        .containsExactly(made);
    assertThat(project.edit("lib/l/Lib.java", "N = 1", "N = 2").build().ran())
        .containsExactlyInAnyOrder(made, "out/app.jar");
    assertThat(project.edit("lib/l/Base.java", "inherited()", "inherited(int i)").build().ran())
        .containsExactlyInAnyOrder(made, "out/app.jar");
    assertThat(project.build().ran()).isEmpty();
  }

  @Test
  void aModuleInTheSamePackageSeesWhatThatHides() {
    project.write("app/l/LibTest.java", "package l; class LibTest {}").build().ran();
    assertThat(project.edit("lib/l/Lib.java", "/*more*/", "void hidden() {}").build().ran())
        .contains("out/app.jar");
  }

  @Test
  void classesOfRemovedSourcesDisappearAndResourcesGoAlong() {
    project
        .write("lib/l/Gone.java", "package l; class Gone { class In {} }")
        .write("lib/l/a.txt", "a")
        .build()
        .ran();
    assertThat(project.path("out/lib/l").toFile().list()).contains("Gone$In.class", "a.txt");
    project.delete("lib/l/Gone.java").build().ran();
    assertThat(project.path("out/lib/l").toFile().list())
        .containsExactlyInAnyOrder("Lib.class", "Base.class", "a.txt");
  }

  @Test
  void aJarIsTheSameEachTimeAndNamesItsMainClass() throws IOException {
    project.build().ran();
    byte[] first = Files.readAllBytes(project.path("out/app.jar"));
    project.delete("out").build().ran();
    assertThat(project.path("out/app.jar")).hasBinaryContent(first);
    try (JarFile jar = new JarFile(project.path("out/app.jar").toFile())) {
      assertThat(jar.getManifest().getMainAttributes().getValue("Main-Class")).isEqualTo("a.App");
    }
  }

  @Test
  void modulesAreCompiledOnTheModulePath() {
    project
        .write("lib/module-info.java", "module lib { exports l; }")
        .write("app/module-info.java", "module app { requires lib; }")
        .build()
        .ran();
    assertThat(project.write("lib/module-info.java", "module lib {}").build().output())
        .contains("package l is not visible");
  }

  @Test
  void anErrorHasItsFileAndLineAndABadOptionIsNamed() {
    assertThat(project.edit("lib/l/Lib.java", "return 1;", "\nreturn x;").build().output())
        .startsWith("lib/l/Lib.java:2: error: cannot find symbol");
    project.edit("lib/l/Lib.java", "return x;", "return 1;");
    assertThat(
            project
                .rules(MODULES.formatted("lib/") + "options = '--nonsense'")
                .build()
                .errors(RoundResult.FAILED))
        .contains("--nonsense")
        .doesNotContain("Exception");
  }
}
