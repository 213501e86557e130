package jbuild.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;

class RealToolsTest extends ProgramCase {
  @Test
  void aHeaderRecompilesJustItsUsersAndIdenticalObjectsRelinkNothing() throws Exception {
    needs("cc");
    project.rules(
        """
        [rule.objects]
        from = "src/*.c"
        to = "out/*.o"
        depfile = "{{out}}.d"
        run = "cc -Iinclude -MMD -MF {{out}}.d -c {{in}} -o {{out}}"
        [rule.app]
        from = "objects"
        to = "out/app"
        run = "cc {{in}} -o {{out}}"
        """);
    project
        .write("src/main.c", "int f(void); int main(void) { return f(); }")
        .write("include/spare/keep", "");
    project
        .write("src/f.c", "#include \"my f.h\"\nint f(void) { return N; }")
        .write("include/my f.h", "#define N 1");
    Jbuild watch = watch();
    project.save("include/my f.h", "#define N 2");
    assertThat(watch.nextRound().ran()).containsExactly("out/f.o", "out/app");
    project.save("include/my f.h", "#define N 2 /* two */");
    assertThat(watch.nextRound().ran()).containsExactly("out/f.o");

    project.save("include/my f.h", "#include \"spare/new.h\"");
    assertThat(watch.nextRound().jobs("failed")).containsExactly("out/f.o");
    project.save("include/spare/new.h", "#define N 3");
    assertThat(watch.nextRound().ran()).containsExactly("out/f.o", "out/app");
    start(new ProcessBuilder(project.path("out/app").toString())).exitsWith(3);
  }

  @Test
  void markdownGoesThroughPandocAsInACleanBuild() throws Exception {
    needs("pandoc");
    project
        .rules(PAGES.replace("cp {{in}} {{out}}", "pandoc {{in}} -o {{out}}"))
        .write("src/a.md", "# A")
        .write("src/d/b.md", "*b*");
    watch();
    project
        .write("src/c.md", "- c")
        .write("src/a.md", "# New")
        .move("src/d", "src/e")
        .delete("src/c.md")
        .write("src/f.md", "f");
    Map<String, String> clean = cleanBuild("src");
    assertThat(clean).containsEntry("out/e/b.html", "<p><em>b</em></p>\n").hasSize(3);
    Jbuild.eventually(() -> assertThat(project.files("out")).isEqualTo(clean));
  }
}
