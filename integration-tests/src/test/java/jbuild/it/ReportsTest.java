package jbuild.it;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.jr.ob.JSON;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReportsTest extends ProgramCase {
  private static final String CHAIN =
      """
      [vars]
      mode = "debug"
      [rule.objects]
      from = "src/*.c"
      to = "out/*.o"
      needs = "shared.h"
      run = "cat {{in}} shared.h > {{out}}; echo {{mode}} >> {{out}}"
      [rule.app]
      from = "objects"
      to = "out/app"
      run = "cat {{in}} > {{out}}; echo linked"
      [task.test]
      help = "Try it"
      needs = "app"
      run = "true"
      """;

  private static final String HOSTILE = "<img src=x onerror=alert(1)>\"\\n&amp;];";

  @BeforeEach
  void writeProject() throws IOException {
    project.rules(CHAIN).write("src/a.c", "a").write("src/b.c", "b").write("shared.h", "");
  }

  private String run(String... arguments) throws Exception {
    return start(arguments).exitsWith(0).out();
  }

  @Test
  void whyFollowsTheChainBeforeTheRunAndAfterIt() throws Exception {
    run();
    project.write("src/b.c", "edited");
    Map<String, String> before = project.files("out");
    assertThat(run("--why", "out/app"))
        .startsWith(
            "out/app would run\n  because out/b.o would be made again\n  because src/b.c changed\n")
        .contains("cat out/a.o out/b.o > out/app", "inputs   out/a.o");
    assertThat(project.files("out")).isEqualTo(before);
    run();
    assertThat(run("--why", "app"))
        .contains("out/app is up to date", "because out/b.o changed\n  because src/b.c changed\n");
  }

  @Test
  void whyNamesAVariableARuleAndASource() throws Exception {
    run();
    assertThat(run("--why", "app", "mode=release")).contains("because {{mode}} changed");
    project.rules(CHAIN.replace("cat {{in}} shared.h", "cat shared.h {{in}}"));
    assertThat(start("--why", "out/a.o", "--json").exitsWith(0).events().get(0))
        .containsEntry("state", "stale")
        .containsEntry("because", List.of("its rule changed"));
    assertThat(run("--why", "src/a.c")).isEqualTo("src/a.c is a source: no rule makes it.\n");
  }

  @Test
  void warningsAreRepeatedOnRequest() throws Exception {
    run();
    assertThat(run()).doesNotContain("linked");
    assertThat(run("--warnings")).contains("earlier  app  out/app\nlinked\n");
  }

  @Test
  void graphvizDrawsTheGraphWithItsNamesAsText() throws Exception {
    needs("dot");
    project.write("src/" + HOSTILE + ".c", "");
    project.write("graph.dot", run("--graph", "test"));
    String svg =
        start(new ProcessBuilder("dot", "-Tsvg", project.path("graph.dot").toString()))
            .exitsWith(0)
            .out();
    assertThat(svg)
        .contains(
            ">test<",
            ">out/app<",
            ">shared.h<",
            "&lt;img src=x onerror=alert(1)&gt;&quot;\\n&amp;amp;];.c<");
    assertThat(run("--graph", "out/a.o")).contains("src/a.c").doesNotContain("src/b.c");
    assertThat(run("--graph=mermaid"))
        .startsWith("flowchart LR\n")
        .contains(" --> ")
        .doesNotContain("<img");
    assertThat(project.path(".jbuild")).doesNotExist();
  }

  @Test
  void theTraceHasASliceForEachJobInOrder() throws Exception {
    run("--profile", "p.json");
    Map<String, Object> trace = JSON.std.mapFrom(project.read("p.json"));
    Map<Object, Map<?, ?>> slices = new HashMap<>();
    ((List<?>) trace.get("traceEvents"))
        .forEach(event -> slices.put(((Map<?, ?>) event).get("name"), (Map<?, ?>) event));
    assertThat(slices).containsOnlyKeys("process_name", "out/a.o", "out/b.o", "out/app");
    Map<?, ?> first = slices.get("out/a.o");
    assertThat((Integer) slices.get("out/app").get("ts"))
        .isGreaterThanOrEqualTo((Integer) first.get("ts") + (Integer) first.get("dur"));
  }

  @Test
  void theProfilePageShowsItsPartsAndNamesStayText() throws Exception {
    project.write("src/" + HOSTILE + ".c", "");
    run("--profile", "p.html");
    try (Browser browser = new Browser(scratch).open(project.path("p.html").toUri().toString())) {
      assertThat(browser.ask("document.body.innerText"))
          .contains("Timeline", "Critical path", "out/app", "shared.h", HOSTILE);
      assertThat(browser.ask("document.querySelectorAll('img, script, link').length"))
          .isEqualTo("0");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      bash | bash --norc -i       | eval "$(jbuild --completion bash)"
      zsh  | zsh -f               | autoload compinit; compinit -u -D; eval "$(jbuild --completion zsh)"
      fish | fish -N --private    | jbuild --completion fish > c.fish; source c.fish
      """)
  void aShellCompletesFlagsAndTargets(String shell, String start, String load) throws Exception {
    needs(shell);
    try (Terminal terminal = new Terminal(project, scratch, 120, 30)) {
      terminal
          .enter("XDG_CONFIG_HOME=$PWD XDG_DATA_HOME=$PWD " + start)
          .enter(load + "; expr 40 + 2")
          .shows("\n42\n");
      terminal.press("jbuild --keep", "Tab").shows("jbuild --keep-going");
      terminal.press("obj", "Tab").shows("jbuild --keep-going objects");
    }
  }
}
