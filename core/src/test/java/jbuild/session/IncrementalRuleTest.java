package jbuild.session;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Rules with {@code incremental = true}, whose tools update their own results. */
class IncrementalRuleTest extends ProjectCase {
  /** Adds a line to its output, so that the lines are the runs since one started from nothing. */
  private static final String COUNTER =
      """
      [vars]
      mode = "a"
      [rule.r]
      from = "in"
      to = "out/"
      incremental = true
      run = ": {{mode}}; cat in >> out/runs; eval \\"$(cat then)\\""
      """;

  /** Copies each source that is newer than its copy, together with the files that it names. */
  private static final String MAKEFILE =
      """
      out/all: out/a out/b
      \tcat $^ > $@
      .DELETE_ON_ERROR:
      out/%: %
      \tcat $$(cat $<) > $@
      """;

  private static final String MAKE =
      "[rule.r]\nto = 'out/'\ntrace = true\nincremental = true\nrun = 'make -r'\n";

  private void counter(String moreKeys) {
    project.rules(COUNTER + moreKeys).write("then", "");
    assertThat(runsAfter("1")).isEqualTo("1");
    assertThat(runsAfter("2")).isEqualTo("12");
  }

  private String runsAfter(String input, String... words) {
    assertThat(project.write("in", input).build(words).ran()).containsExactly("out/");
    return project.read("out/runs");
  }

  private void failsWith(String script) {
    assertThat(project.write("then", script).write("in", "x").build().failed())
        .containsExactly("out/");
    project.write("then", "");
  }

  private void make() {
    needs("strace");
    needs("make");
    project.rules(MAKE).write("Makefile", MAKEFILE).write("a", "a.h").write("b", "b.h");
    project.write("a.h", "A").write("b.h", "B").write("new.h", "N").settled().build().ran();
  }

  @Test
  void aRebuildANewRuleAndANewValueStartFromNothing() {
    counter("");
    assertThat(runsAfter("3", "-B")).isEqualTo("3");
    assertThat(runsAfter("4")).isEqualTo("34");
    assertThat(runsAfter("5", "mode=b")).isEqualTo("5");
    project.edit("jbuild.toml", "cat in", "cat ./in");
    assertThat(runsAfter("6", "mode=b")).isEqualTo("6");
  }

  @Test
  void theKeyRerunsNothingAndCountsOnlyWhileItIsSet() {
    counter("");
    assertThat(project.edit("jbuild.toml", "= true", "= false").build().ran()).isEmpty();
    assertThat(runsAfter("3")).isEqualTo("3");
    assertThat(project.edit("jbuild.toml", "= false", "= true").build().ran()).isEmpty();
    assertThat(runsAfter("4")).isEqualTo("4");
  }

  @Test
  void aFailureKeepsTheFilesButARetryDoesNot() {
    counter("");
    failsWith("exit 1");
    assertThat(runsAfter("3")).isEqualTo("12x3");
    project.rules(COUNTER + "retries = 1").write("then", "! grep x out/runs");
    assertThat(runsAfter("4")).isEqualTo("4");
    failsWith("exit 1");
    assertThat(project.write("in", "5").build().output()).doesNotContain("trying again");
    assertThat(project.read("out/runs")).isEqualTo("5");
  }

  @Test
  void whatAnotherRuleLeftWhenItFailedIsNotBuiltOn() {
    counter("");
    project.edit("jbuild.toml", "cat in", "cat ./in");
    failsWith("exit 1");
    project.rules(COUNTER);
    assertThat(runsAfter("3")).isEqualTo("3");
  }

  @Test
  void whatAKilledCommandLeftIsNotBuiltOn() {
    counter("");
    failsWith("kill -9 $$");
    assertThat(runsAfter("3")).isEqualTo("3");
  }

  @Test
  void whatAnInterruptedBuildLeftIsNotBuiltOn() throws InterruptedException {
    counter("");
    project.write("then", "touch started; sleep 100").write("in", "x");
    Thread build = new Thread(project::build);
    build.start();
    Awaitility.await().until(() -> Files.exists(project.path("started")));
    build.interrupt();
    build.join();
    project.write("then", "");
    assertThat(runsAfter("3")).isEqualTo("3");
  }

  @ParameterizedTest
  @CsvSource({"true, 3", "false, 12x3"})
  void aRunWithASaveInItIsBuiltOnOnlyIfItMayFinish(boolean cancel, String runs) {
    counter("cancel = " + cancel);
    project.write("then", "printf y >> in").write("in", "x").build("-w").ran();
    project.write("then", "");
    assertThat(runsAfter("3", "-w")).isEqualTo(runs);
    assertThat(project.files(".jbuild/replaced")).isEmpty();
  }

