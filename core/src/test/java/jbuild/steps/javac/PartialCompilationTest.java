package jbuild.steps.javac;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import jbuild.session.TestProject;
import org.junit.jupiter.api.Test;

class PartialCompilationTest extends ModuleCase {
  @Test
  void aBodyIsCompiledAloneAndASignatureWithThoseThatCanTell() throws IOException {
    source("a/A", "public class A { public int f(long x) { return 1; } }");
    source("a/B", "public class B { public static A a() { return null; } }");
    source("a/C", "class C { private A a; int g() { return B.a().f(1); } }");
    source("a/D", "class D { int g() { return B.a().f(1); } }");
    source("a/E", "class E { C c; /* not A */ }");
    assertThat(build()).containsExactly("all");
    edit("a/A", "return 1;", "return List.of().size();");
    assertThat(build()).containsExactly("failed");
    edit("a/A", "public class", "import java.util.List;\n/** Mended. */ public class");
    assertThat(build()).containsExactly("A");
    edit("a/A", "long x", "int x");
    assertThat(build()).containsExactlyInAnyOrder("A", "B", "C", "D");
  }

  @Test
  void anErrorThatNoSourceHasByItselfIsStillFound() throws IOException {
    source("a/A", "class A { class In {} }");
    source("only/B", "public class B {}");
    source("a/C", "import only.*; class C {}");
    build();
    source("a/D", "class D {} class A {}");
    assertThat(build()).containsExactly("failed");
    project.delete("src/a/D.java");
    edit("only/B", "package only;", "package a; // It was in package only;");
    assertThat(build()).containsExactly("failed");
  }

  @Test
  void supertypesAreReadFromTheirSources() throws IOException {
    options("-g", "-parameters");
    source("a/Base", "class Base { Base(final int size) {} }");
    source("a/Sink", "interface Sink<T> { void put(T t); }");
    source("a/Texts", "interface Texts extends Sink<String> { void put(String t); }");
    source("a/A", "class A { void f() { /*body*/ } }");
    build();
    edit("a/A", "/*body*/", "new Base(1) {}; Texts texts = text -> {};");
    assertThat(build()).containsExactlyInAnyOrder("A", "Base", "Sink", "Texts");
  }

  @Test
  void constantsThatComeToFormACycleAreConstantsNoMore() throws IOException {
    source("a/A", "class A { static final int X = 1; }");
    source(
        "a/B",
        "import static a.A.*; class B { private static final int P = X; static final int Y = P; }");
    source("a/C", "class C { static final int Z = B.Y; }");
    build();
    edit("a/A", "1", "C.Z");
    assertThat(build()).containsExactlyInAnyOrder("A", "B", "C");
  }

  @Test
  void aConstantThatIsDeclaredAheadOfAnArrayIsFollowed() throws IOException {
    source("a/A", "class A { static final int N = 1; }");
    source(
        "a/B", "class B { private static final int P = A.N, q[] = {}; static final int Y = P; }");
    source("a/C", "class C { int z = B.Y; }");
    build();
    edit("a/A", "1", "2");
    assertThat(build()).containsExactlyInAnyOrder("A", "B", "C");
  }

  @Test
  void theWarningsOfOtherSourcesAreStillPrinted() throws IOException {
    options("-Xlint:rawtypes");
    source(
        "a/A",
        "class A {\n java.util.List raw;\n int f() { return new java.util.Date().getDay(); } }");
    source(
        "a/B",
        "class B {\n java.util.Set raw;\n int f() { return new java.util.Date().getDay(); } }");
    build();
    edit("a/A", "class A {", "\n\nclass A {");
    assertThat(build()).containsExactly("A");
    assertThat(printed).contains("A.java:5:", "B.java:3:", "Some input files", "2 warnings");
    edit("a/A", "getDay", "hashCode");
    assertThat(build()).containsExactly("all");
    assertThat(printed).contains("B.java uses");
    edit("z/Filler1", "{}", "{ sun.misc.Unsafe unsafe; }");
    assertThat(build()).containsExactly("all");
  }

  @Test
  void anInferredIntersectionTypeHasAllCompiled() throws IOException {
    options("-g");
    source("a/I", "interface I {}");
    source("a/J", "interface J {}");
    source("a/X", "abstract class X implements J, I {}");
    source("a/Y", "abstract class Y implements J, I {}");
    source("a/A", "class A { void e() { /*first*/ } }");
    source(
        "a/B",
        "class B { void f(boolean b, X x, Y y) { var either = b ? x : y; either.hashCode(); } }");
    build();
    edit("a/B", "hashCode", "toString");
    assertThat(build()).containsExactly("all");
    edit("a/X", "J, I", "java.util.zip.Checksum, java.security.Principal");
    edit("a/Y", "J, I", "java.util.zip.Checksum, java.security.Principal");
    build();
    edit("a/A", "/*first*/", "java.security.Principal principal;");
    assertThat(build()).containsExactly("all");
  }

  @Test
  void otherOptionsOrSignaturesOnTheClassPathHaveAllCompiled() throws IOException {
    library("public class L { public static final int N = 1; }");
    source("a/A", "class A { int f() { return l.L.N; } }");
    build();
    library("public class L { public static final int N = 2; }");
    assertThat(build()).containsExactly("all");
    options("-g:none");
    assertThat(build()).containsExactly("all");
    options("-Xdoclint:syntax");
    build();
    edit("a/A", "return", "return 1 +");
    assertThat(build()).containsExactly("all");
  }

  @Test
  void aLibraryThatLeadsBackIntoTheModuleHasAllCompiled() throws IOException {
    new TestProject(scratch.resolve("library"))
        .write("l/Own.java", "package l; public class Own { public static final int N = 1; }");
    library("public class L extends Own {}");
    source("l/Own", "public class Own { public static final int N = 2; }");
    source("a/A", "class A { int f() { return l.L.N; } }");
    build();
    edit("l/Own", "2", "3");
    assertThat(build()).containsExactly("all");
  }

  private void library(String text) throws IOException {
    TestProject library = new TestProject(scratch.resolve("library"));
    library.write("l/L.java", "package l; " + text);
    library.rules("[rule.l]\nfrom = '**/*.java'\nto = 'l.jar'\nstep = 'javac'").build().ran();
    Files.createDirectories(project.path("lib"));
    Files.write(project.path("lib/library.jar"), Files.readAllBytes(library.path("l.jar")));
  }
}
