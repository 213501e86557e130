package jbuild.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each kind of problem is shown once, the watch goes quiet, and the next relevant save ends it. */
class ProblemsTest extends FaultCase {
  /** A job that writes on the side, into a folder that it lists, raises events with every run. */
  private static final String NOISY = "ls > /dev/null; echo run >> runs; date +%N > side.log; ";

  private static String rules(boolean traced) {
    return """
        default = ['after', 'lister', 'marker']
        [rule.r]
        to = 'r.out'
        depfile = 'deps'
        trace = %b
        run = '%s echo r.out: choice > deps; sh choice; sed -i "s/$/ choice/" deps; cp choice {{out}}'
        [rule.after]
        from = 'r.out'
        to = 'after.out'
        step = 'copy'
        [rule.bad]
        to = 'bad.out'
        run = 'echo "bad" "news"; false'
        [rule.unmade]
        from = 'absent'
        to = 'unmade.out'
        step = 'copy'
        [rule.lister]
        to = 'lister.out'
        trace = true
        run = 'ls > {{out}}'
        """
            .formatted(traced, NOISY)
        + MARKER;
  }

  /** A new file would give a failed job with a depfile another try, so this edits an old one. */
  private void awaitRound(Jbuild watch) throws IOException {
    String mark = UUID.randomUUID().toString();
    project.save("marks/first", mark);
    awaitText("marked/first", mark);
    Jbuild.eventually(
        () ->
            assertThat(watch.events()).last().matches(event -> event.get("event").equals("build")));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aWatchShowsAProblemOnceAndRecovers(boolean traced) throws Exception {
    needs("strace");
    project
        .rules(rules(traced))
        .write("choice", "true")
        .write("marks/first", "")
        .write("runs", "")
        .write("side.log", "");
    Jbuild watch = watch();
    int number = 0;
    for (List<String> problem :
        List.of(
            List.of("choice", "echo complaint in side.log; false", "complaint"),
            List.of("choice", "echo another in side.log; false", "another"),
            List.of(
                "choice", "echo r.out: after.out > deps; cat after.out", "a cycle of dependencies"),
            List.of("choice", "echo r.out: bad.out > deps; cat bad.out", "bad news"),
            List.of("choice", "echo r.out: unmade.out > deps; cat unmade.out", "absent is missing"),
            List.of("jbuild.toml", "[rule", "not valid TOML"))) {
      awaitRound(watch);
      int runs = project.read("runs").length();
      int shown = watch.err().length();
      project.save(problem.get(0), problem.get(1));
      Jbuild.eventually(() -> assertThat(watch.err().substring(shown)).contains(problem.get(2)));
      if (problem.get(0).equals("choice")) {
        // Each of these is a round of its own, after the events of the job's last run.
        awaitRound(watch);
        awaitRound(watch);
        assertThat(project.read("runs").substring(runs)).as("%s", watch).isEqualTo("run\n");
      } else {
        assertThat(watch.err().substring(shown)).containsOnlyOnce(problem.get(2));
        project.rules(rules(traced));
      }
      if (problem.get(2).equals("complaint")) {
        continue; // The next one fails while this one is still open.
      }
      String mended = "true " + number++;
      project.save("choice", mended);
      awaitText("after.out", mended);
      awaitGoodRound(watch);
    }
  }
}
