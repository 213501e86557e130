package jbuild.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/** A test of one way in which watch and build tools have failed their users. */
abstract class FaultCase extends ProgramCase {
  /** A job that says that it has read its input, and then waits to be let go. */
  static final String GATED =
      """
      [rule.gated]
      from = "gated/*"
      to = "out/*.txt"
      run = "cat {{in}} > {{out}}; echo $$ > {{1}}.pid; until [ -e {{1}}.go ]; do sleep 0.02; done"
      """;

  /** A rule whose run shows that the watcher has dealt with all that came before. */
  static final String MARKER = "[rule.marker]\nfrom = 'marks/*'\nto = 'marked/*'\nstep = 'copy'\n";

  /** Waits for the watcher to catch up, and returns every job event so far but the marker's. */
  List<String> settle(Jbuild watch) throws IOException {
    String mark = UUID.randomUUID().toString();
    project.save("marks/" + mark, mark);
    Jbuild.eventually(
        () ->
            assertThat(watch.rounds())
                .as("%s", watch)
                .anyMatch(round -> round.jobs("ran").contains("marked/" + mark)));
    return watch.events().stream()
        .filter(event -> event.get("event").equals("job") && !event.get("rule").equals("marker"))
        .map(event -> event.get("status") + " " + event.get("target"))
        .toList();
  }

  void awaitOutputs(Map<String, String> expected) {
    Jbuild.eventually(() -> assertThat(project.files("out")).isEqualTo(expected));
  }

  void awaitError(Jbuild watch, String text) {
    Jbuild.eventually(() -> assertThat(watch.err()).contains(text));
  }

  void awaitGoodRound(Jbuild watch) {
    Jbuild.eventually(() -> assertThat(watch.rounds()).last().matches(Jbuild.Round::ok));
  }

  void shell(String script) throws Exception {
    start(new ProcessBuilder("sh", "-ec", script).directory(project.root().toFile())).exitsWith(0);
  }

  /** A command for jbuild on a system where some C functions are replaced. */
  ProcessBuilder withLibc(String functions, String... arguments) throws Exception {
    needs("cc");
    project.write(
        "shim.c",
        "#define _GNU_SOURCE\n#include <dlfcn.h>\n#include <errno.h>\n#include <stdio.h>\n#include <string.h>\n#include <unistd.h>\n"
            + functions);
    Path library = scratch.resolve("shim.so");
    shell("cc -shared -fPIC shim.c -ldl -o '" + library + "'");
    ProcessBuilder command = Jbuild.command(project.root(), arguments);
    command.environment().put("LD_PRELOAD", library.toString());
    return command;
  }
}
