package jbuild.depfile;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import jbuild.session.ProjectCase;
import jbuild.session.TestProject;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The depfiles of real programs, for an input with an awkward name. */
class DepfileToolsTest extends ProjectCase {
  private static final String ODD = "my dir/a#b$c:d e";

  static Stream<Arguments> tools() {
    String c = "#include \"" + ODD + "\"\n";
    return Stream.of(
        Arguments.of("gcc -MMD -MP -MF deps -c a.c -o out", "a.c", c, "int a;", "int b;"),
        Arguments.of("clang -MMD -MP -MF deps -c a.c -o out", "a.c", c, "int a;", "int b;"),
        Arguments.of("clang -MMD -MV -MF deps -c a.c -o out", "a.c", c, "int a;", "int b;"),
        Arguments.of(
            "gfortran -cpp -MMD -MF deps -c a.f90 -o out",
            "a.f90",
            "module m\ninclude '" + ODD + "'\nend module\n",
            "integer :: a",
            "integer :: b"),
        Arguments.of(
            "rustc --crate-type lib --emit dep-info=deps,metadata=out a.rs",
            "a.rs",
            "pub const A: &str = include_str!(\"" + ODD + "\");",
            "a",
            "b"),
        Arguments.of(
            "typst compile a.typ out -f pdf --ignore-system-fonts --deps deps --deps-format make",
            "a.typ",
            "#read(\"" + ODD + "\")",
            "a",
            "b"));
  }

  private void assertFollows(String command, String input, String first, String second) {
    needs(command.split(" ")[0]);
    project
        .rules("[rule.r]\nto = 'out'\ndepfile = 'deps'\nrun = '" + command + "'")
        .write(input, first);
    TestProject.Result result = project.settled().build();
    assertThat(result.ran()).containsExactly("out");
    assertThat(result.warnings()).isEmpty();
    assertThat(project.build().ran()).isEmpty();
    assertThat(project.write(input, second).build("-n").wouldRun()).containsExactly("out");
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("tools")
  void anEditOfAListedFileRerunsTheJob(
      String command, String source, String text, String first, String second) {
    project.write(source, text);
    assertFollows(command, ODD, first, second);
  }

  @Test
  void latexmkEscapesNothing() {
    project.write(
        "a.tex", "\\documentclass{article}\\begin{document}\\input{\"my dir/x y\"}\\end{document}");
    assertFollows("latexmk -pdf -deps-out=deps a.tex; cp a.pdf out", "my dir/x y.tex", "a", "b");
  }

  @Test
  void anImporterFollowsTheCompiledInterfaceOfItsModule() {
    needs("g++");
    project.rules(
        """
        [rule.module]
        from = 'm.cc'
        to = ['m.o', 'gcm.cache/m.gcm']
        depfile = 'm.d'
        run = 'g++ -std=c++20 -fmodules-ts -MMD -c {{in}}'
        [rule.importer]
        from = 'main.cc'
        to = 'main.o'
        after = 'module'
        depfile = 'main.d'
        run = 'g++ -std=c++20 -fmodules-ts -MMD -c {{in}}'
        """);
    project
        .write("m.cc", "export module m;\nexport inline constexpr int n = 1;\n")
        .write("main.cc", "import m;\nint main() { return n; }\n");
    TestProject.Result first = project.settled().build();
    assertThat(first.ran()).containsExactly("m.o", "main.o");
    assertThat(first.warnings()).isEmpty();
    assertThat(project.build().ran()).isEmpty();
    assertThat(project.edit("m.cc", "1", "2").build().ran()).containsExactly("m.o", "main.o");
  }

  @Test
  void anEntryThatLeadsToNoFileGetsAWarning() {
    project.rules(
        "[rule.r]\nto = 'out'\ndepfile = 'deps'\nrun = \"touch out; echo 'out: $(HEADERS) *.h' > deps\"");
    assertThat(project.build().warnings())
        .singleElement()
        .asString()
        .contains("deps lists what does not exist: $(HEADERS), *.h");
  }
}
