package jbuild.session;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.concurrent.atomic.AtomicBoolean;
import jbuild.event.Event;
import jbuild.event.Listener;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Changes that a watch hears of after a job has failed, but before its round has ended. */
class LateChangesTest extends ProjectCase {
  private Session session;

  @AfterEach
  void close() throws IOException {
    session.close();
  }

  private void onFailureOf(String target, String name, Runnable change) throws IOException {
    AtomicBoolean done = new AtomicBoolean();
    Listener listener =
        event -> {
          if (event instanceof Event.JobFinished job
              && job.job().target().equals(target)
              && job.status() == Event.Status.FAILED
              && !done.getAndSet(true)) {
            change.run();
            session.post(() -> session.changed(name));
          }
        };
    session = project.open(listener, "-w");
  }

  @Test
  void aFileThatWasInTheWayGoes() throws IOException {
    project.rules(PAGES).write("src/d/a.md", "a").write("out", "in the way");
    onFailureOf("out/d/a.html", "out", () -> project.path("out").toFile().delete());

    assertThat(session.build()).isEqualTo(RoundResult.FAILED);
    assertThat(session.redoDisturbed()).isTrue();
    assertThat(session.build()).isEqualTo(RoundResult.BUILT);
    assertThat(project.read("out/d/a.html")).isEqualTo("a");
  }

  @Test
  void aFileThatWasWantedAppearsWhileAnotherJobStaysFailed() throws IOException {
    project
        .rules(
            """
            [rule.other]
            to = 'other'
            run = 'false'
            [rule.r]
            from = 'list'
            to = 'out'
            run = 'cat $(cat list) > out'
            """)
        .write("list", "list");
    onFailureOf("out", "wanted", () -> project.write("wanted", "here"));
    assertThat(session.build()).isEqualTo(RoundResult.FAILED);
    assertThat(session.redoDisturbed()).isFalse();

    project.write("list", "wanted");
    session.changed("list");
    assertThat(session.build()).isEqualTo(RoundResult.FAILED);

    assertThat(session.redoDisturbed()).isTrue();
    assertThat(session.build()).isEqualTo(RoundResult.FAILED);
    assertThat(project.read("out")).isEqualTo("here");
  }

  @Test
  void aFolderThatStoodAtAnOutputsPlaceGoes() throws IOException {
    project.rules("[rule.r]\nto = 'out'\nrun = 'touch out'").write("out/mine", "");
    onFailureOf("out", "out", () -> project.delete("out"));
    assertThat(session.build()).isEqualTo(RoundResult.FAILED);
    assertThat(session.redoDisturbed()).isTrue();
    assertThat(session.build()).isEqualTo(RoundResult.BUILT);
  }

  @Test
  void aJobThatRemovesItsOwnFolderIsNotTriedAgain() throws IOException {
    project.rules("[rule.r]\nto = 'out/a'\nrun = 'rm -r out; false'");
    onFailureOf("out/a", "out", () -> {});

    assertThat(session.build()).isEqualTo(RoundResult.FAILED);
    assertThat(session.redoDisturbed()).isFalse();
  }
}
