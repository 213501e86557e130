package jbuild.execjob;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.concurrent.FutureTask;
import jbuild.files.Disk;
import jbuild.files.DiskObserver;
import jbuild.files.Names;
import jbuild.process.ProcessLaunch;
import jbuild.process.Tracer;
import jbuild.session.ProjectCase;
import jbuild.store.Store;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;

class TracedRunningInputsTest extends ProjectCase {
  private static final String SERVER =
      """
      cat source database > /dev/null; echo formatted > source; exec 3>> database
      touch started; cat gate; echo row >&3; touch stored; exec sleep 100
      """;

  @Test
  void anEditOfAFileThatAServerRewroteCountsButItsOwnLateWriteDoesNot() throws Exception {
    needs("strace");
    project.write("source", "").write("database", "").shell("mkfifo gate");
    project.settled();
    Names names = new Names(project.path("").toRealPath());
    Tracer tracer = new Tracer();
    RunningInputs inputs =
        new TracedRunningInputs(new Disk(names, new Store(), DiskObserver.NONE), tracer);
    ProcessLaunch launch = new ProcessLaunch(names.root(), names.root()).tracedBy(tracer);
    Thread server = new Thread(new FutureTask<>(() -> launch.run(List.of("sh", "-c", SERVER))));
    server.start();
    try {
      Awaitility.await().until(() -> Files.exists(project.path("started")));
      assertThat(confirmed(inputs)).isEmpty();
      project.shell(": > gate");
      Awaitility.await().until(() -> Files.exists(project.path("stored")));
      assertThat(confirmed(inputs)).isEmpty();
      project.write("source", "edited");
      assertThat(confirmed(inputs)).containsExactly("source");
    } finally {
      server.interrupt();
      server.join();
    }
  }

  private static List<String> confirmed(RunningInputs inputs) throws IOException {
    inputs.changed(List.of("source", "database"));
    return inputs.changed(List.of());
  }
}