  @Test
  void aFileThatTheUserEditedIsCopiedAndNotBuiltOn() {
    counter("");
    project.write("out/runs", "mine").write("out/notes", "my notes");
    assertThat(runsAfter("3")).isEqualTo("3");
    assertThat(runsAfter("4")).isEqualTo("34");
    project.clean();
    assertThat(project.files(".jbuild/replaced").values()).containsExactly("mine");
    assertThat(project.files("out")).containsOnlyKeys("out/notes");
  }

  @Test
  void onlyARunFromNothingIsCached() {
    String cache = "-c" + scratch.resolve("cache");
    project.rules(COUNTER).write("then", "");
    runsAfter("1", cache);
    assertThat(runsAfter("2", cache)).isEqualTo("12");
    project.clean();
    assertThat(runsAfter("2", cache)).isEqualTo("2");
    assertThat(project.write("in", "1").build(cache).restored()).containsExactly("out/");
    assertThat(project.read("out/runs")).isEqualTo("1");
  }

  @Test
  void whatOnlyASkippedStepReadStaysAnInput() {
    make();
    assertThat(project.write("b", "new.h").settled().build().output())
        .contains("> out/b")
        .doesNotContain("> out/a\n");
    assertThat(project.build().ran()).isEmpty();

    // The Makefile does not list this file, so make alone would do nothing.
    assertThat(project.write("a.h", "Z").settled().build().ran()).containsExactly("out/");
    assertThat(project.read("out/all")).isEqualTo("ZN");
    assertThat(project.write("b.h", "unused").build().warnings()).isEmpty();
    assertThat(project.write("b.h", "still unused").build().ran()).isEmpty();
  }

  @Test
  void aDeclaredInputThatTheToolOverlooksOrThatGoesLeavesNothingStale() {
    needs("strace");
    project.rules(COUNTER.replace("\"in\"", "['in', '*.h']") + "trace = true");
    project.write("then", "[ -e out/all ] || cat *.h > out/all");
    project.write("a.h", "A").write("b.h", "B").write("in", "1").settled().build().ran();
    assertThat(runsAfter("2")).isEqualTo("12");
    project.write("a.h", "Z").settled().build().ran();
    assertThat(project.read("out/all")).isEqualTo("ZB");
    project.delete("b.h");
    project.settled().build().ran();
    assertThat(project.read("out/all")).isEqualTo("Z");
  }

  @Test
  void whatOnlyAFailedRunReadStaysAnInput() {
    make();
    project.write("a", "new.h").write("b", "missing");
    assertThat(project.settled().build().failed()).containsExactly("out/");
    assertThat(project.write("b", "b.h").settled().build().output()).doesNotContain("> out/a\n");
    project.write("new.h", "M").settled().build().ran();
    assertThat(project.read("out/all")).isEqualTo("MB");
  }

  @Test
  void aChangeThatAFailedRunNeverReachedIsNotForgotten() {
    make();
    project.write("a.h", "Z").write("b", "missing");
    assertThat(project.settled().build().failed()).containsExactly("out/");
    project.write("b", "b.h").settled().build().ran();
    assertThat(project.read("out/all")).isEqualTo("ZB");
  }

  @Test
  void whatAnEarlierDepfileListedStaysAnInput() {
    project.rules(
        """
        [rule.r]
        from = "in"
        to = "out"
        depfile = "out.d"
        incremental = true
        run = "if [ -e out ]; then echo out: in; else cp first out; echo out: first; fi > out.d"
        """);
    project.write("in", "1").write("first", "A").settled().build().ran();
    assertThat(project.write("in", "2").build().ran()).containsExactly("out");
    project.write("first", "B").build().ran();
    assertThat(project.read("out")).isEqualTo("B");
  }

  @Test
  void byProductsStayAndAreStillTheJobs() {
    needs("strace");
    project.rules(
        "[rule.r]\nto = 'p.pdf'\ntrace = true\nincremental = true\n"
            + "run = 'cat in >> p.aux; cp p.aux p.pdf'");
    project.write("in", "1").write("p.tex", "mine").settled().build().ran();
    project.write("in", "2").settled().build().ran();
    assertThat(project.read("p.pdf")).isEqualTo("12");
    assertThat(project.clean().warnings()).isEmpty();
    assertThat(project.files("")).containsOnlyKeys("in", "p.tex", "jbuild.toml");
  }

  @Test
  void aStepCannotBeIncremental() {
    project.rules("[rule.r]\nfrom = 'a'\nto = 'b'\nstep = 'copy'\nincremental = true");
    assertThat(project.build().errors(RoundResult.BAD_REQUEST))
        .contains("jbuild.toml:5:", "has incremental");
  }
}
