package jbuild.plan;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import jbuild.files.GitIgnore;
import jbuild.files.Names;
import jbuild.session.ProjectCase;
import jbuild.text.Choices;
import org.junit.jupiter.api.Test;

class GitIgnoreTest extends ProjectCase {
  private static final String COPY =
      "gitignore = true\n[rule.copy]\nfrom = '**/*.txt'\nto = 'out/**/*.txt'\nstep = 'copy'\n";

  @Test
  void wildcardsSkipIgnoredSourcesAndSeeOutputsThatAreIgnored() {
    project.rules(
        COPY + "[rule.all]\nfrom = 'out/**/*.txt'\nto = 'all'\nrun = 'cat {{in}} > {{out}}'");
    project
        .write(".gitignore", "\uFEFFout/\r\nvendor\r\n*.tmp.txt\r\n")
        .write("a/.gitignore", "!keep.tmp.txt\n");
    Stream.of("a/a.txt", "a/keep.tmp.txt", "a/b.tmp.txt", "vendor/c.txt")
        .forEach(name -> project.write(name, name + "\n"));
    project.build().ran();
    assertThat(project.read("all")).isEqualTo("a/a.txt\na/keep.tmp.txt\n");
  }

  @Test
  void aFileOrAFolderThatIsSpelledOutIsSeen() {
    project.rules(
        "gitignore = true\n[rule.r]\nfrom = ['local.cfg', 'vendor', 'src', '{a,b}.cfg']\nto = 'out'\nrun = 'echo {{in}} > out'");
    project.write(".gitignore", "*.cfg\nvendor/\n*.o\n");
    Stream.of("local.cfg", "a.cfg", "vendor/v.o", "src/s.c", "src/s.o")
        .forEach(name -> project.write(name, ""));
    project.build().ran();
    assertThat(project.read("out")).isEqualTo("local.cfg vendor/v.o src/s.c a.cfg\n");
  }

  @Test
  void anEditOfAnIgnoreFileTakesEffectAndTheWarningNamesIt() {
    project.rules(COPY.replace("**/", "src/")).write("src/a.txt", "");
    assertThat(project.build().ran()).containsExactly("out/src/a.txt");
    project.write("src/.gitignore", "a.txt");
    assertThat(project.build().warnings())
        .singleElement()
        .asString()
        .endsWith("Wildcards skip src/a.txt, which git ignores.");
    assertThat(project.path("out")).doesNotExist();
  }

  @Test
  void theRepositoryAboveCountsUnlessItIgnoresTheWholeProject() {
    needs("git");
    project.shell(
        "git init -q ..; echo b.txt > ../.git/info/exclude; echo '/a project/c.txt' > ../.gitignore; touch a.txt b.txt c.txt");
    assertThat(project.rules(COPY).build().ran()).containsExactly("out/a.txt");
    project.write("../.gitignore", "*");
    assertThat(project.build().ran()).containsExactlyInAnyOrder("out/b.txt", "out/c.txt");
  }

  @Test
  void theFileThatGitsConfigurationNamesCounts() {
    needs("git");
    project.shell(
        "git init -q; git config core.excludesFile mine; echo b.txt > mine; touch a.txt b.txt");
    assertThat(project.rules(COPY).build().ran()).containsExactly("out/a.txt");
  }

  @Test
  void anIncludedConfigurationAndIgnoreCaseCountButALinkedIgnoreFileDoesNot() {
    needs("git");
    project.write("more", "[core]\nignoreCase\nexcludesFile = mine").write("mine", "b.txt");
    project.shell(
        "git init -q; git config include.path ../more; echo a.txt > all; ln -s all .gitignore; touch a.txt B.txt");
    assertThat(project.rules(COPY).build().ran()).containsExactly("out/a.txt");
  }

  @Test
  void oddLinesMeanWhatTheyDoToGit() {
    List<String> files = List.of("a", "b", "[", "c /d", "e/f", "7");
    Map.of(
            "[:alpha:]", List.of("a"),
            "[[:digit:]a-]", List.of("a", "7"),
            "[[:nosuch:]]\n[a\nb\\", List.<String>of(),
            "[a&&b]", List.of("a", "b"),
            "a\rb", List.<String>of(),
            "a\0b", List.of("a"),
            "c /\ne//", List.of("c /d"))
        .forEach(
            (lines, expected) -> {
              project.write(".gitignore", lines);
              GitIgnore ignored = new GitIgnore(new Names(project.path("")), name -> {});
              assertThat(files.stream().filter(name -> ignored.has(name, false)))
                  .as(lines)
                  .containsExactlyElementsOf(expected);
            });
  }

  @Test
  void gitJudgesRandomPatterns() {
    needs("git");
    List<String> files =
        Stream.of("", "a/", "b/", "a/b/", "a/b/a/", "x y/")
            .flatMap(
                folder -> Stream.of("c", "d.o", "E.c", "#f", "!g", "é").map(name -> folder + name))
            .toList();
    files.forEach(name -> project.write(name, ""));
    project.shell("git init -q");
    for (int seed = 0; seed < Integer.getInteger("seeds", 40); seed++) {
      Choices choose = new Choices(seed);
      StringBuilder all = new StringBuilder();
      for (String folder : List.of("", "a/", "a/b/")) {
        String patterns = String.join("\n", choose.list(0, 4, () -> pattern(choose)));
        project.write(folder + ".gitignore", patterns);
        all.append(folder).append(".gitignore:\n").append(patterns).append('\n');
      }
      GitIgnore ignored = new GitIgnore(new Names(project.path("")), name -> {});
      List<String> kept =
          List.of(project.shell("git ls-files -zo --exclude-standard").split("\0", -1));
      assertThat(files.stream().filter(name -> !ignored.has(name, false)))
          .as("%s", all)
          .containsExactlyElementsOf(files.stream().filter(kept::contains).toList());
    }
  }

  private static String pattern(Choices choose) {
    return choose.of("", "", "", "!")
        + choose.of("", "", "/", "**/")
        + String.join(
            "/",
            choose.list(
                1,
                2,
                () ->
                    choose.of(
                        "a", "b", "c", "*", "*.o", "?.[a-d]", "e.c", "x y", "\\#f", "\\!g", "é",
                        "[!a]")))
        + choose.of("", "", "", "/", "/**", " ");
  }

  @Test
  void theJavacStepDependsOnIgnoredClassesThatItCompilesAgainst() {
    project
        .write(".gitignore", "*.class")
        .write("src/A.java", "class A { int n = L.N; }")
        .rules(
            "gitignore = true\n[rule.a]\nfrom = 'src/*.java'\nto = 'a.jar'\nstep = 'javac'\nclasspath = 'lib'");
    for (int n = 0; n < 2; n++) {
      project.write("L.java", "public class L { public static final int N = " + n + "; }");
      ToolProvider.getSystemJavaCompiler()
          .run(
              null,
              null,
              null,
              "-d",
              project.path("lib").toString(),
              project.path("L.java").toString());
      assertThat(project.build().ran()).containsExactly("a.jar");
    }
  }
}
