package jbuild.session;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the javac step reads beyond the classes that its class path names. */
class ClassPathTest extends ProjectCase {
  private static String javac(String name, String to, String more) {
    return "[rule.%s]\nfrom = '%1$s-src/**'\nto = '%s'\nstep = 'javac'\n%s\n"
        .formatted(name, to, more);
  }

  @BeforeEach
  void writeSources() {
    project.write(
        "lib-src/l/Lib.java",
        "package l; public class Lib { public static final String N = \"one\"; int f() { return 1; } }");
    project.write("app-src/a/App.java", "package a; class App { String n = l.Lib.N; }");
  }

  private void aNewConstantIsCompiledIn() {
    project.edit("lib-src/l/Lib.java", "one", "two").build().ran();
    assertThat(project.read("out/app/a/App.class")).contains("two");
  }

  @Test
  void aJarInAFolderOnTheModulePathCountsWithItsAutomaticName() {
    project.write("lib-src/META-INF/MANIFEST.MF", "Automatic-Module-Name: first\n");
    project.write("app-src/module-info.java", "module app { requires first; }");
    project.rules(
        javac("lib", "mods/lib.jar", "") + javac("app", "out/app/", "classpath = 'mods'"));
    project.build().ran();
    aNewConstantIsCompiledIn();
    assertThat(project.edit("lib-src/l/Lib.java", "return 1", "return 2").build().ran())
        .containsExactly("mods/lib.jar");
    assertThat(project.edit("lib-src/META-INF/MANIFEST.MF", "first", "second").build().output())
        .contains("module not found: first");
  }

  @ParameterizedTest
  @ValueSource(strings = {"deep/my lib.jar", "deep/classes/"})
  void whatAManifestNamesCountsAndClosesNoCycle(String lib) {
    project.write("outer-src/META-INF/MANIFEST.MF", "Class-Path: absent.jar . app/ inner.jar\n");
    project.write(
        "inner-src/META-INF/MANIFEST.MF",
        "Class-Path: outer.jar later.jar ../" + lib.replace(" ", "%20") + "\n");
    project.write("later-src/empty", "");
    project.rules(
        javac("app", "out/app/", "classpath = 'outer'")
            + javac("outer", "out/outer.jar", "")
            + javac("inner", "out/inner.jar", "")
            + javac("later", "out/later.jar", "needs = 'app'")
            + javac("lib", lib, ""));
    project.build().ran();
    assertThat(project.build().ran()).isEmpty();
    aNewConstantIsCompiledIn();
  }

  @Test
  void twoStepsThatFindEachOtherThroughAManifestCloseNoCycle() {
    project.write("outer-src/META-INF/MANIFEST.MF", "Class-Path: a.jar b.jar\n");
    project.write("a-src/A.java", "class A {}").write("b-src/B.java", "class B {}");
    project.rules(
        javac("outer", "outer.jar", "")
            + javac("a", "a.jar", "classpath = 'outer'")
            + javac("b", "b.jar", "classpath = 'outer'"));
    assertThat(project.build().ran()).containsExactly("outer.jar", "a.jar", "b.jar");
  }

  @Test
  void aProcessorAddsToResourcesAndLosesNoService() {
    project.write("proc-src/META-INF/services/javax.annotation.processing.Processor", "Adder\n");
    project.write(
        "proc-src/Adder.java",
        """
        import java.io.*;
        import java.util.Set;
        import javax.annotation.processing.*;
        import javax.lang.model.element.TypeElement;
        import static javax.tools.StandardLocation.CLASS_OUTPUT;

        @SupportedAnnotationTypes("*")
        public class Adder extends AbstractProcessor {
          public boolean process(Set<? extends TypeElement> types, RoundEnvironment round) {
            if (round.processingOver()) {
              Filer filer = processingEnv.getFiler();
              try {
                String old = filer.getResource(CLASS_OUTPUT, "", "META-INF/services/a").getCharContent(true).toString();
                filer.createResource(CLASS_OUTPUT, "", "META-INF/services/a").openWriter().append(old + "Made\\n").close();
                filer.createResource(CLASS_OUTPUT, "", "META-INF/services/b").openWriter().append("Made\\n").close();
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            }
            return false;
          }
        }
        """);
    project.write("lib-src/META-INF/services/a", "Typed\n");
    project.write("lib-src/META-INF/services/b", "Typed");
    // From Java 23 on, javac runs only the processors that it is asked to.
    project.rules(
        javac("proc", "proc.jar", "")
            + javac("lib", "out/", "classpath = 'proc'\noptions = ['-processor', 'Adder']"));
    project.build().ran();
    assertThat(project.files("out/META-INF").values())
        .containsExactly("Typed\nMade\n", "Typed\nMade\n");
  }
}
