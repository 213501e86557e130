package jbuild.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The limits of docs/limits.md, with a heap of 256 MB. */
class LimitsTest extends ProgramCase {
  private static final String CURE = "JBUILD_JAVA_OPTS=-Xmx";

  private Jbuild small(String... arguments) throws IOException {
    ProcessBuilder command = Jbuild.command(project.root(), arguments);
    command.environment().put("JBUILD_JAVA_OPTS", "-Xmx256m");
    return start(command);
  }

  private static String numbered(int count, IntFunction<String> text) {
    return IntStream.range(0, count).mapToObj(text).collect(Collectors.joining());
  }

  private static Arguments toml(String what, String text, String message) {
    return Arguments.of(what, "jbuild.toml", text, message);
  }

  private static String java(String define) {
    return "public class Build implements jbuild.api.BuildFile { public void define(jbuild.api.Rules rules) { %s } }"
        .formatted(define);
  }

  static Stream<Arguments> excesses() {
    return Stream.of(
        toml("bytes", "# a line\n".repeat(300_000), "bytes, the most for this heap"),
        toml("nested lists", "a = " + "[".repeat(50_000) + "]".repeat(50_000), "128"),
        toml(
            "nested braces",
            "[task.t]\nneeds = '" + "{a,".repeat(200) + "}".repeat(200) + "'",
            "128 deep"),
        toml("alternatives", "[task.t]\nneeds = '" + "{a,b}".repeat(40) + "'", "alternatives"),
        toml(
            "nested commands",
            "[task.t]\nrun = '" + "$(".repeat(5000) + "{{args}}" + ")".repeat(5000) + "'",
            "128 deep"),
        toml(
            "a chain of variables",
            "[task.t]\nrun = ': {{v0}}'\n[vars]\nv5000 = ''\n"
                + numbered(5000, i -> "v%d = '{{v%d}}'\n".formatted(i, i + 1)),
            "256 deep"),
        toml(
            "variables that double",
            "[task.t]\nneeds = '{{v0}}'\n[vars]\nv60 = 'x'\n"
                + numbered(60, i -> "v%d = '{{v%2$d}}{{v%2$d}}'\n".formatted(i, i + 1)),
            CURE),
        Arguments.of(
            "rules",
            "Build.java",
            java("for (int i = 0; ; i++) rules.task(\"t\" + i);"),
            "rules and tasks, the most for this heap"),
        Arguments.of(
            "edges",
            "build.ninja",
            numbered(70_000, i -> "build e" + i + ": phony\n"),
            "build statements, the most for this heap"),
        Arguments.of("includes", "build.ninja", "include build.ninja\n", "include"));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("excesses")
  @Tag("long")
  void aBuildFilePastALimitIsRefused(String what, String file, String text, String message)
      throws Exception {
    project.write(file, text);

    assertThat(
            small(text.contains("[task.t]") ? new String[] {"t"} : new String[0])
                .exitsWith(2)
                .err())
        .contains(file + ":", message)
        .doesNotContain("\tat ")
        .hasSizeLessThan(2000);
  }

  @Test
  @Tag("long")
  void tooManyJobsAreRefusedBeforeOneRuns() throws Exception {
    project.rules(
        numbered(
            100,
            i -> "[rule.r%d]\nfrom = 'src/*'\nto = 'out/%1$d/*'\nstep = 'copy'\n".formatted(i)));
    for (int i = 0; i < 1000; i++) {
      project.write("src/" + i, "");
    }

    assertThat(small().exitsWith(2).err())
        .contains("jbuild.toml:", "jobs, the most for this heap", CURE);
    assertThat(project.path("out")).doesNotExist();
  }

  @Test
  void aRuleThatAsksForEverLongerNamesIsStopped() throws Exception {
    project.rules("[rule.r]\nto = 'out/*'\nneeds = 'out/{{1}}x'\nrun = 'touch {{out}}'");

    assertThat(small("out/a").exitsWith(1).err())
        .contains("a longer one each time")
        .hasSizeLessThan(10_000);
  }

  @Test
  void endlessOutputIsCutAndSaysSo() throws Exception {
    project.rules(
        "[rule.r]\nto = 'o'\nrun = 'echo first; yes | head -c 500000000; echo last; touch o'");

    Jbuild build = small().exitsWith(0);
    assertThat(build.out())
        .contains("first", "bytes of output were cut", "last")
        .hasSizeLessThan(10_000_000);
  }

  @Test
  void codeThatFillsTheHeapGetsTheCure() throws Exception {
    project.write(
        "Build.java",
        java(
            "var all = new java.util.ArrayList<long[]>(); while (true) all.add(new long[99_999]);"));

    Jbuild build = small();
    assertThat(build.exitCode()).isNotZero();
    assertThat(build.err()).contains(CURE);
  }

  @Test
  @Tag("long")
  void aCommandLineThatIsTooLongNamesTheWayOut() throws Exception {
    String folder = "src/" + ("f".repeat(200) + "/").repeat(15);
    for (int i = 0; i < 2500; i++) {
      project.write(folder + i + " it's", "x");
    }
    String rule = "[rule.r]\nfrom = 'src/**'\nto = 'all'\nrun = ";

    project.rules(rule + "'cat {{in}} > {{out}}'");
    assertThat(small().exitsWith(1).err())
        .contains("xargs PROGRAM < {{in.rsp}}")
        .hasSizeLessThan(20_000);

    project.rules(rule + "'xargs cat < {{in.rsp}} > {{out}}'");
    small().exitsWith(0);
    assertThat(project.read("all")).isEqualTo("x".repeat(2500));
  }

  @Test
  @Tag("long")
  void aWatchStopsJobsThatKeepChangingEachOthersSources() throws Exception {
    String rule =
        "[rule.%1$s]\nfrom = '%1$s.txt'\nto = 'out/%1$s'\nrun = 'touch {{out}}; grep -q stop {{in}} || echo x >> %2$s.txt'\ncancel = false\n";
    project
        .rules(rule.formatted("a", "b") + rule.formatted("b", "a"))
        .write("a.txt", "")
        .write("b.txt", "");

    Jbuild watch = small("--watch");
    Jbuild.eventually(() -> assertThat(watch.err()).contains("jobs feed one another without end"));

    project.delete("out").save("a.txt", "stop\n");
    awaitText("out/a", "");
    awaitText("out/b", "");
  }
}
