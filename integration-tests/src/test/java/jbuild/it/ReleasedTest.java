package jbuild.it;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaMethod;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What releases have stored, and what was written for them, must go on working. Add to the files
 * under "released", and never change what is there.
 */
class ReleasedTest extends ProgramCase {
  static final Folder RELEASED =
      new Folder(Jbuild.CHECKOUT.resolve("integration-tests/src/test/resources/released"));

  /** Copies in a project, and returns it as it was released. */
  private Folder open(String name) throws IOException {
    Folder released = new Folder(RELEASED.path(name + "/project"));
    project.copy(released, "");
    new Folder(project.path(".jbuild")).copy(new Folder(RELEASED.path(name + "/state")), "");
    return released;
  }

  /** The first release took these files for its own, and would have removed them. */
  @Test
  void whatTheFirstReleaseRecordedByMistakeIsNotRemoved() throws Exception {
    Map<String, String> before = open("mistaken").files("");
    before.remove("doc.html");
    before.remove("made");
    build("--clean");
    build("--clean", "-f", "build.ninja");
    assertThat(project.files("")).containsAllEntriesOf(before).doesNotContainKey("made");
  }

  private Jbuild build(String... arguments) throws Exception {
    return start(Stream.concat(Stream.of("--remote="), Stream.of(arguments)).toArray(String[]::new))
        .exitsWith(0);
  }

  @Test
  void theFirstFormatRerunsOnlyPagesAndStillKnowsItsInputsAndItsOutputs() throws Exception {
    open("1");

    Jbuild first = build("--json", "--warnings");
    // Pages are made again whenever the markdown step has been corrected.
    assertThat(first.nextRound().ran()).containsExactlyInAnyOrder("out/a.html", "out/b.html");
    assertThat(first.out()).contains("noted").doesNotContain("\"warning\"");

    project.write("header", "2");
    assertThat(build("--json").nextRound().ran()).containsExactly("out/found");
    build("--clean");
    assertThat(project.path("out")).doesNotExist();
  }

  /** Jobs in Java may rerun, since each JDK compiles them in its own way. So do pages. */
  @Test
  void theStateOfEveryKindOfJobOpensWhole() throws Exception {
    Folder released = open("whole");

    Jbuild first = build("--json", "--warnings");
    assertThat(first.nextRound().ran())
        .filteredOn(job -> !job.startsWith("out/java/"))
        .containsExactlyInAnyOrder("out/site/a.html", "out/site/b.html");
    assertThat(first.out()).contains("noted").doesNotContain("\"warning\"");
    assertThat(project.files("out")).isEqualTo(released.files("out"));

    project.write("header", "other\n").delete("parts/deep");
    assertThat(build("--json").nextRound().ran())
        .contains("out/parts/one.a", "out/java/context", "out/java/commands")
        .doesNotContain("out/joined");
    assertThat(project.path("out/parts/deep")).doesNotExist();
    build("--clean");
    assertThat(project.path("out")).doesNotExist();
  }

  @Test
  void everyKeyAndMethodStillGivesWhatItGave() throws Exception {
    needs("strace");
    Folder released = open("whole");
    project.delete(".jbuild").delete("out");

    build();
    assertThat(project.files("out")).isEqualTo(released.files("out"));
    assertThat(build("-q", "greet", "traced", "java-once", "--", "you").out().lines())
        .containsExactlyInAnyOrder("hello you", "header", "once");
    assertThat(
            build("--json", "app", "java-app", "always", "server", "java-server").nextRound().ran())
        .containsExactlyInAnyOrder(
            "jars/lib.jar",
            "jars/app.jar",
            "jars/java-app.jar",
            "jars/always",
            "server",
            "java-server");
  }

  @Test
  void theKeysAndMethodsThatCameLaterStillGiveWhatTheyGave() throws Exception {
    project
        .copy(new Folder(RELEASED.path("added")), "")
        .write("a.word", "one\n")
        .write("b.word", "two\n")
        .write(".gitignore", "b.word");
    assertThat(build("-q", "words", "java-words", "log", "java-log").out().lines())
        .containsExactlyInAnyOrder("one", "ONE");
    project.write("a.word", "more\n");
    assertThat(build().err()).contains("a standing warning");
    assertThat(project.files("found")).isEqualTo(Map.of("found/5", "\7"));
    assertThat(project.files("www"))
        .containsKeys(
            "www/a/index.html",
            "www/tags/new-york/index.html",
            "www/feed.xml",
            "www/sitemap.xml",
            "www/404.html");
    assertThat(List.of(project.read("words.log"), project.read("java-words.log")))
        .containsOnly("one\nmore\n");
    assertThat(project.read("part/a.copy") + project.read("java-part/a.copy"))
        .isEqualTo("more\nmore\n");
  }

  /** The keys are those that jbuild offers in place of an unknown one. */
  @ParameterizedTest
  @ValueSource(strings = {"", "[rule.a]", "[task.a]", "[vars.a]", "[cache]", "[remote]", "[site]"})
  void theBuildFileHasEveryKey(String table) throws Exception {
    project.rules(table + "\nqqqqqqqq = 1");
    Matcher keys = Pattern.compile("It takes: (.*)\\.").matcher(start().exitsWith(2).err());

    assertThat(keys.find()).isTrue();
    for (String key : keys.group(1).split(", ")) {
      assertThat(RELEASED.read("whole/project/jbuild.toml") + RELEASED.read("added/jbuild.toml"))
          .containsPattern("\\b" + key + " +=|\\[" + key + "[].]");
    }
  }

  @Test
  void theBuildsCallEveryPublicMethod() {
    compile(
        "whole",
        "whole/project/Build.java",
        "whole/project/build-src/Shout.java",
        "library/src/test/java/LibraryTest.java");
    compile("added", "added/Build.java");
    Set<String> called =
        Stream.of("whole", "added")
            .flatMap(folder -> new ClassFileImporter().importPath(project.path(folder)).stream())
            .flatMap(type -> type.getMethodCallsFromSelf().stream())
            .flatMap(call -> call.getTarget().resolveMember().stream())
            .map(JavaMethod::getFullName)
            .collect(Collectors.toSet());

    List<String> offered =
        new ClassFileImporter()
            .importPackages("jbuild.api", "jbuild.embed").stream()
                .filter(type -> type.getModifiers().contains(JavaModifier.PUBLIC) && !type.isEnum())
                .filter(type -> !type.isAnnotatedWith(FunctionalInterface.class))
                .flatMap(type -> type.getMethods().stream())
                .filter(method -> method.getModifiers().contains(JavaModifier.PUBLIC))
                .filter(method -> !method.getName().matches("toString|hashCode|equals"))
                .map(JavaMethod::getFullName)
                .toList();
    assertThat(offered).isNotEmpty().isSubsetOf(called);
  }

  private void compile(String folder, String... sources) {
    List<String> words =
        new ArrayList<>(
            List.of(
                "-proc:none",
                "-cp",
                System.getProperty("java.class.path"),
                "-d",
                project.path(folder).toString()));
    Stream.of(sources).forEach(source -> words.add(RELEASED.path(source).toString()));
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, words.toArray(String[]::new)))
        .isZero();
  }
}
